# vtk*.cxx are the public, wrapped classes. The other files, and those of ../Mesh, are their private
# parts.
file(GLOB classes CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vtk*.cxx)
list(TRANSFORM classes REPLACE "\\.cxx$" "")
file(GLOB parts CONFIGURE_DEPENDS fc*.cxx ../Mesh/*.cxx)
fc_print_properties(methods fcProperties.h)

vtk_module_add_module(FCTransport::Filters CLASSES ${classes} SOURCES ${parts})
vtk_module_include(FCTransport::Filters PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/../Mesh)
vtk_module_link(FCTransport::Filters PRIVATE $<BUILD_INTERFACE:fc::fc>)

# VTK wraps a class again if its own header or the definitions change, but not for a header that it
# includes. So the definitions must change with the table of options.
file(MD5 ${CMAKE_CURRENT_BINARY_DIR}/fcProperties.h hash)
vtk_module_definitions(FCTransport::Filters PRIVATE FC_PROPERTIES_HASH=md5_${hash})
