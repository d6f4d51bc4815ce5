# The properties' XML and the VTK classes' methods are made from the core's table of options. That is
# done while configuring, as ParaView's and VTK's own generators read them before anything is built.
set(core ${PROJECT_SOURCE_DIR}/core)
set(sources ${PROJECT_SOURCE_DIR}/plugin/Properties/print_properties.c ${core}/src/options/table.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    ${sources} ${core}/src/options/table.def)
set(FC_PRINT_PROPERTIES ${PROJECT_BINARY_DIR}/print_properties${CMAKE_EXECUTABLE_SUFFIX})
try_compile(FC_PRINTS_PROPERTIES ${PROJECT_BINARY_DIR}/properties SOURCES ${sources}
    CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${core}/include;${core}/src"
    C_STANDARD 11 OUTPUT_VARIABLE log COPY_FILE ${FC_PRINT_PROPERTIES})
if(NOT FC_PRINTS_PROPERTIES)
    message(FATAL_ERROR "The table of options does not compile:\n${log}")
endif()

# Writes a file in the current build folder, if it would change. With a template, the printed text
# takes the place of its @PROPERTIES@.
function(fc_print_properties what output)
    execute_process(COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} ${FC_PRINT_PROPERTIES} ${what}
        OUTPUT_VARIABLE PROPERTIES ENCODING UTF-8 COMMAND_ERROR_IS_FATAL ANY)
    if(ARGN)
        configure_file(${ARGN} ${output} @ONLY)
    else()
        file(CONFIGURE OUTPUT ${output} CONTENT "@PROPERTIES@" @ONLY)
    endif()
endfunction()

# The server-manager XML of both plugins.
set(FC_XML ${PROJECT_SOURCE_DIR}/xml/Representations.xml ${PROJECT_SOURCE_DIR}/xml/FlowView.xml)
foreach(proxy IN ITEMS FCRegionMetrics FCTransport PIVReader)
    fc_print_properties(${proxy} xml/${proxy}.xml ${PROJECT_SOURCE_DIR}/xml/${proxy}.xml.in)
    list(APPEND FC_XML ${PROJECT_BINARY_DIR}/xml/${proxy}.xml)
endforeach()
