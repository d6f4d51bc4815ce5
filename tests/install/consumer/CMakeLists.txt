# Someone else's project, which uses the installed core.
cmake_minimum_required(VERSION 3.21)
project(Consumer LANGUAGES C)

find_package(fc 1 REQUIRED)
add_executable(rotation ${EXAMPLES}/rotation.c)
target_link_libraries(rotation PRIVATE fc::fc m)
add_executable(shared_rotation ${EXAMPLES}/rotation.c)
target_link_libraries(shared_rotation PRIVATE fc::shared m)
