"""The real ParaView window under Xvfb, with real mouse and key input from xdotool."""
import contextlib
import json
import os
import select
import subprocess
import time
from pathlib import Path

from gui.screen import xvfb

PATIENCE = int(os.environ.get("FC_PATIENCE", 120))  # seconds after which the window counts as hung
PANEL = "PropertiesFrame"
SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"


class Window:
    def __init__(self, environment, requests, answers, process):
        self.environment, self.requests, self.answers = environment, requests, answers
        self.process = process

    def __call__(self, code):
        """Runs Python inside the window, with the names of paraview.simple and agent.py."""
        print(json.dumps(code), file=self.requests, flush=True)
        assert select.select([self.answers], [], [], PATIENCE)[0], f"No answer to {code}"
        line = self.answers.readline()
        assert line, f"ParaView died at {code}"
        answer = json.loads(line)
        assert "failure" not in answer, answer["failure"]
        return answer["value"]

    def wait_for(self, condition):
        end = time.monotonic() + PATIENCE
        while not self(f"bool({condition})"):
            assert time.monotonic() < end, f"Never true: {condition}"
            time.sleep(0.05)

    def settle(self):
        """Lets the window take its input, and run the short timers that it renders on."""
        for _ in range(3):
            self("QtGui.QGuiApplication.sync()")
            time.sleep(0.03)

    def xdotool(self, *words, settle=True):
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)
        if settle:
            self.settle()

    def focus(self):
        """There is no window manager to give the keyboard back after a pop-up."""
        self.xdotool("windowfocus", self("int(main.winId())"))

    def key(self, *keys):
        self.xdotool("key", *keys)

    def click(self, place, holding=None, settle=True):
        down, up = (["keydown", holding], ["keyup", holding]) if holding else ([], [])
        self.xdotool("mousemove", *place, *down, "click", 1, *up, settle=settle)

    def pixel(self, *point):
        return self(f"pixel_of(*{point})")

    def click_data(self, *point, holding=None):
        """It stops the playing that Inject Dye starts, which would slow all that follows."""
        self.click(self.pixel(*point), holding, settle=False)
        # The first request fetches the click, which the second may still overtake.
        for _ in range(3):
            self("QtGui.QGuiApplication.sync()\n"
                 "for timer in main.findChildren(QtCore.QTimer, 'FCPlayer'):\n"
                 "    timer.stop()")
        self.settle()

    def press(self, name, settle=True):
        """Clicks a toolbar's action, or a widget."""
        widget = f"button({name!r})" if name.startswith("action") else f"shown({name!r})[0]"
        self.click(self(f"centre({widget})"), settle=settle)

    def apply(self):
        self.press("propertiesPanel/Accept")

    def type_into(self, field, text):
        line = f"shown('{PANEL}/{field}')[0].findChild(QtWidgets.QLineEdit)"
        self.click(self(f"centre({line})"))
        self.xdotool("key", "ctrl+a", "type", "--", text)

    def toggle(self, field):
        self.click(self(f"centre(shown('{PANEL}/{field}')[0].findChild(QtWidgets.QCheckBox))"))

    def fields(self):
        """The names of the filter's fields that the panel shows, from the top."""
        return self(f"panel = shown('{PANEL}/ProxyPanel')[0]\n"
                    "[field.objectName() for field in sorted(panel.findChildren(QtWidgets.QFrame),"
                    " key=QtWidgets.QWidget.y) if field.parent() is panel and field.isVisible()"
                    " and field.inherits('pqPropertyWidget')]")

    def drag(self, start, end, holding=None):
        middle = [(a + b) // 2 for a, b in zip(start, end)]
        down, up = (["keydown", holding], ["keyup", holding]) if holding else ([], [])
        self.xdotool("mousemove", *start, *down, "mousedown", 1)
        self.xdotool("mousemove", *middle)
        self.xdotool("mousemove", *end, "mouseup", 1, *up)

    def choose(self, field, text):
        """Picks from a list in the panel, or from one that is given by its path."""
        self(f"box = shown({field if '/' in field else f'{PANEL}/{field}'!r})[0]\n"
             "box = box.findChild(QtWidgets.QComboBox) or box")
        self.click(self("centre(box)"))
        self.key("Home", *["Down"] * self(f"box.findText({text!r})"), "Return")
        assert self("box.currentText()") == text
        self.focus()

    def add_filter(self, label):
        """Through the quick launcher, which lists what the Filters menu does."""
        self.xdotool("key", "ctrl+space", settle=False)
        self.wait_for("application.activeModalWidget()")
        self.xdotool("windowfocus", self("int(application.activeModalWidget().winId())"))
        self.xdotool("type", label)
        self.key("Return")
        self.wait_for("not application.activeModalWidget()")
        self.focus()

    def add_filter_applied_first(self, label, add_input):
        """Apply goes through the panels in the order of their sources' addresses. This adds inputs,
        which `add_input` must leave in `upstream`, and filters, until a filter precedes an input.
        It keeps those two, with the filter in `added`."""
        self("inputs, consumers = {}, {}")
        for _ in range(20):
            add_input()
            self("inputs[newest_address()] = upstream\nSetActiveSource(upstream)")
            self.add_filter(label)
            self("consumers[newest_address()] = GetActiveSource()")
            if self("min(consumers) < max(inputs)"):
                break
        self("assert min(consumers) < max(inputs)\n"
             "upstream, added = inputs.pop(max(inputs)), consumers.pop(min(consumers))\n"
             "added.Input = upstream\n"
             "for spare in *consumers.values(), *inputs.values():\n"
             "    Delete(spare)\n"
             "SetActiveSource(added)")
        self.settle()

    def finish_playing(self):
        """What a click of Inject Dye has started."""
        self.wait_for("not main.findChild(QtCore.QTimer, 'FCPlayer').isActive()")
        self.settle()

    def answer_dialog(self, name):
        """Waits for a modal dialog, and gives it the keyboard. What opens it must not settle, or
        the dialog may open within that request, which would then never be answered."""
        self.wait_for(f"getattr(application.activeModalWidget(), 'objectName', str)() == {name!r}")
        self.xdotool("windowfocus", self("int(application.activeModalWidget().winId())"))

    def play(self):
        self.press("actionVCRPlay")
        self.wait_for("GetAnimationScene().AnimationTime == GetAnimationScene().EndTime")
        self.settle()

    def open(self, reader):
        """Shows the data that a line of Python reads, as ParaView does after File > Open."""
        self(f"reader = {reader}\nShow(reader)\n"
             "GetAnimationScene().UpdateAnimationUsingDataTimeSteps()\n"
             "flat = reader.GetDataInformation().GetExtent()[5] == 0\n"
             "GetActiveView().InteractionMode = '2D' if flat else '3D'\nResetCamera()\nRender()")
        self.settle()

    def reset(self):
        self("for tool in main.findChildren(QtCore.QObject, 'actionInjectDye'):\n"
             "    tool.setChecked(False)\n"
             "for dialog in shown('FCFigureDialog'):\n"
             "    dialog.close()\n"
             "shown('propertiesPanel/AdvancedButton')[0].setChecked(False)\n"
             "ResetSession()\n"
             "GetActiveViewOrCreate('RenderView') and None")
        self.settle()
        self.focus()

    def take_messages(self):
        """The errors and warnings that have come to Output Messages, which is then closed."""
        if self("[dock.hide() for dock in shown('outputWidgetDock')]"):
            # The view is drawn again where the messages were.
            self.settle()
        return self("taken = said[:]; said.clear(); taken")

    def take_error(self):
        """The one message. From 5.12 on, ParaView adds that the empty result has no range."""
        errors = [text for text in self.take_messages() if "determine array range" not in text]
        assert len(errors) == 1, errors
        return errors[0]

    def screenshot(self, path):
        self(f"screen().save({str(path)!r})")


@contextlib.contextmanager
def paraview(plugins, home, *arguments, folder=None):
    """Starts ParaView in `folder`, with the plugins under another, and with nobody's settings."""
    (their_in, our_out), (our_in, their_out) = os.pipe(), os.pipe()
    with xvfb() as display, open(our_out, "w") as requests, open(our_in) as answers:
        environment = {**os.environ, "DISPLAY": display, "PV_PLUGIN_PATH": str(plugins),
                       "HOME": str(home), "XDG_CONFIG_HOME": str(home), "LP_NUM_THREADS": "1",
                       "XDG_RUNTIME_DIR": str(home), "FC_AGENT_PIPES": f"{their_in} {their_out}"}
        script = Path(__file__).with_name("agent.py")
        process = subprocess.Popen(["paraview", "--dr", f"--script={script}", *arguments],
                                   env=environment, pass_fds=[their_in, their_out], cwd=folder)
        os.close(their_in)
        os.close(their_out)
        try:
            window = Window(environment, requests, answers, process)
            window("main.setGeometry(application.primaryScreen().geometry())\n"
                   "main.resizeDocks(shown('pipelineBrowserDock') + shown('propertiesDock'),"
                   " [130, 700], QtCore.Qt.Orientation.Vertical)")
            window.focus()
            yield window
        finally:
            process.kill()
            process.wait()
