"""Finding and adding what a view shows. All that is remembered lies in ParaView's own objects, so
Undo and saved states keep it."""
from __future__ import annotations

import contextlib
import functools
import inspect
import os
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

from paraview import servermanager, simple, smtrace
from paraview.modules.vtkRemotingServerManager import vtkSMTrace

Proxy = Any
Function = TypeVar("Function", bound=Callable[..., Any])

# An annotation of the sources that are added here, which says what each is for.
ROLE = "FCFigureRole"
BLACK, GREY, WHITE = [0.0] * 3, [0.6] * 3, [1.0] * 3


class FigureError(Exception):
    """Its message names the cause and the cure."""


def role_of(source: Proxy) -> str:
    return source.GetAnnotation(ROLE) or ""


def displays_in(view: Proxy) -> list[Proxy]:
    return [shown for shown in view.Representations if shown.GetProperty("Input") and shown.Input]


def display_of(source: Proxy, view: Proxy) -> Proxy | None:
    return next((shown for shown in displays_in(view) if shown.Input == source), None)


def data_in(view: Proxy) -> list[Proxy]:
    """The visible displays, but for those of this module and of text."""
    return [shown for shown in displays_in(view) if shown.Visibility and not role_of(shown.Input)
            and shown.GetProperty("ColorArrayName")]


def upstream(source: Proxy) -> Iterator[Proxy]:
    """The source itself, its input, and so on."""
    while source:
        yield source
        source = source.Input if source.GetProperty("Input") else None
        source = source[0] if isinstance(source, servermanager.InputProperty) else source


def transport_of(source: Proxy) -> Proxy | None:
    return next((one for one in upstream(source) if one.GetXMLName() == "FCTransport"), None)


def dimensions_of(source: Proxy) -> int:
    extent = source.GetDataInformation().GetExtent()
    return sum(high > low for low, high in zip(extent[::2], extent[1::2]))


def child(parent: Proxy, role: str) -> Proxy | None:
    return next((source for source in simple.GetSources().values()
                 if role_of(source) == role and source.Input == parent), None)


def add(kind: str, role: str, **properties: Any) -> Proxy:
    """A new source or filter, which is named after its role."""
    group = servermanager.filters if "Input" in properties else servermanager.sources
    if not hasattr(group, kind):
        servermanager.updateModules(servermanager.ActiveConnection.Modules)
    source, controller = getattr(group, kind)(), servermanager.ParaViewPipelineController()
    controller.PreInitializeProxy(source)
    update(source, **properties)
    controller.PostInitializeProxy(source)
    source.SetAnnotation(ROLE, role)
    controller.RegisterPipelineProxy(source, role)
    return source


def update(proxy: Proxy, **properties: Any) -> None:
    for name, value in properties.items():
        setattr(proxy, name, value)


def colour_by(display: Proxy, array: str, view: Proxy) -> None:
    """Unlike ColorBy, it leaves the range as it is."""
    before = display.LookupTable
    display.SetScalarColoring(array, 0)
    if before:
        simple.HideScalarBarIfNotNeeded(before, view)


@contextlib.contextmanager
def unnoticed() -> Iterator[None]:
    """What is done meanwhile is not traced, and leaves the active source as it was."""
    active = simple.GetActiveSource()
    blocker = None
    if vtkSMTrace.GetActiveTracer():
        with contextlib.suppress(smtrace.Untraceable):
            blocker = smtrace._create_trace_item_internal("BlockTraceItems")
    try:
        yield
    finally:
        if simple.GetActiveSource() != active:
            simple.SetActiveSource(active)
        del blocker


def spelled(value: Any) -> str:
    if isinstance(value, servermanager.Proxy):
        return str(smtrace.Trace.get_accessor(value))
    return repr(os.fspath(value) if isinstance(value, os.PathLike) else value)


def public(function: Function) -> Function:
    """A `view` of None is the active one. A trace gets the call, and not all that it does."""
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        given = inspect.signature(function).bind(*arguments, **keywords).arguments
        given["view"] = given.get("view") or simple.GetActiveView()
        if not given["view"] or not given["view"].IsA("vtkSMRenderViewProxy"):
            raise FigureError("This is not a render view. Click in the view that shows the flow.")
        with unnoticed():
            result = function(**given)
        if vtkSMTrace.GetActiveTracer():
            listed = ", ".join(f"{name}={spelled(value)}" for name, value in given.items())
            smtrace.Trace.Output.append_separated(
                ["import fcfigures", f"fcfigures.{function.__name__}({listed})"])
        return result

    return cast(Function, call)
