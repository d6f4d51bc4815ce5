# ParaView's macros install these, though they are already linked into the plugin.
foreach(module IN ITEMS Filters Proxies)
    install(CODE "file(REMOVE
        \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/lib/libvtkFCTransport${module}CS.a\")")
endforeach()

install(FILES LICENSE NOTICE README.md CONTRIBUTING.md CITATION.cff
    DESTINATION ${CMAKE_INSTALL_DATADIR}/fctransport)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/fctransport)
install(DIRECTORY sample_data/examples sample_data/wake sample_data/wake_piv
    DESTINATION ${CMAKE_INSTALL_DATADIR}/fctransport/sample_data
    PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME paraview-fctransport)
set(CPACK_PACKAGE_CONTACT "The FC Transport developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "dye transport and residence time in ParaView")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "ParaView plugins that carry dye and residence time through measured or simulated
velocity fields by Fourier continuation, a reader for PIV exports, and the C library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_STRIP_FILES ON)

# A plugin loads only in the ParaView release that it was built against.
set(release ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR})
math(EXPR next_patch "${ParaView_VERSION_PATCH} + 1")
set(depends "paraview (>= ${release}.${ParaView_VERSION_PATCH})"
    "paraview (<< ${release}.${next_patch}~)" openmpi-bin libfftw3-double3 libgomp1)
# ParaView itself brings the other libraries for binary files.
if(MATIO IN_LIST FC_FORMATS)
    list(APPEND depends "libmatio11 | libmatio13")
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-paraview, python3-pil, python3-numpy, ffmpeg")
if(PARAVIEW_QT_MAJOR_VERSION EQUAL 5)
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libqt5svg5, libqt5sql5-sqlite")
else()
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", qt6-svg-plugins")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-dev, zlib1g-dev, libmatio-dev, libnetcdf-dev, libhdf5-dev")

set(CPACK_FC_PLUGINS lib/${FC_PLUGIN_SUBDIRECTORY})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/LinkPlugins.cmake)
include(CPack)
