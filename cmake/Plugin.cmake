# ParaView's macros need shared libraries, and without COMPONENTS it would ask for Qt.
set(BUILD_SHARED_LIBS ON)
find_package(ParaView REQUIRED COMPONENTS RemotingCore)

set(FC_PLUGIN_SUBDIRECTORY paraview-${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}/plugins)
set(FC_PLUGIN_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${FC_PLUGIN_SUBDIRECTORY})

paraview_plugin_scan(
    PLUGIN_FILES ${PROJECT_SOURCE_DIR}/plugin/paraview.plugin
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON)
paraview_plugin_build(
    PLUGINS ${plugins}
    RUNTIME_DESTINATION bin
    LIBRARY_DESTINATION lib
    LIBRARY_SUBDIRECTORY ${FC_PLUGIN_SUBDIRECTORY})
