"""What a user sees after adding the filter, with no Qt plugin and no other setting."""
import numpy as np
from pytest import approx

from gui.window import SAMPLES

WHITE = [255, 255, 255]


def add_transport(window, reader):
    window.open(reader)
    window.add_filter("FC Transport")
    window.apply()


def is_ink(colour):
    red, _, blue = colour
    return red < 100 and blue > red + 50


def test_apply_and_play_show_dye_on_a_fixed_range_with_blank_solids(window, wake):
    add_transport(window, wake)
    window("ranges = set()\nview = GetActiveView()\n"
           "view.SMProxy.AddObserver('EndEvent', lambda *_: ranges.add(colour_range()))")
    window.play()
    assert window("list(ranges)") == [[0, 1]]
    assert window("colour_bars()") == ["Dye"]

    needle = window("filters()[0].InjectionPoints")
    dyed = max(window("dyed(0.8)"))
    assert dyed[0] > needle[0] + 10
    assert is_ink(window(f"colour_at(*{dyed})"))
    assert window("colour_at(100, 30, 0)") == WHITE
    assert window("colour_at(0, 0, 0)") == window("colour_at(0, 45, 0)") != WHITE


def test_run_gui_opens_with_the_sample_ready_to_play(window):
    window(f"os.environ['FC_SAMPLES'] = {str(SAMPLES)!r}\n"
           f"exec(open({str(SAMPLES / 'examples/open_sample.py')!r}).read(), {{}})")
    window.settle()
    assert window("len(GetAnimationScene().TimeKeeper.TimestepValues)") == 3 * 32
    for red, green, blue in window("colour_at(118, 34, 0), colour_at(-22, -34, 0)"):
        assert 190 < red == green == blue < 240


def test_colours_follow_the_mode_and_the_length_of_the_run(window, stream):
    add_transport(window, stream)
    window.choose("Mode", "Residence Time")
    window.type_into("Duration", "30")
    window.type_into("TimeScale", "2")
    window.apply()
    assert window("display().ColorArrayName[1]") == "ResidenceTime"
    assert window("colour_bars()") == ["ResidenceTime"]
    assert window("colour_range()") == approx([0, 60])

    window("ColorBy(display(), ('POINTS', 'ResidenceTime'))")
    assert window("colour_range()") == approx([0, 60])

    window("display().LookupTable.RescaleTransferFunction(0, 25)")
    window.type_into("Duration", "40")
    window.apply()
    assert window("colour_range()") == approx([0, 25])


def test_pathlines_and_exit_time_from_the_panel(window, stream):
    add_transport(window, stream)
    window.choose("Scheme", "Pathlines")
    window.toggle("ComputeExitTime")
    window.apply()
    window("ColorBy(display(), ('POINTS', 'ExitTime'))")
    assert window("colour_range()") == approx([0, 40], abs=1e-3)

    window.toggle("ComputeExitTime")
    window.apply()
    assert window("display().ColorArrayName[1]") == "Dye"


def test_a_volume_and_its_slice_show_the_dye_inside_the_pipe(window, pipe):
    window.open(pipe)
    background = window("colour_at(24, 15, 10)")
    window.add_filter("FC Transport")
    window("filters()[0].InjectionPoints = [4, 10, 10]")
    window.apply()
    window.press("actionVCRLastFrame")
    assert window("display().Representation") == "Volume"
    assert is_ink(window("colour_at(24, 10, 10)"))
    assert window("colour_at(16, 19.5, 10)") == background
    assert min(np.subtract(window("colour_at(24, 15, 10)"), background)) > 5

    window("cut = Slice(filters()[0]); cut.SliceType.Normal = [0, 0, 1]\n"
           "Show(cut); Hide(filters()[0]); HideInteractiveWidgets(cut.SliceType); Render()")
    window.settle()
    assert is_ink(window("colour_at(24, 10, 10)"))
    assert min(window("colour_at(24, 15, 10)")) > 180  # white, under ParaView's lights
    assert window("colour_at(16, 19, 10)") == background


def test_the_window_survives_errors_and_recovers(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    for _ in range(2):
        window.type_into("Diffusivity", "-1")
        window.apply()
        error = window.take_error()
        assert "Diffusivity" in error
        assert window("result().GetNumberOfPoints()") == 0
        assert window("filters()[0].Report").startswith("Diffusivity is -1. Set it to")
        assert window("GetDisplayProperties(reader).Visibility") == 1
        assert window("colour_at(20, 10, 0)") != window("colour_at(20, 22, 0)")
        window.focus()
        window.type_into("Diffusivity", "0")
        window.apply()
        window.press("actionVCRLastFrame")
        _, y, _ = window("filters()[0].InjectionPoints")
        assert is_ink(window(f"colour_at(30, {y}, 0)"))
        assert window("GetDisplayProperties(reader).Visibility") == 0
        assert window("filters()[0].Report").startswith('Velocity: "velocity", found')


def test_a_bad_setting_is_reported_once_if_the_reader_is_applied_after_it(window, stream):
    window.add_filter_applied_first("FC Transport", lambda: window(f"upstream = {stream}"))
    window("SetActiveSource(upstream)")
    window.settle()
    window.choose("TimeArray", "None")
    window("SetActiveSource(added)")
    window.settle()
    window.type_into("Diffusivity", "-1")
    window.apply()
    assert window("upstream.TimeArray") == "None"
    assert "Diffusivity is -1" in window.take_error()


def test_an_error_comes_again_after_an_edit_that_might_have_mended_it(window, stream):
    window.open(stream)
    window("subset = ExtractSubset(Input=reader)\n"
           "added = FCTransport(Input=subset, Diffusivity=-1)")
    for edit, words in (("added.Duration = 5", "Diffusivity"),
                        ("added.Duration = 6", "Diffusivity"),
                        ("added.Diffusivity, added.InjectionPoints = 0, [99, 5, 0]", "outside"),
                        ("subset.IncludeBoundary = 1", "outside")):
        window(f"{edit}\nadded.UpdatePipeline()")
        assert words in window.take_error()


def test_region_metrics_open_as_a_chart_against_time(window, stream):
    add_transport(window, stream)
    window.choose("Mode", "Both")
    window.apply()
    window.add_filter("FC Region Metrics")
    window.apply()
    window("chart = GetDisplayProperties(filters('FCRegionMetrics')[0])")
    assert window("GetActiveView().GetXMLName()") == "XYChartView"
    assert window("chart.UseIndexForXAxis, chart.XArrayName") == [0, "Time"]
    assert sorted(window("chart.SeriesVisibility")) == ["DyeMass", "MeanResidenceTime"]
    assert window("GetActiveView().RightAxisTitle") == "Mean residence time"


def test_separate_dyes_get_no_colour_bar(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.toggle("SeparateDyes")
    window.apply()
    assert window("display().ColorArrayName[1], display().MapScalars") == ["DyeColor", 0]
    assert window("colour_bars()") == []
