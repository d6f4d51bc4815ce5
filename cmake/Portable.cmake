# The portable plugin, in and beside the package that plugin/python makes.
file(GLOB parts CONFIGURE_DEPENDS fctransport/_paraview/*.py)
list(APPEND parts ${FC_XML})
file(GLOB figures CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plugin/fcfigures/*.py)
set(loaded ${PROJECT_BINARY_DIR}/${folder}/FCTransportPortable.py)
add_custom_command(OUTPUT ${loaded}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${built}/_paraview/fcfigures
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${figures} ${built}/_paraview/fcfigures
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${parts} ${built}/_paraview
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/FCTransportPortable.py ${loaded}
    DEPENDS FCTransportPortable.py ${parts} ${figures})
add_custom_target(portable_plugin ALL DEPENDS ${loaded})
install(FILES ${parts} DESTINATION ${package}/_paraview COMPONENT python)
install(FILES ${figures} DESTINATION ${package}/_paraview/fcfigures COMPONENT python)
install(FILES ${loaded} DESTINATION ${folder} COMPONENT python)

if(FC_BUNDLE AND NOT FC_PLUGIN)
    string(TOLOWER ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} platform)
    string(REPLACE darwin macos platform ${platform})
    set(CPACK_GENERATOR ZIP)
    set(CPACK_PACKAGE_FILE_NAME FCTransportPortable-${PROJECT_VERSION}-${platform})
    set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} ${PROJECT_NAME} python /)
    include(CPack)
endif()
