"""FC Transport for any ParaView that runs Python plugins. Load this file in Tools > Manage Plugins,
and keep the folder fctransport beside it."""
import importlib
import importlib.util
import sys
from pathlib import Path
from types import ModuleType, SimpleNamespace

from paraview.modules.vtkRemotingCore import vtkPVPluginTracker

# Not "fctransport", as ParaView's Python may have another release of that.
PACKAGE = "fctransport_portable"


def import_package(name: str, folder: str) -> ModuleType:
    start = Path(__file__).resolve().parent / folder / "__init__.py"
    if not start.exists():
        raise RuntimeError(f"The folder {start.parent} is missing. Unpack the whole zip, and load "
                           "FCTransportPortable.py where it then lies.")
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, start)
        assert spec and spec.loader
        # The figures import paraview.simple, which must wait until a script asks for them.
        if name != PACKAGE:
            spec.loader = importlib.util.LazyLoader(spec.loader)
        sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


def has_compiled_plugin() -> bool:
    plugins = vtkPVPluginTracker.GetInstance()
    return any(plugins.GetPluginName(k) == "FCTransport" and plugins.GetPluginLoaded(k)
               for k in range(plugins.GetNumberOfPlugins()))


paraview_plugin_name = "FCTransportPortable"
paraview_plugin_version = import_package(PACKAGE, "fctransport").version()

# The compiled plugin is the main one. If it is loaded later, its definitions replace these.
if not has_compiled_plugin():
    importlib.import_module(f"{PACKAGE}._paraview.watcher").watch()
    import_package("fcfigures", "fctransport/_paraview/fcfigures")
    # ParaView looks for this attribute, which its decorators set, on all that is in this module.
    transport, metrics, reader, flow_view, representations = (
        SimpleNamespace(_pvsm_proxy_xml=xml)
        for xml in importlib.import_module(f"{PACKAGE}._paraview.definitions").definitions())
