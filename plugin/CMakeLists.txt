# ParaView's help generator skips a proxy that has a class of its own, so it is given a plain copy.
set(help)
if(FC_WITH_HELP)
    file(READ ${PROJECT_BINARY_DIR}/xml/FCTransport.xml plain)
    string(REPLACE FCTransportProxy SourceProxy plain "${plain}")
    string(REGEX REPLACE "<IntVectorProperty[^>]*\"never\"/>" "" plain "${plain}")
    string(REPLACE "1e+30 1e+30 1e+30" picked plain "${plain}")
    string(REPLACE "²" " squared" plain "${plain}") # the help browser reads Latin-1
    file(CONFIGURE OUTPUT plain.xml CONTENT "${plain}" @ONLY)
    paraview_client_documentation(TARGET fc_filter_help
        OUTPUT_DIR ${CMAKE_CURRENT_BINARY_DIR}/filter_help XMLS ${CMAKE_CURRENT_BINARY_DIR}/plain.xml)
    set(help DOCUMENTATION_DIR ${CMAKE_CURRENT_BINARY_DIR}/filter_help
        DOCUMENTATION_DEPENDENCIES ${CMAKE_CURRENT_BINARY_DIR}/filter_help/fc_filter_help.xslt)
endif()

# The figures' module lies inside the plugin, so a script that has loaded that can import it.
set(python)
if(PARAVIEW_USE_PYTHON)
    file(GLOB python CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fcfigures/*.py)
endif()

paraview_add_plugin(FCTransport
    VERSION ${PROJECT_VERSION}
    XML_DOCUMENTATION ${FC_WITH_HELP} ${help}
    REQUIRED_ON_SERVER
    REQUIRED_ON_CLIENT
    MODULES FCTransport::Filters FCTransport::Proxies
    MODULE_FILES
        ${CMAKE_CURRENT_SOURCE_DIR}/Filters/vtk.module
        ${CMAKE_CURRENT_SOURCE_DIR}/Proxies/vtk.module
    PYTHON_MODULES ${python}
    SERVER_MANAGER_XML ${FC_XML})

# ParaView's rules leave the help pages stale when the XML changes.
if(FC_WITH_HELP)
    foreach(pages IN ITEMS filter_help/fc_filter_help paraview_help/FCTransport_doc)
        add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${pages}.xslt APPEND DEPENDS ${FC_XML})
    endforeach()
endif()
