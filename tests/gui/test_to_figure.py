"""From File > Open to a saved figure, with every click counted."""
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from examples.pictures import is_coloured, pixels
from grids import Store, coordinates, image
from gui.window import paraview

WITH_TOOLS = True

# From the first picture on, each has something to show.
WATCH = """
drawn = []
GetActiveView().SMProxy.AddObserver('EndEvent', lambda view, _: drawn.append(any(
    one.Visibility and one.GetProperty('Input') and one.GetRepresentedDataInformation()
    .GetNumberOfCells() for one in GetActiveView().Representations
    if one.GetProperty('ColorArrayName'))))"""


class NewUser:
    def __init__(self, window):
        self.window, self.clicks, self.numbers = window, 0, 0

    def click(self, place, times=1, settle=True):
        self.clicks += times
        self.window.xdotool("mousemove", *place, "click", "--repeat", times, "--delay", 40, 1,
                            settle=settle)

    def press(self, widget, settle=True):
        self.click(self.window(f"centre({widget})"), settle=settle)

    def open_the_files(self):
        """The toolbar's first button is File > Open."""
        self.window(WATCH)
        self.press("button('actionOpenData')", settle=False)
        self.window.answer_dialog("FileOpenDialog")
        self.click(self.window(
            "files = shown('FileOpenDialog/Files')[0]\n"
            "row = files.visualRect(files.model().index(0, 0))\n"
            "place = files.viewport().mapToGlobal(row.center()); place.x(), place.y()"), 2, False)
        self.window.wait_for("GetSources() or shown('pqSelectReaderDialog')")
        if not self.window("len(GetSources())"):
            self.window.answer_dialog("pqSelectReaderDialog")
            self.press("shown('pqSelectReaderDialog/okButton')[0]")
        self.window.focus()

    def inject(self, rate, point):
        self.press("button('actionInjectDye')", settle=False)
        self.window.answer_dialog("FCRateDialog")
        self.numbers += 1
        self.window.xdotool("type", rate)
        self.window.key("Return")
        self.window.focus()
        self.click(self.window.pixel(*point))
        self.window.wait_for("GetAnimationScene().AnimationTime > 0")

    def save_movie(self):
        """Gives its frames."""
        self.press("button('actionMakeFigure')")
        self.window.wait_for("shown('SaveMovie')")
        self.press("shown('SaveMovie')[0]")
        self.window.wait_for("shown('Outcome')[0].text().startswith('Saved')")
        assert self.window.take_messages() == []
        drawn = self.window("drawn")
        assert all(drawn[drawn.index(True):]) and self.clicks <= 8 and self.numbers == 1
        movie = Path(self.window.environment["HOME"], "dye.mp4")
        subprocess.run(["ffmpeg", "-v", "error", "-i", movie, "-compression_level", "0",
                        movie.with_name("%03d.png")], check=True)
        return sorted(movie.parent.glob("???.png"))


@pytest.fixture
def user_in(plugin, tmp_path_factory):
    if not (plugin.parents[1] / "FCTransportTools").exists():
        pytest.skip("The Qt plugin was not built")
    home = tmp_path_factory.mktemp("home")
    return lambda folder: paraview(plugin.parents[1], home, folder=folder)


def test_the_measured_jet_in_eight_clicks(user_in, real_data):
    with user_in(real_data / "jet-vki") as window:
        user = NewUser(window)
        user.open_the_files()
        user.inject(2000, (1, 11, 0))
        frames = user.save_movie()
        assert window("filters()[0].Input.FrameInterval") == 0.0005
        assert window("FindSource('Scale label').Text") == "5 mm"
        assert window("FindSource('Title').Scale, FindSource('Title').Format[-3:]") == [1e3, " ms"]
    assert len(frames) == 100
    first, last = (is_coloured(pixels(frames[k]))[44:545] for k in (0, -1))
    # A dot at the foot of the jet, and then dye up it and far along the wall.
    assert first[:430].sum() == 0 and 300 < first[430:, :120].sum() == first.sum()
    assert last[:, :250].any(axis=1).mean() > 0.9 and last[:, 600:].any()


