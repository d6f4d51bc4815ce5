"""The reader as ParaView uses it. The formats themselves are tested in tests/core."""
import os
import re
import shutil
import subprocess
import sys
import textwrap

import numpy as np
import pytest

NX, NY = 7, 5


def flow(x, y, frame=0):
    return 1 + x + 10 * y + 100 * frame, x * y - 0.5


def write(path, frame=0, header="x[mm] y[mm] u[m/s] v[m/s] peak", spacing=0.5, skip=()):
    rows = [(x, y, *flow(x, y, frame), x - y)
            for y in 2 + 0.25 * np.arange(NY)[::-1] for x in 1 + spacing * np.arange(NX)]
    rows = [row for number, row in enumerate(rows) if number not in skip]
    np.savetxt(path, rows, fmt="%.6g", header=header, comments="")
    return str(path)


def output(reader, time=None):
    reader.UpdatePipeline(time)
    return reader.GetClientSideObject().GetOutput()


def times(reader):
    reader.UpdatePipelineInformation()
    return list(reader.TimestepValues or [])


def array(image, name):
    return np.array(image.GetPointData().GetArray(name))


def expected(image, frame=0):
    x, y, _ = np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())]).T
    return np.column_stack([*flow(x, y, frame), 0 * x])


def test_single_file_is_a_steady_image(pv, messages, tmp_path):
    reader = pv.PIVReader(FileNames=write(tmp_path / "one.dat", skip=[8]))
    image = output(reader)
    assert times(reader) == []
    assert image.GetDimensions() == (NX, NY, 1)
    assert (image.GetOrigin(), image.GetSpacing()) == ((1, 2, 0), (0.5, 0.25, 0.25))
    assert image.GetPointData().GetVectors().GetName() == "velocity"
    hole = 1 + NX * (NY - 2)
    assert list(np.flatnonzero(array(image, "vtkValidPointMask").view(np.uint8) == 0)) == [hole]
    assert list(np.flatnonzero(np.isnan(array(image, "peak")))) == [hole]
    velocity = 1000 * expected(image)
    velocity[hole] = 0
    assert array(image, "velocity") == pytest.approx(velocity)
    assert messages.warnings == []


def test_properties_by_their_python_names(pv, tmp_path):
    reader = pv.PIVReader(FileNames=[write(tmp_path / "one.dat")])
    assert (reader.FrameInterval, reader.ConvertUnits, reader.FlipY, reader.NegateV,
            reader.ZeroIsMasked, reader.FindSeries, reader.Columns) == (0, 1, 0, 0, 1, 0, "")
    plain = expected(output(reader))
    reader.ConvertUnits = 0
    assert array(output(reader), "velocity") == pytest.approx(plain)
    reader.NegateV = 1
    assert array(output(reader), "velocity") == pytest.approx(plain * [1, -1, 1])
    reader.NegateV, reader.FlipY = 0, 1
    flipped = plain.reshape(NY, NX, 3)[::-1].reshape(-1, 3)
    assert array(output(reader), "velocity") == pytest.approx(flipped)
    reader.FlipY, reader.Columns = 0, "x y v u other"
    assert array(output(reader), "velocity") == pytest.approx(plain[:, [1, 0, 2]])


def test_zero_is_masked(pv, tmp_path):
    path = tmp_path / "still.txt"
    path.write_text("0 0 0 -0\n1 0 0 1\n0 1 1 0\n1 1 1 1\n")
    reader = pv.PIVReader(FileNames=str(path))
    assert list(array(output(reader), "vtkValidPointMask").view(np.uint8)) == [0, 1, 1, 1]
    reader.ZeroIsMasked = 0
    assert list(array(output(reader), "vtkValidPointMask").view(np.uint8)) == [1, 1, 1, 1]


