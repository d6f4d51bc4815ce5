file(GLOB xml CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/xml/*.xml)

paraview_add_plugin(FCTransport
    VERSION ${PROJECT_VERSION}
    XML_DOCUMENTATION OFF
    REQUIRED_ON_SERVER
    REQUIRED_ON_CLIENT
    MODULES FCTransport::Filters FCTransport::Proxies
    MODULE_FILES
        ${CMAKE_CURRENT_SOURCE_DIR}/Filters/vtk.module
        ${CMAKE_CURRENT_SOURCE_DIR}/Proxies/vtk.module
    SERVER_MANAGER_XML ${xml})
