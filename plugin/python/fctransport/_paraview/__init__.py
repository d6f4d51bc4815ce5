"""The portable ParaView plugin. It joins the library to VTK and ParaView, as plugin/Filters,
plugin/Mesh and plugin/Proxies do in C++. FCTransportPortable.py loads it."""
