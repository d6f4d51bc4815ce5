"""The Inject Dye tool, with real clicks."""
import subprocess
import sys

import numpy as np
from pytest import approx

import meshes
from grids import image
from gui.window import SAMPLES

WITH_TOOLS = True


def points(window):
    return np.reshape(window("list(filters()[0].InjectionPoints)"), (-1, 3))


def centre_of_dye(window):
    """At the first time."""
    window.press("actionVCRFirstFrame")
    return np.mean(window("dyed()"), axis=0)


def start(window, reader):
    window.open(reader)
    window.press("actionInjectDye")


def test_clicks_on_the_jet_put_dye_within_a_cell(window, real_data):
    files = sorted(map(str, real_data.glob("jet-vki/*.dat")))
    start(window, f"PIVReader(FileNames={files}, FrameInterval=0.0005)")
    left, _, bottom, *_ = window("reader.GetDataInformation().GetBounds()")
    cell = 1 / 3
    for across, up in (2.1, 3.2), (20.4, 15.7):
        spot = np.array([left + across, bottom + up, 0])
        window.click_data(*spot)
        assert np.linalg.norm(centre_of_dye(window) - spot) < cell
        window.type_into("InjectionRadius", f"{up / 10 + 0.5}")
        window.apply()
    assert window("len(filters())") == 1


def test_clicks_on_a_mesh(window, reader_of):
    mesh = meshes.keep_cells(meshes.box(meshes.graded(40, 30), meshes.graded(20, 16), [-1, 1]),
                             lambda x, y, z: (x > 10) | (y > 10))
    start(window, reader_of(meshes.with_arrays(mesh, U=lambda x, y, z: (1.0 * (y > 10) + 0.1, 0.0,
                                                                        0.0))))
    for spot in (5, 15, 0), (25, 6, 0):
        window.click_data(*spot)
        assert centre_of_dye(window) == approx(spot, abs=0.6)


def test_click_moves_shift_click_adds_and_ctrl_click_removes(window, wake):
    first, second, third = (-15, 3, 0), (30, -20, 0), (60, 20, 0)
    start(window, wake)
    for spot in third, first:
        window.click_data(*spot)
        assert centre_of_dye(window) == approx(spot, abs=0.5)
    window.click_data(*second, holding="shift")
    window.click_data(*third, holding="shift")
    assert points(window) == approx(np.array([first, second, third]), abs=0.3)
    window.click_data(*second, holding="ctrl")
    assert points(window) == approx(np.array([first, third]), abs=0.3)
    assert centre_of_dye(window)[1] > 0 and min(y for _, y, _ in window("dyed()")) > 0

    window.click_data(*first, holding="ctrl")
    window.click_data(*third, holding="ctrl")
    assert window("dyed()") == []
    window.click_data(*second, holding="shift")
    assert points(window) == approx(np.array([second]), abs=0.3)

    for spot, holding, reason in ((0, 0, 0), None, "no fluid"), (third, "ctrl", "no injection"):
        window.click_data(*spot, holding=holding)
        assert reason in window("main.statusBar().currentMessage()")
    window.key("Escape")
    window.click_data(*first)
    assert points(window) == approx(np.array([second]), abs=0.3)


def test_a_drag_moves_the_camera_or_a_point(window, stream):
    start(window, stream)
    window.drag(window.pixel(20, 10, 0), window.pixel(10, 10, 0))
    assert window("GetActiveView().CameraFocalPoint[0]") == approx(30, abs=0.5)
    assert window("filters()[0].DyeSource") == "None"

    window.click_data(20, 10, 0)
    window.press("actionVCRLastFrame")
    window.drag(window.pixel(20, 10, 0), window.pixel(26, 5, 0))
    window.apply()
    assert centre_of_dye(window) == approx((26, 5, 0), abs=0.5)


def test_a_click_mends_the_error_of_a_point_in_a_solid(window, wake):
    start(window, wake)
    window("filters()[0].DyeSource, filters()[0].InjectionPoints = 'Points', [0, 0, 0]; Render()")
    error = window.take_error()
    assert "fluid" in error and window("shown('FCBanner')[0].text()")[:40] in error
    window.click_data(-15, 10, 0)
    assert centre_of_dye(window) == approx((-15, 10, 0), abs=0.5)
    assert window("len(shown('FCBanner')), GetDisplayProperties(reader).Visibility") == [0, 0]


def is_preview(colour):
    red, green, blue = colour
    return red > green + 25 > blue + 50


def previewed(window, x, y):
    """Whether the screen has the preview's colour within two pixels."""
    return any(map(is_preview, window(
        f"x, y = pixel_of({x}, {y}, 0); picture = screen().toImage()\n"
        "[QtGui.QColor(picture.pixel(x, y + k)).getRgb()[:3] for k in range(-2, 3)]")))


def test_hovering_previews_the_path_and_a_first_click_plays(window, reader_of):
    start(window, reader_of(image((41, 21), velocity=(2.0, 0.5, 0.0))))
    for y in 2, 9:
        window.xdotool("mousemove", *window.pixel(4, y, 0))
        assert [previewed(window, 36, at + 8) for at in (2, 9)] == [y == 2, y == 9]
    assert window("GetAnimationScene().AnimationTime, filters()[0].DyeSource") == [0, "None"]

    window("filters()[0].OutputSteps = 6; GetAnimationScene().UpdateAnimationUsingDataTimeSteps()")
    window.xdotool("click", 1)
    window.finish_playing()
    assert window("GetAnimationScene().AnimationTime == GetAnimationScene().EndTime > 0")
    assert [36, 17, 0] in window("dyed(0.9)") and not previewed(window, 36, 17)
    window.click_data(4, 2, 0)
    assert not window("main.findChild(QtCore.QTimer, 'FCPlayer').isActive()")


