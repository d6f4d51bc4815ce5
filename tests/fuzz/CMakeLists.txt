# A project of its own, as libFuzzer needs clang and an instrumented build. Use ./run.
cmake_minimum_required(VERSION 3.21)
project(FCFuzz LANGUAGES C)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(core ${PROJECT_SOURCE_DIR}/../../core)
file(GLOB reader CONFIGURE_DEPENDS ${core}/src/io/piv/*.c)
list(FILTER reader EXCLUDE REGEX "/arrays.c$") # which parses nothing

add_executable(fuzz_piv fuzz_piv.c ${reader} ${core}/src/util/error.c)
set_target_properties(fuzz_piv PROPERTIES C_STANDARD 11 C_EXTENSIONS OFF)
target_include_directories(fuzz_piv PRIVATE ${core}/include ${core}/src)
target_compile_definitions(fuzz_piv PRIVATE _POSIX_C_SOURCE=200809L)
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(fuzz_piv PRIVATE -O1 -g -Wall -Wextra ${sanitizers})
target_link_options(fuzz_piv PRIVATE ${sanitizers})
target_link_libraries(fuzz_piv PRIVATE m)
