# The client's side of the proxies. It is apart from the filters, which need only VTK.
file(GLOB classes CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vtk*.cxx)
list(TRANSFORM classes REPLACE "\\.cxx$" "")

vtk_module_add_module(FCTransport::Proxies CLASSES ${classes} SOURCES fcLooks.cxx)
vtk_module_link(FCTransport::Proxies PRIVATE $<BUILD_INTERFACE:fc::fc>)
