cmake_minimum_required(VERSION 3.21)
project(fc VERSION 1.2.0 LANGUAGES C)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The DLL then needs no other than Windows' own.
if(MINGW)
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
    string(APPEND CMAKE_SHARED_LINKER_FLAGS " -static")
elseif(APPLE AND FC_BUNDLE)
    list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(OpenMP COMPONENTS C)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
# This library holds the lock that makes FFTW's planner safe to share with other plugins.
find_library(FFTW_THREADS_LIBRARY fftw3_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
set(dependencies ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW Threads::Threads m)
if(OpenMP_C_FOUND)
    list(APPEND dependencies OpenMP::OpenMP_C)
endif()

function(fc_add_objects name)
    add_library(${name} OBJECT ${ARGN})
    set_target_properties(${name} PROPERTIES
        C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
        POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
    target_include_directories(${name} PRIVATE
        ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(${name} PRIVATE
        _POSIX_C_SOURCE=200809L FC_EXPORTING FC_VERSION="${PROJECT_VERSION}")
    target_link_libraries(${name} PRIVATE ${dependencies})
    if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
        # These let loops with comparisons vectorise. NaN and infinity keep their meaning.
        # Unrolling takes 2 to 5% off a step, which is many short loops.
        target_compile_options(${name} PRIVATE
            -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math -funroll-loops)
    endif()
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
fc_add_objects(fc_objects ${sources})
# The folders that step fields are compiled again, in single precision.
list(FILTER sources INCLUDE REGEX "/src/(sweep|transport|stepping)/[^/]*$")
fc_add_objects(fc_single_objects ${sources})
target_compile_definitions(fc_single_objects PRIVATE FC_SINGLE)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MINGW)
    # It finds most doubles that have strayed into a loop over floats. MinGW's isinf and isfinite
    # set it off for any double.
    target_compile_options(fc_single_objects PRIVATE -Wfloat-conversion)
endif()

# The core without the readers, and so without their libraries.
set(objects $<TARGET_OBJECTS:fc_objects> $<TARGET_OBJECTS:fc_single_objects>)
add_library(fc_core STATIC ${objects})
add_subdirectory(io)

# What is installed holds both, so that a program has one library to link or load. fc::fc is
# libfc.a, and fc::shared is libfc.so.
add_library(fc STATIC ${objects} $<TARGET_OBJECTS:fc_io>)
add_library(fc_shared SHARED ${objects} $<TARGET_OBJECTS:fc_io>)
add_library(fc::fc ALIAS fc)
add_library(fc::shared ALIAS fc_shared)
set_target_properties(fc_shared PROPERTIES
    OUTPUT_NAME fc EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(fc PRIVATE ${format_libraries})
target_link_libraries(fc_shared PRIVATE ${format_libraries})
foreach(library IN ITEMS fc_core fc fc_shared)
    target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_link_libraries(${library} PRIVATE ${dependencies})
endforeach()

add_subdirectory(frontend)

include(../cmake/Exports.cmake)
include(../cmake/InstallCore.cmake)
