# A project of its own, as libFuzzer needs clang and an instrumented build. Use ./run.
cmake_minimum_required(VERSION 3.21)
project(FCFuzz LANGUAGES C)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(core ${PROJECT_SOURCE_DIR}/../../core)
file(GLOB sources CONFIGURE_DEPENDS ${core}/io/*/*.c)
list(FILTER sources EXCLUDE REGEX "/arrays.c$") # which parses nothing
foreach(file util/error.c util/list.c util/memory.c util/system_posix.c util/text.c grid/array.c
        describe/labels.c describe/meaning.c describe/names.c describe/units.c describe/words.c)
    list(APPEND sources ${core}/src/${file})
endforeach()
# fuzz_arrays stands in for these two libraries, which are not ours to fuzz.
set(FC_WITH_NETCDF OFF CACHE BOOL "")
set(FC_WITH_HDF5 OFF CACHE BOOL "")
find_package(PkgConfig REQUIRED)
include(${core}/io/Formats.cmake)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_library(reader STATIC ${sources})
target_include_directories(reader PUBLIC ${core} ${core}/include ${core}/src ${format_headers})
target_compile_definitions(reader PUBLIC _POSIX_C_SOURCE=200809L ${format_definitions})
target_compile_options(reader PUBLIC -O1 -g -Wall -Wextra ${sanitizers})
target_link_options(reader PUBLIC ${sanitizers})
target_link_libraries(reader PUBLIC ${format_libraries} m)

foreach(name IN ITEMS fuzz_piv fuzz_arrays)
    add_executable(${name} ${name}.c)
    target_link_libraries(${name} PRIVATE reader)
endforeach()
