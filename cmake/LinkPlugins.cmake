# Run by CPack. The only folder in which ParaView looks by itself is "plugins" beside its programs.
set(prefix ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})
file(GLOB plugins RELATIVE ${prefix}/${CPACK_FC_PLUGINS} ${prefix}/${CPACK_FC_PLUGINS}/*)
file(MAKE_DIRECTORY ${prefix}/bin/plugins)
foreach(plugin IN LISTS plugins)
    file(CREATE_LINK ../../${CPACK_FC_PLUGINS}/${plugin} ${prefix}/bin/plugins/${plugin} SYMBOLIC)
endforeach()