def test_series_in_time(pv, messages, tmp_path):
    files = [write(tmp_path / f"run{8 + frame}.L2.vec", frame) for frame in (2, 0, 1)]
    reader = pv.PIVReader(FileNames=files, FrameInterval=0.1, ConvertUnits=0)
    assert times(reader) == pytest.approx([0, 0.1, 0.2])
    for time, frame in [(0.2, 2), (0, 0), (0.3 - 0.2, 1), (0.19, 1), (-5, 0), (5, 2)]:
        image = output(reader, time)
        assert array(image, "velocity") == pytest.approx(expected(image, frame))
    assert messages.warnings == []

    reader.FrameInterval = 0
    for time in range(3):
        output(reader, time)
    assert times(reader) == [0, 1, 2]
    assert len(messages.warnings) == 1 and "set Frame Interval" in messages.warnings[0]

    reader.FileNames = files[:1]
    output(reader)
    assert times(reader) == []
    reader.FindSeries = 1
    output(reader)
    assert times(reader) == [0, 1, 2]


@pytest.mark.parametrize("content, cause", [
    (None, "No such file"), ("", "The file ends without.*line 1"),
    ("x y u v\n0 0 1 1\n1 0 1 1\n0 1 1 1\n1 1 1", "The row has 3 values.*line 5")])
def test_bad_file_gives_one_error_and_recovers(pv, messages, tmp_path, content, cause):
    bad = tmp_path / "bad.txt"
    if content is not None:
        bad.write_text(content)
    reader = pv.PIVReader(FileNames=[str(bad)])
    for _ in range(2):
        assert output(reader).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert str(bad) in error and re.search(cause, error)

    reader.FileNames = [write(tmp_path / "good.txt")]
    assert output(reader).GetNumberOfPoints() == NX * NY
    reader.FileNames = [str(bad)]
    image = output(reader)
    assert (image.GetNumberOfPoints(), image.GetPointData().GetNumberOfArrays()) == (0, 0)
    assert len(messages.take_errors()) == 1
    write(bad)
    pv.ReloadFiles(reader)
    assert output(reader).GetNumberOfPoints() == NX * NY


def test_bad_frame_leaves_the_others_readable(pv, messages, tmp_path):
    files = [write(tmp_path / f"{frame}.dat", frame, spacing=0.4 if frame == 1 else 0.5)
             for frame in range(3)]
    reader = pv.PIVReader(FileNames=files, FrameInterval=1, ConvertUnits=0)
    for _ in range(2):
        assert output(reader, 1).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert files[1] in error and "The grid changes between files" in error
    image = output(reader, 2)
    assert array(image, "velocity") == pytest.approx(expected(image, 2))


SQUARE = "0 0 1 1\n1 0 1 1\n0 1 1 1\n1 1 1 1\n"
TECPLOT = 'VARIABLES="X" "Y" "U" "V"\n'
ZONE = "ZONE I=2, J=2, F=POINT\n"


@pytest.mark.parametrize("name, content, chosen", [
    ("plain.dat", "x y u v\n" + SQUARE, "PIVReader"),
    ("bare.vec", SQUARE, "PIVReader"),
    ("zone.dat", TECPLOT + ZONE + SQUARE, "PIVReader"),
    ("cut.vec", 'VARIABLES="X" "Y" "U" "V" "CHC" ZONE I=2, J=2\n0 0 1 1 1\n1 0', "PIVReader"),
    ("heat.dat", 'VARIABLES="X" "Y" "P" "T"\n' + ZONE + SQUARE, "TecplotReader"),
    ("curved.dat", TECPLOT + ZONE + SQUARE.replace("1 1 1 1", "1.3 1.7 1 1"), "TecplotReader"),
    ("zones.dat", TECPLOT + 2 * (ZONE + SQUARE), "TecplotReader"),
    ("block.dat", TECPLOT + "ZONE I=2, J=2, F=BLOCK\n0 1 0 1 0 0 1 1 8*1\n", "PIVReader"),
    ("curved_block.dat", TECPLOT + "ZONE I=2, J=2, F=BLOCK\n0 1 0 1.3 0 0 1 1.7 8*1\n",
     "TecplotReader"),
    ("mesh.dat", TECPLOT + "ZONE N=4, E=1, F=FEPOINT, ET=QUADRILATERAL\n" + SQUARE + "1 2 4 3\n",
     "TecplotReader"),
    ("table.csv", ("x y u v\n" + SQUARE).replace(" ", ","), "CSVReader")])
