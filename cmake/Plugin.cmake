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

# `from fctransport.vtkFCTransportFilters import vtkFCTransport` then works in a plain VTK pipeline.
if(PARAVIEW_USE_PYTHON)
    vtk_module_wrap_python(
        MODULES FCTransport::Filters
        PYTHON_PACKAGE fctransport
        MODULE_DESTINATION lib/python3/dist-packages
        LIBRARY_DESTINATION lib
        BUILD_STATIC OFF
        INSTALL_HEADERS OFF
        WRAPPED_MODULES wrapped)
    set_property(TARGET vtkFCTransportFiltersPython APPEND PROPERTY
        INSTALL_RPATH "$ORIGIN/../../../${FC_PLUGIN_SUBDIRECTORY}/FCTransport")
endif()
