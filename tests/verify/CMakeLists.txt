add_library(wave STATIC wave.c ../bench/finite_difference.c)
target_include_directories(wave PUBLIC . ../bench PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_link_libraries(wave PUBLIC fc::fc m)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(wave PRIVATE -fopenmp-simd -ffp-contract=fast)
endif()

add_executable(solve_wave solve_wave.c)
target_link_libraries(solve_wave PRIVATE wave)

add_executable(walk_vortex walk_vortex.c)
target_include_directories(walk_vortex PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_link_libraries(walk_vortex PRIVATE m)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(walk_vortex PRIVATE
        -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math)
endif()