def test_a_vessel_in_eight_clicks(user_in, tmp_path):
    """A quarter of a ring of radius 20, in which the blood turns by 1 radian a second."""
    x, y, z = coordinates((29, 29, 13), origin=(0, 0, -6))
    inside = np.hypot(np.hypot(x, y) - 20, z) < 5.2
    vessel = image(x.shape, origin=(0, 0, -6), velocity=(-y * inside, x * inside, 0.0),
                   lumen=inside)
    store = Store(None, tmp_path)
    for _ in range(5):
        store.write(vessel)
    with user_in(tmp_path) as window:
        user = NewUser(window)
        user.open_the_files()
        user.inject(4, (20 * np.cos(0.2), 20 * np.sin(0.2), 0))
        frames = user.save_movie()
        assert window("filters()[0].TimeScale") == 0.25
        assert window("filters()[0].InjectionPoints") == approx([19.6, 4, 0], abs=0.7)
    assert len(frames) == 5
    picture = pixels(frames[-1])[44:-92]
    rows, columns = np.nonzero(is_coloured(picture))
    size = len(picture)
    angles = np.arctan2(size - rows, columns - (picture.shape[1] - size) / 2)
    assert [angles.min(), angles.max()] == approx([0.2 - 0.1, 0.2 + 1 + 0.1], abs=0.1)
    # The wall shows where there is no dye.
    assert 180 < picture[round(size * 8.3 / 28), round(picture.shape[1] / 2 - 0.45 * size), 0] < 250


def test_a_figure_survives_undo_a_state_and_a_trace(window, wake, tmp_path):
    window("tracer = smtrace.start_trace()")
    window(f"reader = {wake}; Show(reader); ResetCamera(); Render()\n"
           "GetAnimationScene().UpdateAnimationUsingDataTimeSteps()")
    window.press("actionInjectDye")
    window.drag(window.pixel(-15, -10, 0), window.pixel(-15, 10, 0), holding="shift")
    window.finish_playing()
    window.choose("Report/Flow", "Vorticity")
    window.press("Report/Markers")
    look = ("view = GetActiveView(); sorted(name for name, _ in GetSources()),"
            " view.UseColorPaletteForBackground, colour_bars(), colour_at(50, 37.5, 0)")
    before = window(look)
    window.press("actionMakeFigure")
    after = window(look)
    assert after[1:] == [0, ["", "Dye concentration"], [255] * 3] != before[1:]
    window.press("actionUndo")
    assert window(look) == before
    window.press("actionRedo")
    assert window(look) == after

    window(f"shown('Folder')[0].setText({str(tmp_path)!r})\n"
           "shown('FCFigureDialog/Resolution')[0].setValue(100)")
    window.press("FCFigureDialog/time_unit")
    window.xdotool("windowfocus", window("int(shown('FCFigureDialog')[0].winId())"), "type", "s")
    window.key("Return")
    window.press("SaveStill")
    window.choose("FCFigureDialog/Array", "Residence time")
    assert window("colour_bars()") == ["", "Residence time (s)"]
    window.press("SaveStrip")
    trace = window("smtrace.stop_trace()")
    window(f"SaveState({str(tmp_path / 'state.pvsm')!r})")
    names = "dye.png", "residence_time_strip.png"
    seen = {name: pixels(tmp_path / name) for name in names}
    assert all(is_coloured(picture).mean() > 0.03 for picture in seen.values())

    from_state = ("from paraview.simple import *\nimport fcfigures\nLoadState('state.pvsm')\n"
                  f"fcfigures.save_strip({names[1]!r}, dpi=100, view=GetRenderViews()[0])")
    for script, made in (trace, names), (from_state, names[1:]):
        for name in made:
            (tmp_path / name).unlink()
        subprocess.run([sys.executable, "-c", script], env=window.environment, cwd=tmp_path,
                       check=True)
        for name in made:
            assert np.abs(pixels(tmp_path / name) - seen[name]).mean() < 1, name

    # The words follow the colours.
    window("ColorBy(display(), ('POINTS', 'Dye'))")
    window.settle()
    assert window("FindSource('Title').Format").startswith("Dye,")
