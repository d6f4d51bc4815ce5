"""The section of docs/design/performance.md on the preview of Inject Dye."""
import os
from pathlib import Path

import numpy as np

import plugins
import problems
import report
from gui.window import paraview

# The timer fires once the window has been painted and flushed.
STOPWATCH = """
import time
moved, taken = [], []
class Stopwatch(QtCore.QObject):
    def eventFilter(self, target, event):
        if event.type() == QtCore.QEvent.Type.MouseMove and not moved:
            moved.append(time.perf_counter())
        elif event.type() == QtCore.QEvent.Type.Paint and target.objectName() == 'FCPreview':
            QtCore.QTimer.singleShot(0, lambda: moved and taken.append(
                time.perf_counter() - moved.pop()))
        return False
stopwatch = Stopwatch()
application.installEventFilter(stopwatch)"""


def preview(store):
    if not os.environ.get("FC_REAL_DATA"):
        return "Not measured: FC_REAL_DATA was not set."
    files = sorted(map(str, Path(os.environ["FC_REAL_DATA"]).glob("jet-vki/*.dat")))
    with paraview(plugins.path_of("compiled").parents[1], store.folder) as window:
        window.open(f"PIVReader(FileNames={files}, FrameInterval={problems.JET_INTERVAL})")
        window.press("actionInjectDye")
        window.wait_for("not any(timer.isActive() for timer in button('actionInjectDye')"
                        ".defaultAction().findChildren(QtCore.QTimer))")
        left, right, bottom, top, *_ = window("reader.GetDataInformation().GetBounds()")
        places = [window.pixel(x, y, 0) for x in np.linspace(left + 1, right - 1, 12).tolist()
                  for y in np.linspace(bottom + 1, top - 1, 6).tolist()]
        window.xdotool("mousemove", *places[-1])
        window(STOPWATCH)
        for count, place in enumerate(places, 1):
            window.xdotool("mousemove", *place, "sleep", 0.15, settle=False)
            window.wait_for(f"len(taken) == {count}")
        taken = 1000 * np.array(window("taken"))
    return report.table([f"{len(taken)} places", "Median", "Slowest"],
                        [["Milliseconds", f"{np.median(taken):.0f}", f"{taken.max():.0f}"]])
