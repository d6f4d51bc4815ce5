cmake_minimum_required(VERSION 3.21)
project(fc VERSION 1.0.0 LANGUAGES C)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(OpenMP COMPONENTS C)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
# This library holds the lock that makes FFTW's planner safe to share with other plugins.
find_library(FFTW_THREADS_LIBRARY fftw3_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(fc STATIC ${sources})
add_library(fc::fc ALIAS fc)
set_target_properties(fc PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
target_include_directories(fc
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
target_compile_definitions(fc PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(fc PRIVATE ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW Threads::Threads m)
if(OpenMP_C_FOUND)
    target_link_libraries(fc PRIVATE OpenMP::OpenMP_C)
endif()
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # These let loops with comparisons vectorise. NaN and infinity keep their meaning.
    target_compile_options(fc PRIVATE -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math)
endif()

include(../cmake/InstallCore.cmake)
