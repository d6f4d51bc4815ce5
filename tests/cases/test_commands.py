"""The command lines of fc_flow and case.py, and the flows that are stored."""
import subprocess

import numpy as np
import pytest
from scipy import ndimage
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


@pytest.mark.parametrize("arguments, complaint", [
    ("", "Usage"),
    ("cavity out --cells", "Usage"),
    ("river out", 'no scene "river"'),
    ("cavity out --speed 1", 'no option "--speed"'),
    ("cavity out --cells many", "Give a number"),
    ("cavity out --cells 2.5", "whole number"),
    ("cavity out --cells 7", "multiple of 2"),
    ("cavity out --duration nan", "Give a number"),
    ("cavity out --duration 0.1", "1 or more"),
    ("cavity out --collision mrt", "bgk or regularised"),
    ("cavity missing/out", "Cannot write"),
    ("fontan out --cells 1024", "must have from 1 to"),
    ("dissection out --collision bgk", "blew up"),
    ("wake out --cells 8 --refine 1 --duration 20", "does not shed regularly"),
])
def test_the_solver_explains_bad_arguments(build, tmp_path, arguments, complaint):
    done = subprocess.run([build / "bin" / "fc_flow", *arguments.split()], cwd=tmp_path,
                          capture_output=True, text=True)
    assert done.returncode in (1, 2)
    assert complaint in done.stderr
    assert not list(tmp_path.rglob("*.pvd"))


def test_the_script_explains_a_missing_build(case_script, tmp_path):
    for environment, complaint in (({}, "FC_BUILD"), ({"FC_BUILD": tmp_path}, "./run build")):
        done = case_script("cavity", env=environment)
        assert done.returncode != 0
        assert complaint in done.stderr and "Traceback" not in done.stderr


def read(path):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def plane(image, name):
    return vtk_to_numpy(image.GetPointData().GetArray(name)).reshape(image.GetDimensions()[1::-1])


@pytest.mark.parametrize("folder, size", [
    ("wake", (144, 72, 1)), ("cases/flows/cavity", (80, 40, 1)),
    ("cases/flows/dissection", (480, 22, 1)), ("cases/flows/fontan", (176, 144, 16))])
def test_stored_flows_have_their_grid_and_say_that_they_are_simulated(samples, folder, size):
    paths = list((samples / folder).glob("*.vti"))
    images = [read(path) for path in paths]
    assert {image.GetDimensions() for image in images} == {size}
    # Debian's VTK cannot read appended data once Expat is up to date.
    assert not any(b"<AppendedData" in path.read_bytes() for path in paths)
    for image in images:
        assert image.GetFieldData().GetAbstractArray("Description").GetValue(0)[:9] == "Simulated"


def test_the_stored_septum_is_tight_and_moves_under_a_cell_a_frame(samples):
    lumens = []
    for path in sorted((samples / "cases/flows/dissection").glob("*.vti")):
        image = read(path)
        short_of_free_end = np.s_[:, :19 * 16]
        false = plane(image, "FalseLumen")[short_of_free_end] != 0
        lumens.append((false, (plane(image, "FluidMask")[short_of_free_end] != 0) & ~false))
    for (false, true), (next_false, next_true) in zip(lumens, lumens[1:] + lumens[:1]):
        assert not (ndimage.binary_dilation(false, np.ones((3, 3))) & true).any()
        assert not (false & next_true).any() and not (true & next_false).any()
    assert any((true != lumens[0][1]).any() for _, true in lumens)