def test_a_shift_drag_lays_a_rake_round_a_solid(window, wake):
    start(window, wake)
    window.drag(window.pixel(0, -30, 0), window.pixel(0, 30, 0), holding="shift")
    x, y, _ = points(window).T
    # Three radii are 6.4, so there are nine gaps. The middle two points are in the cylinder.
    assert x == approx(0, abs=0.3)
    assert y == approx(np.delete(np.linspace(-30, 30, 10), [4, 5]), abs=0.4)
    window.press("actionUndo")
    assert window("filters()[0].DyeSource") == "None"


def test_a_missing_rate_is_asked_for_and_a_wrong_one_warned_of(window, tmp_path):
    for path in sorted((SAMPLES / "wake_piv").glob("*.txt"))[:6]:
        (tmp_path / path.name).write_text(path.read_text().split("\n", 2)[2])
    window(f"reader = PIVReader(FileNames={sorted(map(str, tmp_path.iterdir()))})\n"
           "Show(reader); ResetCamera()")
    [warning] = window.take_messages()
    assert "state no times" in warning
    window("tracer = smtrace.start_trace()")
    for typed, key in ("3,2", "Escape"), ("32", "Return"):
        window.press("actionInjectDye", settle=False)
        window.answer_dialog("FCRateDialog")
        window.xdotool("type", typed)
        window.key("Return")
        if key == "Escape":
            window.key(key)
            assert window("len(filters()), reader.FrameInterval,"
                          " button('actionInjectDye').isChecked()") == [0, 0, False]
    assert window("reader.FrameInterval") == 1 / 32
    assert "looks too small" in window.take_messages()[0]
    assert window("label = shown('FCBanner')[0]\n"
                  "'nothing is wrong' in label.text() and"
                  " label.height() >= label.heightForWidth(label.width()) > 40")
    assert ".FrameInterval = 0.03125" in window("smtrace.stop_trace()")
    window.press("actionUndo")
    assert window("len(GetSources()), reader.FrameInterval") == [1, 0]
    assert all("state no times" in text for text in window.take_messages())


def test_each_click_is_one_step_of_undo(window, stream):
    start(window, stream)
    window.click_data(10, 5, 0)
    window.click_data(10, 15, 0, holding="shift")
    window.press("actionVCRFirstFrame")
    window.toggle("SeparateDyes")
    window.apply()
    look = "display().ColorArrayName[1], display().MapScalars, colour_bars()"
    assert window(look) == ["DyeOverlay", 0, []]

    window.press("actionUndo")
    assert window(look) == ["Dye", 1, ["Dye"]]
    window.press("actionUndo")
    assert centre_of_dye(window) == approx((10, 5, 0), abs=0.5)
    for _ in range(2):
        window.press("actionUndo")
    assert window("len(GetSources()), GetDisplayProperties(reader).Visibility") == [1, 1]

    for _ in range(4):
        window.press("actionRedo")
    # From 5.12 on, ParaView's colour editor asks for the range before Redo has updated the filter.
    assert all("determine array range" in text for text in window.take_messages())
    assert centre_of_dye(window) == approx((10, 10, 0), abs=0.5)
    assert window(look) == ["DyeOverlay", 0, []]
    window.choose("Mode", "Residence Time")
    window.apply()
    assert window(look) == ["ResidenceTime", 1, ["ResidenceTime"]]


def test_clicks_on_a_volume_and_its_slices_inject_inside_it(window, pipe):
    start(window, pipe)
    window("GetActiveCamera().Azimuth(25); Render()")
    window.click_data(16, 19, 10)
    assert "no fluid" in window("main.statusBar().currentMessage()")
    # The flow is alike along the line of sight, so the middle of that is taken.
    window.click_data(8, 12, 10)
    assert centre_of_dye(window) == approx((8, 12, 10), abs=0.7)

    window("GetDisplayProperties().SetRepresentationType('Slice')\n"
           "GetDisplayProperties().Slice = 7; Render()")
    window.click_data(8, 12, 7)
    assert centre_of_dye(window) == approx((8, 12, 7), abs=0.5)

    window("cut = Slice(filters()[0]); cut.SliceType.Normal = [0, 1, 1]; Show(cut); Render()")
    window.click_data(20, 8, 12)
    assert centre_of_dye(window) == approx((20, 8, 12), abs=0.5)
    assert window("len(filters())") == 1


def test_trace_and_saved_state_give_the_same_field(window, wake, tmp_path):
    window("tracer = smtrace.start_trace()")
    window(f"reader = {wake}; Show(reader); ResetCamera(); Render()")
    window.press("actionInjectDye")
    window.click_data(-15, 1, 0)
    window.click_data(-15, 9, 0, holding="shift")
    window.toggle("SeparateDyes")
    window.apply()
    trace = window("smtrace.stop_trace()")
    window("GetAnimationScene().AnimationTime = filters()[0].TimestepValues[10]")
    window(f"SaveState({str(tmp_path / 'state.pvsm')!r})")
    seen = np.array(window("values('Dye_1')"))
    assert seen.sum() > 50

    read = """
import numpy
transport = FindSource("FCTransport1")
transport.UpdatePipeline(transport.TimestepValues[10])
numpy.save("field", servermanager.Fetch(transport).GetPointData().GetArray("Dye_1"))
assert GetDisplayProperties(transport, GetRenderViews()[0]).MapScalars == 0"""
    for script in trace, "from paraview.simple import *\nLoadState('state.pvsm')":
        subprocess.run([sys.executable, "-c", script + read], env=window.environment,
                       cwd=tmp_path, check=True)
        assert np.load(tmp_path / "field.npy") == approx(seen, abs=1e-12)
        (tmp_path / "field.npy").unlink()
