"""The module fcfigures. The flow is (2, 0) mm/s in a box of 16 x 8 mm, with a solid in a corner."""
import subprocess

import numpy as np
import pytest
from PIL import Image
from pytest import approx
from vtkmodules.vtkCommonCore import vtkStringArray

from examples.pictures import data_of, frame_count, is_coloured, pixels, viridis_value
from grids import image, output


@pytest.fixture
def figures(display, pv, tmp_path):
    import fcfigures
    for frame in range(5):
        rows = "".join(f"{x / 4} {y / 4} {'nan' if y < 6 else 0.002} 0\n"
                       for y in range(33) for x in range(65))
        (tmp_path / f"f{frame}.txt").write_text("x[mm] y[mm] u[m/s] v[m/s]\n" + rows)
    reader = pv.PIVReader(FileNames=sorted(map(str, tmp_path.glob("*.txt"))), FrameInterval=1)
    reader.UpdatePipeline()
    view = pv.CreateRenderView()
    pv.Show(pv.FCTransport(Input=reader, InjectionPoints=[2, 5, 0], registrationName="dye"), view)
    yield fcfigures
    pv.Delete(view)


def dyed_to(data):
    """The x at which the dye ends."""
    return 16 * np.flatnonzero(is_coloured(data).any(axis=0)).max() / data.shape[1]


