# The readers of files, behind fc/piv.h. They use the core, which never uses them.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
include(Formats.cmake)
fc_add_objects(fc_io ${sources})
target_include_directories(fc_io PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(fc_io SYSTEM PRIVATE ${format_headers})
target_compile_definitions(fc_io PRIVATE ${format_definitions})
set(format_libraries ${format_libraries} PARENT_SCOPE)
