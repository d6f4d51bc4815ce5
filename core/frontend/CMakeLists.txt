# What the two ParaView plugins share. It uses the core and the readers by their public headers.
file(GLOB sources CONFIGURE_DEPENDS *.c)
fc_add_objects(fc_frontend ${sources})
target_include_directories(fc_frontend PRIVATE ..)
foreach(library IN ITEMS fc fc_shared)
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:fc_frontend>)
endforeach()
