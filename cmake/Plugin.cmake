set(FC_QT AUTO CACHE STRING "Build the Inject Dye tool and the in-application help: ON, OFF or AUTO")
set_property(CACHE FC_QT PROPERTY STRINGS AUTO ON OFF)

# ParaView's macros need shared libraries, and without COMPONENTS it would ask for Qt.
set(BUILD_SHARED_LIBS ON)
find_package(ParaView REQUIRED COMPONENTS RemotingCore)
include(${CMAKE_CURRENT_LIST_DIR}/StandIns.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Properties.cmake)

set(FC_WITH_QT OFF)
if(FC_QT AND PARAVIEW_USE_QT)
    find_package(Qt5 QUIET COMPONENTS Widgets Svg Help Network OpenGL)
    find_program(FC_XMLPATTERNS xmlpatterns HINTS ${Qt5_DIR}/../../qt5/bin ${Qt5_DIR}/../../../bin)
    if(Qt5_FOUND AND FC_XMLPATTERNS)
        set(FC_WITH_QT ON)
    endif()
endif()
if(FC_QT AND NOT FC_QT STREQUAL AUTO AND NOT FC_WITH_QT)
    message(FATAL_ERROR "FC_QT needs a ParaView with Qt 5, Qt's development files and xmlpatterns. "
        "docs/guide/install.md lists the packages; -DFC_QT=OFF builds without them.")
endif()
message(STATUS "Inject Dye tool and in-application help: ${FC_WITH_QT}")

set(plugin_files ${PROJECT_SOURCE_DIR}/plugin/paraview.plugin)
set(used_modules ParaView::RemotingViews)
if(FC_WITH_QT)
    list(APPEND plugin_files ${PROJECT_SOURCE_DIR}/plugin/Tools/paraview.plugin)
    list(APPEND used_modules ParaView::pqApplicationComponents)
endif()
fc_add_stand_ins(${used_modules})

set(FC_PLUGIN_SUBDIRECTORY paraview-${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}/plugins)
paraview_plugin_scan(
    PLUGIN_FILES ${plugin_files}
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON
    HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(
    PLUGINS ${plugins}
    RUNTIME_DESTINATION bin
    LIBRARY_DESTINATION lib
    LIBRARY_SUBDIRECTORY ${FC_PLUGIN_SUBDIRECTORY}
    INSTALL_HEADERS OFF)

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
