"""Runs inside the ParaView window, and evaluates the Python that window.py sends down a pipe.

It only sets scenes up and looks. What is under test gets real mouse and key events from outside.
"""
import ast
import ctypes
import importlib
import json
import os
import re
import traceback
from pathlib import Path

import numpy as np
from paraview import simple, smtrace
from vtkmodules.util.misc import calldata_type
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_STRING, vtkOutputWindow

# The binding has to be for the Qt that this process has loaded.
binding = "PyQt6" if "libQt6Core" in Path("/proc/self/maps").read_text() else "PyQt5"
QtCore, QtGui, QtWidgets = (importlib.import_module(f"{binding}.Qt{name}")
                            for name in ("Core", "Gui", "Widgets"))
application = QtWidgets.QApplication.instance()
main = next(w for w in application.topLevelWidgets() if w.objectName() == "pqClientMainWindow")
said = []


def visible_in(parent):
    """findChildren takes many times as long, as most of ParaView's widgets are hidden."""
    for child in parent.children():
        if isinstance(child, QtWidgets.QWidget) and child.isVisible():
            yield child
            yield from visible_in(child)


def shown(path):
    """The visible widgets whose object names, or their ancestors', end in `path`."""
    *outer, name = path.split("/")
    parents = shown("/".join(outer)) if outer else [main]
    return [widget for parent in parents for widget in visible_in(parent)
            if widget.objectName() == name]


def button(action):
    bars = (bar for bar in visible_in(main) if isinstance(bar, QtWidgets.QToolBar))
    return next(bar.widgetForAction(found) for bar in bars for found in bar.actions()
                if found.objectName() == action)


def centre(widget):
    """Scrolls the widget into view, and gives its place on the screen."""
    area = widget
    while area := area.parentWidget():
        if isinstance(area, QtWidgets.QScrollArea):
            area.ensureWidgetVisible(widget, 0, 50)
            area.horizontalScrollBar().setValue(0)
    point = widget.mapToGlobal(widget.rect().center())
    if isinstance(widget, QtWidgets.QCheckBox):
        point.setX(widget.mapToGlobal(QtCore.QPoint(8, 0)).x())
    return point.x(), point.y()


def viewport():
    return shown("Viewport")[0]


def pixel_of(*point):
    """Where a point of the scene is on the screen."""
    renderer = simple.GetActiveView().SMProxy.GetRenderer()
    renderer.SetWorldPoint(*point, 1)
    renderer.WorldToDisplay()
    x, y, _ = renderer.GetDisplayPoint()
    place = viewport().mapToGlobal(QtCore.QPoint(int(x), viewport().height() - 1 - int(y)))
    return place.x(), place.y()


def screen():
    return application.primaryScreen().grabWindow(0)


def colour_at(*point):
    return QtGui.QColor(screen().toImage().pixel(*pixel_of(*point))).getRgb()[:3]


def filters(name="FCTransport"):
    return [source for source in simple.GetSources().values() if source.GetXMLName() == name]


def newest_address():
    """That of the Qt object of the source that was added last."""
    sip = importlib.import_module(f"{binding}.sip")
    # pqApplicationCore::instance(), which has no binding and is no child of the application.
    instance = ctypes.CDLL(None)._ZN17pqApplicationCore8instanceEv
    instance.restype = ctypes.c_void_p
    *_, last = (one for one in sip.wrapinstance(instance(), QtCore.QObject).findChildren(
        QtCore.QObject) if one.inherits("pqPipelineSource"))
    return sip.unwrapinstance(last)


def result():
    return filters()[0].GetClientSideObject().GetOutputDataObject(0)


def values(name):
    return vtk_to_numpy(result().GetPointData().GetArray(name))


def dyed(least=1 - 1e-9):
    """The positions of the nodes at which the dye is 1, or over `least`."""
    return [result().GetPoint(node) for node in np.flatnonzero(values("Dye") > least)]


def display():
    return simple.GetRepresentation(filters()[0])


def colour_range():
    points = display().LookupTable.RGBPoints
    return points[0], points[-4]


def colour_bars():
    return sorted(shown.Title for shown in simple.GetActiveView().Representations
                  if shown.GetXMLName() == "ScalarBarWidgetRepresentation" and shown.Visibility)


@calldata_type(VTK_STRING)
def record(_, event, text):
    # Qt 6 says these of ParaView's own timers and file dialog.
    if not re.search("from destroyed signal of pqTimer|pqFileDialog|sender name: +'Parents'", text):
        said.append(text)


def evaluate(code):
    """Runs statements, and gives the value of the last if it is an expression."""
    tree = ast.parse(code)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<test>", "exec"), scope)
    return last and eval(compile(ast.Expression(last.value), "<test>", "eval"), scope)


def plain(value):
    if hasattr(value, "GetData"):
        return value.GetData()
    return value.tolist() if hasattr(value, "tolist") else None


def serve():
    listener.setEnabled(False)
    line = requests.readline()
    if not line:
        os._exit(0)
    try:
        answer = json.dumps({"value": evaluate(json.loads(line))}, default=plain)
    except Exception:
        answer = json.dumps({"failure": traceback.format_exc()})
    answers.write(answer + "\n")
    answers.flush()
    listener.setEnabled(True)


for kind in ("ErrorEvent", "WarningEvent"):
    vtkOutputWindow.GetInstance().AddObserver(kind, record)
scope = {**vars(simple), **globals(), "smtrace": smtrace}
inward, outward = map(int, os.environ["FC_AGENT_PIPES"].split())
requests, answers = os.fdopen(inward), os.fdopen(outward, "w")
listener = QtCore.QSocketNotifier(inward, QtCore.QSocketNotifier.Type.Read)
listener.activated.connect(serve)
