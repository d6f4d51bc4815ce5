"""What the Qt build adds besides the tool: the panel's parts, help, and cancelling."""
import json
import time
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from gui.window import PATIENCE, paraview

WITH_TOOLS = True


def test_boundaries_are_chosen_from_lists(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.choose("Face0", "Periodic")
    window.choose("Face1", "Periodic")
    window.choose("Face3", "Wall")
    window.apply()
    assert window("filters()[0].Boundaries") == [
        "Periodic", "Periodic", "Automatic", "Wall", "Automatic", "Automatic"]


def test_the_help_button_opens_the_filters_page(window, stream):
    if window("binding") == "PyQt6":
        pytest.skip("ParaView makes no help pages for plugins with Qt 6")
    window.open(stream)
    window.add_filter("FC Transport")
    window.press("propertiesPanel/Help")
    window("pages = lambda: [page for top in application.topLevelWidgets() if top.isVisible()"
           " for page in top.findChildren(QtWidgets.QTextBrowser) if page.isVisible()]")
    window.wait_for("pages()")
    text = window("pages()[0].toPlainText()")
    window("pages()[0].window().close()")
    assert "Injection Radius" in text and "length squared per physical time" in text


def add_long_run(window, reader):
    """On the grid, as particles would be through the box at once."""
    window.open(reader)
    window.add_filter("FC Transport")
    window("filters()[0].Mode, filters()[0].Duration = 'Residence Time', 4e5")
    window("filters()[0].Scheme = 'Bounded'")
    window.apply()


def press_and_cancel(window, button, how, awaited=""):
    """The window answers nothing while it is busy, so it leaves
    the place of its Cancel button in a file, once the progress bar ends as `awaited`."""
    note = Path(window.environment["HOME"], "cancel")
    note.unlink(missing_ok=True)
    window(f"""
progress = servermanager.ActiveConnection.Session.GetProgressHandler()
def hear(*_):
    if progress.GetLastProgressText().endswith({awaited!r}) and shown('FCCancel'):
        progress.RemoveObserver(hearing)
        Path({str(note)!r} + '~').write_text(json.dumps(centre(shown('FCCancel')[0])))
        Path({str(note)!r} + '~').rename({str(note)!r})
hearing = progress.AddObserver('ProgressEvent', hear)""")
    window.press(button, settle=False)
    end = time.monotonic() + PATIENCE
    while not note.exists():
        assert time.monotonic() < end, "No Cancel button came"
        time.sleep(0.05)
    # Other input must do nothing meanwhile.
    window.xdotool("key", "ctrl+z", "mousemove", 25, 40, "click", 1, settle=False)
    if how == "Escape":
        window.key(how)
    else:
        window.click(json.loads(note.read_text()))
    window.wait_for("not shown('FCCancel')")
    assert all("roughly" in warning for warning in window.take_messages())
    assert window("len(filters()) == 1 and not application.activeModalWidget()")


def test_region_metrics_can_be_cancelled_and_run_again(window, stream):
    add_long_run(window, stream)
    window.add_filter("FC Region Metrics")
    press_and_cancel(window, "propertiesPanel/Accept", "Escape")
    rows = "filters('FCRegionMetrics')[0].GetDataInformation().GetNumberOfRows()"
    assert window(rows) == 0
    window("filters()[0].Duration = 5; Render()")
    assert window(rows) == 101


@pytest.mark.parametrize("how", ["Escape", "the button"])
def test_a_cancelled_run_shows_how_far_it_has_come_and_goes_on_from_there(window, stream, how):
    add_long_run(window, stream)
    window("import sys; sys.path.append(os.environ['FC_BUILD'] + '/lib/python3/dist-packages')\n"
           "from fctransport.vtkFCTransportFilters import vtkFCTransport\n"
           "steps = lambda: vtkFCTransport.GetStepsTaken(filters()[0].GetClientSideObject())")
    press_and_cancel(window, "actionVCRLastFrame", how, " left")
    reached, steps = window("GetAnimationScene().AnimationTime, steps()")
    # A step lasts 0.5, and no step has been taken twice.
    assert 100 < reached < 4e5 and steps == approx(2 * reached, abs=3)
    assert window("values('ResidenceTime')[:41]") == approx(range(41), abs=1e-3)
    window(f"GetAnimationScene().AnimationTime = {reached + 10}")
    assert window("steps()") == approx(steps + 20, abs=3)


def test_the_first_apply_runs_once(window, wake):
    window.open(wake)
    window("GetAnimationScene().AnimationTime = 0.5")
    window.add_filter("FC Transport")
    window("runs = []\nfilters()[0].GetClientSideObject().AddObserver('EndEvent',"
           " lambda *_: runs.append(result().GetNumberOfPoints()))")
    window.type_into("Diffusivity", "0.1")
    window.apply()
    assert [points for points in window("runs") if points] == [144 * 72]
    assert window("GetDisplayProperties(FindSource('Flow')).Visibility")


def edit_upstream(window, field, text):
    """Without Apply."""
    window("SetActiveSource(upstream)")
    window.settle()
    window.type_into(field, text)
    window("SetActiveSource(added)")
    window.settle()


def test_the_first_apply_runs_once_with_the_edits_of_the_input(window, stream):
    window.open(stream)
    window.add_filter_applied_first("FC Transport", lambda: window(
        "upstream = TemporalShiftScale(Input=reader); upstream.UpdatePipeline()"))
    edit_upstream(window, "Scale", "3")
    window("scales = []\nadded.GetClientSideObject().AddObserver('EndEvent',"
           " lambda *_: scales.append(upstream.Scale)) and None")
    window.apply()
    assert window("scales") == [3]


def test_new_region_metrics_run_once_with_the_edits_of_the_filter(window, stream):
    window.open(stream)
    window.add_filter_applied_first("FC Region Metrics", lambda: window(
        "upstream = FCTransport(Input=reader, OutputSteps=4); upstream.UpdatePipeline()"))
    edit_upstream(window, "Duration", "8")
    window("tracer = smtrace.start_trace()\ndurations = []\n"
           "added.GetClientSideObject().AddObserver('EndEvent',"
           " lambda *_: durations.append(upstream.Duration)) and None")
    window.apply()
    assert window("smtrace.stop_trace()").count(".Duration = 8") == 1
    assert window("durations") == [8]
    window.press("actionUndo")
    assert window("upstream.Duration") == 0


def test_the_panel_has_the_report_and_the_choices_and_fits(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.type_into("InjectionRadius", "0")
    window.apply()
    assert "Nodes: 861 fluid of 861" in window("shown('Report/Text')[0].toPlainText()")
    assert window("[(box.currentText(), box.itemIcon(box.currentIndex()).isNull()) for name in"
                  " ('Velocity', 'FluidMask') for box in shown(name + '/ComboBox')]") == [
        ["Auto: velocity", True], ["Auto: none", True]]
    # Three times through a box of 40 at speed 1, and two cells.
    assert window("[shown(name + '/Chosen')[0].text() for name in ('Duration', 'InjectionRadius')]"
                  ) == [" uses 120", " uses 2"]
    for _ in range(2):
        assert window("shown('propertiesDock')[0].width()") < 310
        assert window("shown('propertiesPanel/scrollArea')[0].horizontalScrollBar().maximum()") == 0
        window.press("propertiesPanel/AdvancedButton")


def test_one_control_marks_walls_and_openings_and_another_picks_the_flow(window, wake):
    window.open(wake)
    window.add_filter("FC Transport")
    window.apply()
    places = "[colour_at(*place, 0) for place in ((-23.5, 10.5), (119.5, 10.5), (-6.5, 0.5))]"
    plain = approx(np.array(window(places)), abs=5)
    window.press("Report/Markers")
    assert window(places) == approx(np.array([[0, 158, 115], [214, 94, 0], [38, 38, 38]]), abs=2)
    assert window("GetColorTransferFunction('NodeMarker').Annotations")[1::2] == [
        "Wall", "Inlet", "Outlet", "Filled"]
    assert window("colour_bars()") == ["", "Dye"]
    window.press("actionUndo")
    assert window(places) == plain and window("colour_bars()") == ["Dye"]
    assert not window("shown('Report/Markers')[0].isChecked()")
    for shown in True, False:
        window.press("Report/Markers")
        assert (window(places) == plain) != shown

    assert window("colour_at(0, 0, 0)") == [153] * 3 and max(window("colour_at(60, 30, 0)")) < 230
    window.choose("Report/Flow", "Vorticity")
    assert min(window("colour_at(60, 30, 0)")) > 245
    window.press("actionUndo")
    assert window("shown('Report/Flow')[0].currentText()") == "Speed"
    assert max(window("colour_at(60, 30, 0)")) < 230


def test_one_button_shows_residence_time_and_says_where_it_starts(window, stream):
    window.open(stream)
    window.press("actionResidenceTime")
    assert window("values('ResidenceTime')[:41]") == approx(list(range(41)), abs=0.05)
    assert window("colour_bars()") == ["ResidenceTime"]
    sides = "x min inflow, x max outflow, y min wall, y max wall. If one is"
    assert sides in window("shown('FCBanner')[0].text()")
    for width in 170, 85:
        window.press("actionMakeFigure")
        assert sides in window("shown('Outcome')[0].text()")
        assert window("shown('FCFigureDialog/Width')[0].value()") == width
        window(f"shown('FCFigureDialog/Width')[0].setValue({255 - width})")
        window.press("FCFigureDialog/Close")


def test_a_click_after_a_long_run_starts_over(window, stream):
    window.open(stream)
    window.press("actionInjectDye")
    window("filters()[0].Duration = 6e4; GetAnimationScene().UpdateAnimationUsingDataTimeSteps()")
    window.press("actionVCRLastFrame")
    window.click_data(10, 10, 0)
    assert window("GetAnimationScene().AnimationTime") < 1e4


def test_the_window_closes_cleanly(plugin, tmp_path, stream):
    with paraview(plugin.parents[1], tmp_path) as window:
        window.open(stream)
        window.press("actionInjectDye")
        window.click_data(10, 10, 0)
        window.press("actionMakeFigure")
        window("QtCore.QTimer.singleShot(0, application.quit)")
        assert window.process.wait(PATIENCE) == 0
