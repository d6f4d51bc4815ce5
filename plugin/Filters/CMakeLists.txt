# vtk*.cxx are the public, wrapped classes. The other files are their private parts.
file(GLOB classes CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vtk*.cxx)
list(TRANSFORM classes REPLACE "\\.cxx$" "")
file(GLOB parts CONFIGURE_DEPENDS fc*.cxx)

vtk_module_add_module(FCTransport::Filters CLASSES ${classes} SOURCES ${parts})
vtk_module_link(FCTransport::Filters PRIVATE $<BUILD_INTERFACE:fc::fc>)