def scale_bar(picture):
    """Its length in pixels."""
    black = picture[-len(picture) // 3:, :picture.shape[1] // 3].max(axis=2) < 40
    return max(np.argmin(row[row.argmax():]) for row in black)


def words(pv):
    bars = [shown.Title for shown in pv.GetActiveView().Representations
            if shown.GetXMLName() == "ScalarBarWidgetRepresentation" and shown.Visibility]
    title = pv.servermanager.Fetch(pv.FindSource("Title")).GetValue(0, 0).ToString()
    return title, pv.FindSource("Scale label").Text.strip(), bars


@pytest.mark.parametrize("width, dpi, size", [(170, 100, 670), (85, 300, 1004)])
def test_a_still_has_its_size_its_units_and_a_true_scale(pv, figures, tmp_path, width, dpi, size):
    pv.GetActiveView().ViewTime = 4
    figures.make_figure("ResidenceTime")
    title, label, bars = words(pv)
    assert (title, label[-3:]) == ("Residence time,  t = 4.00 s", " mm")
    assert bars == ["Residence time (s)"]
    camera = list(pv.GetActiveView().CameraPosition)
    figures.save_still(tmp_path / "a.png", width=width, dpi=dpi)
    assert pv.GetActiveView().CameraPosition == camera
    assert Image.open(tmp_path / "a.png").info["dpi"] == approx((dpi, dpi), abs=0.1)
    picture = pixels(tmp_path / "a.png")
    data = data_of(picture)
    assert picture.shape[1] == size and picture[0, 0].tolist() == [255] * 3
    assert scale_bar(picture) * 16 / data.shape[1] == approx(2, rel=0.03)
    assert 4 * viridis_value(data[20, data.shape[1] // 4]) == approx(2, abs=0.1)


def labels(pv, array):
    """The colour bar's, by the values that they stand at."""
    texts = list(pv.GetColorTransferFunction(array).Annotations)
    return dict(zip(texts[1::2], map(float, texts[::2])))


def test_the_time_is_physical_and_stated_units_are_converted(pv, figures, tmp_path):
    pv.FindSource("dye").TimeScale = 0.5
    pv.GetActiveView().ViewTime = 3
    figures.make_figure("ResidenceTime", "A {jet}", "cm", "min")
    figures.save_still(tmp_path / "a.png", dpi=100)
    title, label, bars = words(pv)
    assert (title, label[-3:]) == ("A {jet},  t = 0.0250 min", " cm")
    assert bars == ["Residence time (min)"]
    assert labels(pv, "ResidenceTime")["0.0333+"] == 2
    assert all(at == approx(60 * float(word)) for word, at in labels(pv, "ResidenceTime").items()
               if "+" not in word)
    picture = pixels(tmp_path / "a.png")
    assert scale_bar(picture) * 1.6 / data_of(picture).shape[1] == approx(0.2, rel=0.03)

    figures.make_figure("TransportVelocity", length_unit="m")
    assert words(pv)[2] == ["Velocity (m/s)"]
    assert labels(pv, "TransportVelocity")["0.002"] == approx(2, rel=1e-3)
    pv.FindSource("dye").TimeScale = 0.01
    figures.make_figure("FTLE")
    assert words(pv)[::2] == ("FTLE,  t = 30.0 ms", ["FTLE (1/ms)"])


def test_a_figure_of_rescaled_times_has_no_time_unit_until_one_is_named(pv, figures):
    dye = pv.FindSource("dye")
    dye.Input = pv.TemporalShiftScale(Input=dye.Input, Scale=1000)
    dye.VelocityScale = 0.001
    dye.UpdatePipelineInformation()
    pv.GetActiveView().ViewTime = 50
    for named, title, bar in (None, "", ""), ("ms", "ms", " (ms)"):
        figures.make_figure("ResidenceTime", time_unit=named)
        shown, label, bars = words(pv)
        assert (shown, label[-3:]) == (f"Residence time,  t = 50.0 {title}", " mm")
        assert bars == [f"Residence time{bar}"]


def stated(figures, source):
    source.UpdatePipeline()
    return tuple(figures.labels.stated_unit(source, name) for name in ("LengthUnit", "TimeUnit"))


def test_no_unit_is_stated_that_a_filter_may_have_changed(pv, figures):
    dye = pv.FindSource("dye")
    for kind, settings, units in [("TemporalShiftScale", {"Scale": 1000}, ("mm", "")),
                                  ("TemporalShiftScale", {"PostShift": 10}, ("mm", "s")),
                                  ("ExtractSubset", {}, ("mm", "s")),
                                  ("Slice", {}, ("mm", "s")),
                                  ("Calculator", {"Function": "1"}, ("", "")),
                                  ("Transform", {}, ("", "")),
                                  # It stands for any filter of which nothing is known.
                                  ("RandomAttributes", {}, ("", ""))]:
        before, after = (getattr(pv, kind)(Input=one, **settings) for one in (dye.Input, dye))
        assert stated(figures, pv.FCTransport(Input=before)) == units, kind
        assert stated(figures, after) == units, kind
    assert stated(figures, pv.GroupDatasets(Input=[dye, pv.Sphere()])) == ("", "")


def test_the_filters_own_scales_may_change_the_time_unit(pv, figures):
    files = list(pv.FindSource("dye").Input.FileNames)
    for case in [(5, 1, "m/s", 1000, 0.001, ""),  # the run is in ms
                 (1, 1, "m/s", 1, 0.001, ""),  # as a steady one may be
                 (5, 0.5, "", 2, 1, ""),  # and this in frames, if the velocity is per frame
                 (5, 0.5, "m/s", 2, 1, "s"),  # the velocity is in mm/s
                 (5, 1, "m/s", 2, 1, "s"),
                 (5, 0.5, "", 1, 2, "s"),  # the frames' times are in s
                 (1, 1, "m/s", 1, -1, "s")]:
        frames, interval, speed, time_scale, velocity_scale, unit = case
        reader = pv.PIVReader(FileNames=files[:frames], FrameInterval=interval,
                              Columns="" if speed else "x[mm] y[mm] u v")
        dye = pv.FCTransport(Input=reader, TimeScale=time_scale, VelocityScale=velocity_scale)
        assert stated(figures, dye) == ("mm", unit), case
        for result in dye, pv.FCFlowView(Input=dye), pv.FCRegionMetrics(Input=dye):
            assert in_field_data(result) == ["mm", unit or None], case


def in_field_data(source):
    fields = output(source, 0).GetFieldData()
    return [lines and lines.GetValue(0)
            for lines in map(fields.GetAbstractArray, ("LengthUnit", "TimeUnit"))]


@pytest.mark.parametrize("is_mesh", [False, True])
def test_a_users_own_field_data_labels_the_figure(pv, figures, store, is_mesh):
    data = image((21, 11), velocity=(1.0, 0.0, 0.0))
    for name, unit in ("LengthUnit", "\u00b5m"), ("TimeUnit", "min"):
        lines = vtkStringArray()
        lines.SetName(name)
        lines.InsertNextValue(unit)
        data.GetFieldData().AddArray(lines)
    source = store.steady(data)
    source = pv.Tetrahedralize(Input=source) if is_mesh else source
    source.UpdatePipeline()
    pv.Hide(pv.FindSource("dye"))
    pv.Show(pv.FCTransport(Input=source, Mode="Residence Time"))
    figures.make_figure(time_unit="s")
    _, label, bars = words(pv)
    assert label.endswith(" \u00b5m") and "Residence time (s)" in bars
    assert figures.figure.Figure(pv.GetActiveView()).time.factor == 60


def test_a_saved_copy_may_have_been_rescaled_and_gets_no_unit(pv, figures, store):
    dye = pv.FindSource("dye")
    for source in dye.Input, dye:
        in_metres = pv.Transform(Input=source)
        in_metres.Transform.Scale = [0.001] * 3
        copy = store.steady(output(in_metres, 0))
        assert in_field_data(copy) == ["mm", "s"] and stated(figures, copy) == ("", "")


def test_the_dye_lies_over_the_flow_and_the_solid(pv, figures, tmp_path):
    figures.show_flow(pv.FindSource("dye"))
    for separate in 0, 1:
        pv.FindSource("dye").SeparateDyes = separate
        figures.show_flow(pv.FindSource("dye"))
        figures.save_still(tmp_path / "a.png", 3, dpi=75)
        picture = pixels(tmp_path / "a.png")
        column = picture[:, picture.shape[1] // 4]
        top = np.flatnonzero(column.max(axis=1) < 250)[0]
        at = {y: column[top + round((8 - y) / 16 * picture.shape[1] * 0.96)] for y in (7, 5, 0.7)}
        assert at[7] == approx([194] * 3, abs=4) and at[0.7] == approx([153] * 3, abs=2)
        assert is_coloured(at[5]) and at[5][0] < 20


def test_a_strip_has_a_panel_for_each_time(figures, tmp_path):
    figures.save_strip(tmp_path / "a.png", [1, 2, 3, 4], columns=2, dpi=100)
    picture = pixels(tmp_path / "a.png")[:-60]
    half, found = picture.shape[1] // 2, []
    rows = np.flatnonzero(is_coloured(picture).any(axis=1))
    for band in np.split(rows, np.flatnonzero(np.diff(rows) > 20) + 1):
        for left in 0, half:
            panel = picture[band[0]:band[-1], left:left + half]
            found.append(dyed_to(panel[:, 13:-13]))
    assert found == approx(2.5 + 2 * np.arange(1, 5), abs=0.5)
    assert scale_bar(pixels(tmp_path / "a.png")) * 16 / (half - 26) == approx(5, rel=0.03)


@pytest.mark.parametrize("ending", [".gif", ".mp4"])
def test_a_movie_has_every_time(figures, tmp_path, ending):
    path = tmp_path / f"a{ending}"
    figures.save_movie(path, dpi=75)
    if ending == ".mp4":
        subprocess.run(["ffmpeg", "-v", "error", "-i", path, "-f", "apng", tmp_path / "a.png"],
                       check=True)
        path = tmp_path / "a.png"
    assert frame_count(path) == 5
    assert [dyed_to(pixels(path, frame)[:230, 10:-10]) for frame in range(5)] == approx(
        2.5 + 2 * np.arange(5), abs=0.5)


def test_what_cannot_be_saved_is_refused_and_spares_the_old_file(pv, figures, tmp_path, messages,
                                                                 monkeypatch):
    old = tmp_path / "old.gif"
    old.write_text("old")
    monkeypatch.setenv("PATH", "")
    for cause, call in {
            "needs ffmpeg": lambda: figures.save_movie(tmp_path / "a.mp4"),
            "no known ending": lambda: figures.save_still(tmp_path / "a.svg"),
            "cannot be written": lambda: figures.save_still(tmp_path / "none/a.png"),
            "too large": lambda: figures.save_movie(old, dpi=5000),
            "too small": lambda: figures.save_movie(old, width=float("nan")),
            "fewer than two": lambda: figures.save_strip(tmp_path / "a.png", 1),
            "cannot be converted": lambda: figures.make_figure(time_unit="beats"),
            "no array": lambda: figures.make_figure("Pressure"),
            "no quantity": lambda: figures.show_flow(pv.FindSource("dye"), "Pressure")}.items():
        with pytest.raises(figures.FigureError, match=cause):
            call()
    (tmp_path / "f4.txt").write_text("damaged")
    with pytest.raises(figures.FigureError, match="no result"):
        figures.save_movie(old, dpi=50)
    assert "f4.txt" in messages.take_errors()[0]
    assert old.read_text() == "old" and len(list(tmp_path.iterdir())) == 6
    assert pv.GetActiveView().ViewTime == 0


def test_without_fit_the_figure_has_what_the_camera_sees(pv, figures, tmp_path):
    view = pv.GetActiveView()
    view.ViewSize, view.ViewTime = [400, 200], 4
    view.CameraParallelProjection, view.CameraParallelScale = 1, 1
    view.CameraFocalPoint, view.CameraPosition = [4, 5, 0], [4, 5, 30]
    figures.make_figure("ResidenceTime", fit=False)
    assert view.CameraParallelScale == approx(1)
    figures.save_still(tmp_path / "a.png", dpi=100)
    picture = pixels(tmp_path / "a.png")
    row = picture[len(picture) // 2]
    # From x = 2 to 6, and the age is x / 2.
    assert [4 * viridis_value(row[k]) for k in (14, -14)] == approx([1, 3], abs=0.05)
    # The words and the scale bar lie on white.
    assert picture[2].min() == picture[-2].min() == 255
    assert scale_bar(picture) * 4 / (len(row) - 27) == approx(0.5, rel=0.03)
