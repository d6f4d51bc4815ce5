"""Reading and setting the properties of ParaView's proxies, and finding proxies."""
import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from paraview.modules.vtkRemotingServerManager import vtkSMProxyIterator
from vtkmodules.vtkCommonCore import vtkCommand

from .. import _library as c
from .._settings import described

# An event that is never sent.
SEEN = vtkCommand.UserEvent + 20931


def text(proxy: Any, name: str) -> str:
    return Property(proxy, name).GetAsString() or ""


def set_values(proxy: Any, name: str, values: Sequence[Any]) -> None:
    helper = Property(proxy, name)
    helper.SetNumberOfElements(len(values))
    for index, value in enumerate(values):
        helper.Set(index, value)


def apply_look(owner: Any, look: str, target: Any, spare: bool = False) -> None:
    """One of those in the owner's hints. With `spare`, it sets only what is at its default."""
    hints = owner.GetHints()
    for row in map(hints.GetNestedElement, range(hints.GetNumberOfNestedElements())):
        name, texts = row.GetAttributeOrEmpty("sets"), row.GetAttribute("texts")
        if row.GetAttribute("of") == look and target.GetProperty(name) and (
                not spare or target.GetProperty(name).IsValueDefault()):
            set_values(target, name, texts.split(";") if texts else
                       [float(word) for word in row.GetAttribute("numbers").split()])
    target.UpdateVTKObjects()


@contextlib.contextmanager
def settings_of(transport: Any) -> Iterator[int]:
    """The filter's own may be on a server."""
    settings = c.library().fc_settings_new(c.TRANSPORT)
    try:
        for option in described(c.TRANSPORT).values():
            value = Property(transport, option.name, True)
            if option.type == c.ARRAY:
                array = value.GetInputArrayNameToProcess() or ""
                c.library().fc_settings_set_text(settings, option.name, array.encode(), None)
            elif option.type <= c.CHOICE and transport.GetProperty(option.name):
                c.library().fc_settings_set_number(settings, option.name, value.GetAsDouble(), None)
        yield settings
    finally:
        c.library().fc_settings_destroy(settings)


def input_of(proxy: Any) -> Any:
    return Property(proxy, "Input").GetAsProxy() if proxy and proxy.GetProperty("Input") else None


def consumers_of(proxy: Any, kind: str) -> list[Any]:
    """Those of this class or name."""
    consumers = dict.fromkeys(map(proxy.GetConsumerProxy, range(proxy.GetNumberOfConsumers())))
    return [one for one in consumers if one and (one.IsA(kind) or one.GetXMLName() == kind)]


def registered(manager: Any, group: str) -> list[Any]:
    found, proxies = [], vtkSMProxyIterator()
    proxies.SetSessionProxyManager(manager)
    proxies.SetModeToOneGroup()
    proxies.Begin(group)
    while not proxies.IsAtEnd():
        found.append(proxies.GetProxy())
        proxies.Next()
    return found


def first_seen(proxy: Any) -> bool:
    """True only once. The mark is an observer, which neither is saved nor keeps the proxy alive."""
    if proxy.HasObserver(SEEN):
        return False
    proxy.AddObserver(SEEN, lambda *_: None)
    return True
