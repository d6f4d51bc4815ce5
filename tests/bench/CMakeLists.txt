pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
find_package(MPI REQUIRED COMPONENTS C)

add_executable(step_cost step_cost.c traffic.c)
target_include_directories(step_cost PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_link_libraries(step_cost PRIVATE fc::fc PkgConfig::FFTW MPI::MPI_C m)
