find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# The flow solver's verification. The case studies themselves are the Python tests beside it.
foreach(name IN ITEMS profiles open_faces elastic_wall)
    add_executable(test_flow_${name} test_${name}.c)
    target_link_libraries(test_flow_${name} PRIVATE flow_solver PkgConfig::CMOCKA)
    add_test(NAME cases.${name} COMMAND test_flow_${name})
    set_tests_properties(cases.${name} PROPERTIES LABELS cases ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
