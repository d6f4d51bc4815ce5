# The flow solver's verification. The case studies themselves are the Python tests beside it.
foreach(name IN ITEMS profiles open_faces elastic_wall)
    add_executable(test_flow_${name} test_${name}.c)
    target_link_libraries(test_flow_${name} PRIVATE flow_solver PkgConfig::CMOCKA)
    fc_add_test(cases.${name} test_flow_${name})
endforeach()
