find_package(Threads REQUIRED)

function(add_core_test target file)
    string(REPLACE test_ core. name ${target})
    add_executable(${target} ${file})
    target_include_directories(${target} PRIVATE
        ${PROJECT_SOURCE_DIR}/core ${PROJECT_SOURCE_DIR}/core/src)
    target_link_libraries(${target} PRIVATE fc::fc PkgConfig::CMOCKA Threads::Threads m)
    fc_add_test(${name} ${target})
endfunction()

# Each test_*.c is one cmocka program. It may include the core's private headers.
file(GLOB files CONFIGURE_DEPENDS test_*.c)
foreach(file IN LISTS files)
    cmake_path(GET file STEM target)
    add_core_test(${target} ${file})
endforeach()
add_core_test(test_sweep_single test_sweep.c)
target_compile_definitions(test_sweep_single PRIVATE FC_SINGLE)

target_link_libraries(test_manufactured PRIVATE wave)
target_link_options(test_automatic PRIVATE LINKER:--wrap=calloc)
target_link_options(test_front_end PRIVATE LINKER:--wrap=calloc)
target_link_options(test_memory PRIVATE LINKER:--wrap=calloc)
target_link_options(test_poisson PRIVATE LINKER:--wrap=calloc)
target_link_options(test_rank_failures PRIVATE LINKER:--wrap=calloc)

# Ranks spin while they wait, which is slow on cores that they share with other tests.
set_tests_properties(core.automatic core.ranks core.rank_failures PROPERTIES PROCESSORS 2)

if(CMAKE_CROSSCOMPILING)
    return()
endif()
# The committed table must be what its generator prints.
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr)
add_executable(blend_table ${PROJECT_SOURCE_DIR}/core/tools/blend_table.c)
target_link_libraries(blend_table PRIVATE PkgConfig::MPFR)
fc_add_test(core.blend_table sh -c "\"$0\" | diff - \"$1\"" $<TARGET_FILE:blend_table>
    ${PROJECT_SOURCE_DIR}/core/src/fourier/blend_table.c)
