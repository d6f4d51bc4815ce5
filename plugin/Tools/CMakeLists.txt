# Everything that needs Qt. The filters work without this plugin.
paraview_plugin_add_toolbar(CLASS_NAME fcToolBar
    INTERFACES toolbar_interfaces SOURCES toolbar_sources)

file(GLOB sources CONFIGURE_DEPENDS fc*.cxx fc*.h)
paraview_add_plugin(FCTransportTools
    VERSION ${PROJECT_VERSION}
    REQUIRED_PLUGINS FCTransport
    UI_INTERFACES ${toolbar_interfaces} fcPanelWidgets
    UI_RESOURCES icons.qrc
    SOURCES ${sources} ${toolbar_sources})
target_link_libraries(FCTransportTools PRIVATE ParaView::pqApplicationComponents)

# The flow under the dye, and the figures, are made by the module fcfigures.
if(PARAVIEW_USE_PYTHON)
    target_compile_definitions(FCTransportTools PRIVATE FC_WITH_PYTHON)
    target_link_libraries(FCTransportTools PRIVATE VTK::Python VTK::PythonInterpreter)
endif()
