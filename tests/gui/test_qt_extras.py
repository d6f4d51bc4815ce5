"""What the Qt build adds besides the tool: lists for the boundaries, help, and cancelling."""
from pytest import approx

WITH_TOOLS = True


def test_boundaries_are_chosen_from_lists(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.press("propertiesPanel/AdvancedButton")
    window.choose("Face0", "Periodic")
    window.choose("Face1", "Periodic")
    window.choose("Face3", "Wall")
    window.apply()
    assert window("filters()[0].Boundaries") == [
        "Periodic", "Periodic", "Automatic", "Wall", "Automatic", "Automatic"]


def test_the_help_button_opens_the_filters_page(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.press("propertiesPanel/Help")
    window("pages = lambda: [page for top in application.topLevelWidgets() if top.isVisible()"
           " for page in top.findChildren(QtWidgets.QTextBrowser) if page.isVisible()]")
    window.wait_for("pages()")
    text = window("pages()[0].toPlainText()")
    window("pages()[0].window().close()")
    assert "Injection Radius" in text and "length squared per physical time" in text


def test_a_long_run_says_so_and_can_be_cancelled(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window("SetProperties(filters()[0], Mode='Residence Time', Duration=4e5)")
    window.apply()
    window("told = []; main.statusBar().messageChanged.connect(told.append) and None")
    # The window is busy, so the keys are down before it starts.
    window.xdotool("keydown", "ctrl+shift")
    window.press("actionVCRLastFrame")
    window.xdotool("keyup", "ctrl+shift")
    assert any("left. Hold Ctrl+Shift to cancel" in text for text in window("told"))
    assert "Cancelled" in window("main.statusBar().currentMessage()")
    assert window("result().GetNumberOfPoints()") == 0
    assert all("roughly" in warning for warning in window.take_messages())

    window("GetAnimationScene().AnimationTime = 10")
    age = window("values('ResidenceTime')")
    assert max(age) == approx(10)
    window("fresh = FCTransport(Input=reader, Mode='Residence Time', Duration=4e5)\n"
           "fresh.UpdatePipeline(10)")
    assert age == approx(window("vtk_to_numpy(servermanager.Fetch(fresh).GetPointData()"
                                ".GetArray('ResidenceTime'))"), abs=1e-9)
