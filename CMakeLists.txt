cmake_minimum_required(VERSION 3.21)
project(FCTransport VERSION 1.1.0 LANGUAGES C CXX)

option(FC_PLUGIN "Build the ParaView plugin" ON)
option(FC_TESTS "Build the tests and benchmarks" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

add_subdirectory(core)
add_subdirectory(sample_data/flow)
if(FC_PLUGIN)
    include(cmake/Plugin.cmake)
    include(cmake/Package.cmake)
endif()
if(FC_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
