cmake_minimum_required(VERSION 3.21)
project(fc_flow LANGUAGES C)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

find_package(ZLIB REQUIRED)
find_package(OpenMP COMPONENTS C)

file(GLOB sources CONFIGURE_DEPENDS solver/*.c)
add_library(flow_solver STATIC ${sources})
target_include_directories(flow_solver PUBLIC .)
target_compile_definitions(flow_solver PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(flow_solver PUBLIC m)
if(OpenMP_C_FOUND)
    target_link_libraries(flow_solver PRIVATE OpenMP::OpenMP_C)
endif()
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(flow_solver PRIVATE -fno-math-errno -fno-trapping-math)
    # Lets the compiler drop the products with the stencil's zeros. Blow-up is detected elsewhere.
    # Not -ffast-math, whose square root of a subnormal number is NaN.
    set_source_files_properties(solver/collide.c PROPERTIES COMPILE_OPTIONS
        "-ffinite-math-only;-fno-signed-zeros;-ffp-contract=fast")
endif()

file(GLOB sources CONFIGURE_DEPENDS output/*.c scenes/*.c)
add_executable(fc_flow main.c ${sources})
target_link_libraries(fc_flow PRIVATE flow_solver ZLIB::ZLIB)
set_target_properties(fc_flow PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)
