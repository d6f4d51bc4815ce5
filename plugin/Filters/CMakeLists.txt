# vtk*.cxx are the public, wrapped classes. The other files are their private parts.
file(GLOB classes CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vtk*.cxx)
list(TRANSFORM classes REPLACE "\\.cxx$" "")
file(GLOB parts CONFIGURE_DEPENDS fc*.cxx)
fc_print_properties(declarations fcProperties.h)
fc_print_properties(definitions fcProperties.cxx)

vtk_module_add_module(FCTransport::Filters CLASSES ${classes}
    SOURCES ${parts} ${CMAKE_CURRENT_BINARY_DIR}/fcProperties.cxx)
vtk_module_link(FCTransport::Filters PRIVATE $<BUILD_INTERFACE:fc::fc>)
