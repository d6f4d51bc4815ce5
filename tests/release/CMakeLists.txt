add_executable(release_documented documented.c layouts.c)
# The shared library must export each call. Wine and qemu-user would not find it.
target_link_libraries(release_documented PRIVATE
    $<IF:$<BOOL:${CMAKE_CROSSCOMPILING}>,fc::fc,fc::shared> PkgConfig::CMOCKA m)
fc_add_test(release.documented release_documented)
set_property(TEST release.documented APPEND PROPERTY LABELS core)
