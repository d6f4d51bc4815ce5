# Debian's own interpreter is the one that sees ParaView; a pyenv or conda one first on PATH does not.
find_program(FC_PYTHON python3 HINTS /usr/bin DOC "A Python with paraview, numpy, scipy and pytest")

# ./run slow runs these, and ./run test the others, which must take under ten minutes on two cores.
set(slow_tests
    core.memory
    core.rank_failures
    core.ranks
    examples.examples
    gui.qt_extras
    gui.to_figure
    install.install
    mpi.server
    portable.figures
    portable.first_picture
    portable.openfoam
    portable.panel
)

# Adds the test NAME, which runs the further arguments. Its label is the name up to the dot.
function(fc_add_test name)
    string(REGEX MATCH "^[^.]+" labels ${name})
    if(name IN_LIST slow_tests)
        list(APPEND labels slow)
    endif()
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES
        LABELS "${labels}" SKIP_RETURN_CODE 77 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_subdirectory(verify)
add_subdirectory(core)
add_subdirectory(release)
if(TARGET flow_solver)
    add_subdirectory(cases)
endif()

function(fc_add_python_test file label plugin)
    cmake_path(GET file STEM name)
    string(REPLACE test_ ${label}. name ${name})
    fc_add_test(${name} ${FC_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900)
    set_property(TEST ${name} APPEND PROPERTY
        ENVIRONMENT FC_BUILD=${PROJECT_BINARY_DIR} FC_PLUGIN=${plugin})
endfunction()

# Registers each test_*.py of a folder as one test, labelled with the folder's name.
function(fc_add_python_tests folder)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/test_*.py)
    foreach(file IN LISTS files)
        fc_add_python_test(${file} ${folder} compiled)
    endforeach()
endfunction()

if(FC_PLUGIN)
    fc_add_python_tests(python)
    add_subdirectory(bench)
    fc_add_python_tests(structure)
    fc_add_python_tests(pipeline)
    fc_add_python_tests(release)
    fc_add_python_tests(cases)
    fc_add_python_tests(mpi)
    set_tests_properties(mpi.ranks mpi.server PROPERTIES PROCESSORS 2)
    fc_add_python_tests(examples)
    fc_add_python_tests(gui)
    fc_add_python_tests(install)
endif()
if(FC_PLUGIN AND FC_PORTABLE)
    fc_add_python_tests(portable)
    # Those that are about what a front end does run again.
    foreach(name IN ITEMS choices errors flow_view injection layouts mesh_walls meshes metrics
            openfoam piv_reader properties refinement selection time first_picture figures panel
            names states)
        file(GLOB file */test_${name}.py)
        fc_add_python_test(${file} portable portable)
    endforeach()
endif()

# Built here too, so that the compiler's warnings and clang-tidy see them.
add_executable(example_rotation ${PROJECT_SOURCE_DIR}/sample_data/examples/rotation.c)
target_link_libraries(example_rotation PRIVATE fc::fc m)
add_library(print_properties OBJECT ${PROJECT_SOURCE_DIR}/plugin/Properties/print_properties.c)
target_link_libraries(print_properties PRIVATE fc::fc)