def test_open_data_file_chooses_by_content(pv, tmp_path, name, content, chosen):
    (tmp_path / name).write_text(content)
    factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    assert factory.CanReadFile(str(tmp_path / name), pv.servermanager.ActiveConnection.Session)
    assert factory.GetReaderName() == chosen


@pytest.mark.parametrize("header, offered", [("x y u v", True), ("year cost tax sum", False)])
def test_file_dialog_offers_it_only_for_vectors(pv, tmp_path, header, offered):
    path = tmp_path / "export.txt"
    path.write_text(header + "\n" + SQUARE)
    factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    found = factory.GetReaders(str(path), pv.servermanager.ActiveConnection.Session)
    names = [found.GetString(i) for i in range(found.GetLength())]
    assert "CSVReader" in names and ("PIVReader" in names) == offered


def test_state_file_restores_the_reader(pv, tmp_path):
    files = [write(tmp_path / f"{frame}.dat", frame) for frame in range(2)]
    reader = pv.OpenDataFile(files, FrameInterval=0.5, ConvertUnits=0, registrationName="piv")
    pv.SaveState(str(tmp_path / "saved.pvsm"))
    pv.Delete(reader)
    pv.servermanager.LoadState(str(tmp_path / "saved.pvsm"))
    image = output(pv.FindSource("piv"), 0.5)
    assert array(image, "velocity") == pytest.approx(expected(image, 1))


def test_pieces_have_the_extent_asked_for(pv, tmp_path):
    reader = pv.PIVReader(FileNames=write(tmp_path / "one.dat"), ConvertUnits=0)
    algorithm = reader.GetClientSideObject()
    cells = 0
    for piece in range(3):
        algorithm.UpdatePiece(piece, 3, 0)
        image = algorithm.GetOutput()
        cells += image.GetNumberOfCells()
        assert array(image, "velocity") == pytest.approx(expected(image))
    assert cells == (NX - 1) * (NY - 1)
    algorithm.UpdatePiece(0, 1, 0, (2, 4, 1, 3, 0, 0))
    image = algorithm.GetOutput()
    assert image.GetExtent() == (2, 4, 1, 3, 0, 0)
    assert array(image, "velocity") == pytest.approx(expected(image))


def test_process_locale_with_decimal_commas(plugin, tmp_path):
    if not shutil.which("localedef") or subprocess.run(
            ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", str(tmp_path / "de_DE")]).returncode:
        pytest.skip("the locales package is not installed")
    path = tmp_path / "one.txt"
    path.write_text("X Y U V\n0 0 1.5 1\n0.5 0 0.12345678901234567 1\n0 1 2.5e-30 1\n0.5 1 1 1\n")
    script = textwrap.dedent(f"""
        import locale
        from paraview.simple import *
        LoadPlugin({str(plugin)!r}, ns=globals())
        locale.setlocale(locale.LC_ALL, "de_DE")
        assert locale.localeconv()["decimal_point"] == ","
        reader = PIVReader(FileNames={str(path)!r})
        reader.UpdatePipeline()
        velocity = reader.GetClientSideObject().GetOutput().GetPointData().GetVectors()
        print(*(velocity.GetComponent(i, 0) for i in range(3)))
    """)
    printed = subprocess.check_output([sys.executable, "-c", script],
                                      env={**os.environ, "LOCPATH": str(tmp_path)})
    assert [float(word) for word in printed.split()] == [1.5, 0.12345678901234567, 2.5e-30]
