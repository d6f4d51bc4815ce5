"""What the Qt plugin calls. Requests and answers are JSON."""
from __future__ import annotations

import json
import shutil
from dataclasses import asdict
from typing import Any

from paraview import servermanager

import fcfigures

from . import flow, labels
from .figure import INKS, MADE_BY, TITLE, Figure, part_in
from .scene import FigureError, Proxy, data_in, transport_of, unnoticed


def describe(view: Proxy) -> dict[str, Any]:
    """What the dialog starts with."""
    figure = Figure(view)
    shown = "Dye" if figure.array in INKS else figure.array
    arrays = dict.fromkeys([*(MADE_BY if figure.transport else ()), shown])
    return {"array": shown, "arrays": [[array, labels.title_of(array)] for array in arrays],
            "wishes": asdict(figure.wishes), "times": len(figure.times()),
            "ffmpeg": bool(shutil.which("ffmpeg")),
            "stated": [figure.stated[0], "ms" if figure.is_brief else figure.stated[1]]}


def refresh(view: Proxy) -> None:
    """Keeps the flow and a figure's words in step with the settings and the colours."""
    with unnoticed():
        for transport in {transport_of(shown.Input) for shown in data_in(view)} - {None}:
            flow.follow_flow(transport, view)
        title = part_in(view, TITLE)
        if title and title.Visibility:
            Figure(view).fill_window(moves_camera=False)


def answer(request: str) -> str:
    asked = json.loads(request)
    session = servermanager.ActiveConnection.Session
    proxies = {name: servermanager._getPyProxy(session.GetRemoteObject(number))
               for name, number in asked["proxies"].items()}
    function = globals().get(asked["function"]) or getattr(fcfigures, asked["function"])
    try:
        return json.dumps(function(**proxies, **asked["arguments"]) or {})
    except FigureError as error:
        return json.dumps({"error": str(error)})
