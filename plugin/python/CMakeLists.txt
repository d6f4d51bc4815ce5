# The package fctransport: its sources, and copies of the shared library and its headers.
set(folder lib/python3/dist-packages)
if(SKBUILD OR FC_BUNDLE)
    set(folder .)
endif()
cmake_path(SET package NORMALIZE ${folder}/fctransport)
set(library libfc${CMAKE_SHARED_LIBRARY_SUFFIX})
set(built ${PROJECT_BINARY_DIR}/${package})

file(GLOB sources CONFIGURE_DEPENDS fctransport/*.py fctransport/py.typed
    ${PROJECT_SOURCE_DIR}/core/include/fc/*.h)
add_custom_command(OUTPUT ${built}/${library}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${built}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${built}
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:fc_shared> ${built}/${library}
    DEPENDS fc_shared ${sources})
add_custom_target(python_package ALL DEPENDS ${built}/${library})
install(FILES ${sources} ${built}/${library} DESTINATION ${package} COMPONENT python)

if(FC_BUNDLE)
    install(FILES ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/NOTICE
        DESTINATION ${package}/licences COMPONENT python)
endif()
if(FC_BUNDLE AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    set_target_properties(fc_shared PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN)
    install(CODE "set(library ${built}/${library})\nset(package ${package})" COMPONENT python)
    install(SCRIPT ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake COMPONENT python)
elseif(FC_BUNDLE)
    # Elsewhere the libraries are linked in.
    if(NOT EXISTS ${FC_LICENCES}/GPL-2)
        message(FATAL_ERROR "Set FC_LICENCES to a folder with the licences of the libraries that "
            "are linked in. FFTW's is the file GPL-2.")
    endif()
    install(DIRECTORY ${FC_LICENCES}/ DESTINATION ${package}/licences COMPONENT python)
endif()
if(FC_PORTABLE)
    include(${PROJECT_SOURCE_DIR}/cmake/Portable.cmake)
endif()
