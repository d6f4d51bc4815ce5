# The fields were stored on one processor. Others round differently, and the limiter magnifies that:
# the release itself, built without fused multiply-add, differs from them by up to 1.3e-11.
add_executable(release_runs runs.c)
target_link_libraries(release_runs PRIVATE fc::fc m)
add_test(NAME release.runs COMMAND release_runs ${CMAKE_CURRENT_SOURCE_DIR}/fields 1e-9)
set_tests_properties(release.runs PROPERTIES LABELS "core;release")

add_executable(release_documented documented.c layouts.c)
# The shared library must export each call. Wine and qemu-user would not find it.
target_link_libraries(release_documented PRIVATE
    $<IF:$<BOOL:${CMAKE_CROSSCOMPILING}>,fc::fc,fc::shared> PkgConfig::CMOCKA m)
fc_add_test(release.documented release_documented)
set_property(TEST release.documented APPEND PROPERTY LABELS core)
