find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Each test_*.c is one cmocka program. It may include the core's private headers.
file(GLOB files CONFIGURE_DEPENDS test_*.c)
foreach(file IN LISTS files)
    cmake_path(GET file STEM target)
    string(REPLACE test_ core. name ${target})
    add_executable(${target} ${file})
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
    target_link_libraries(${target} PRIVATE fc::fc PkgConfig::CMOCKA m)
    add_test(NAME ${name} COMMAND ${target})
    set_tests_properties(${name} PROPERTIES
        LABELS core SKIP_RETURN_CODE 77 ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
