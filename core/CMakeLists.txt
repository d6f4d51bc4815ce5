cmake_minimum_required(VERSION 3.21)
project(fc VERSION 1.1.0 LANGUAGES C)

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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
include(../cmake/Formats.cmake)
list(APPEND dependencies ${format_libraries})
add_library(fc_objects OBJECT ${sources})
# The folders that step fields are compiled again, in single precision.
list(FILTER sources INCLUDE REGEX "/src/(sweep|transport|stepping)/[^/]*$")
add_library(fc_single_objects OBJECT ${sources})
target_compile_definitions(fc_single_objects PRIVATE FC_SINGLE)
set(objects)
foreach(part IN ITEMS fc_objects fc_single_objects)
    list(APPEND objects $<TARGET_OBJECTS:${part}>)
    set_target_properties(${part} PROPERTIES
        C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
        POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
    target_include_directories(${part} PRIVATE include src)
    target_include_directories(${part} SYSTEM PRIVATE ${format_headers})
    target_compile_definitions(${part} PRIVATE
        _POSIX_C_SOURCE=200809L FC_EXPORTING FC_VERSION="${PROJECT_VERSION}" ${format_definitions})
    target_link_libraries(${part} PRIVATE ${dependencies})
    if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
        # These let loops with comparisons vectorise. NaN and infinity keep their meaning.
        # Unrolling takes 2 to 5% off a step, which is many short loops.
        target_compile_options(${part} PRIVATE
            -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math -funroll-loops)
    endif()
endforeach()
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MINGW)
    # It finds most doubles that have strayed into a loop over floats. MinGW's isinf and isfinite
    # set it off for any double.
    target_compile_options(fc_single_objects PRIVATE -Wfloat-conversion)
endif()

# fc::fc is libfc.a, and fc::shared is libfc.so.
add_library(fc STATIC ${objects})
add_library(fc_shared SHARED ${objects})
add_library(fc::fc ALIAS fc)
add_library(fc::shared ALIAS fc_shared)
set_target_properties(fc_shared PROPERTIES
    OUTPUT_NAME fc EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library IN ITEMS fc fc_shared)
    target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_link_libraries(${library} PRIVATE ${dependencies})
endforeach()

include(../cmake/Exports.cmake)
include(../cmake/InstallCore.cmake)
