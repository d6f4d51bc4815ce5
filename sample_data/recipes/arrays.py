"""Saves NumPy arrays, from HDF5, NetCDF or anywhere else, as a series that ParaView opens."""
from pathlib import Path
from typing import Optional, Sequence

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter


def save_series(path: Path, times: Sequence[float], spacing: Sequence[float],
                velocity: Sequence[np.ndarray], fluid: Optional[np.ndarray] = None) -> None:
    """Writes `path`, a .pvd file, and one .vti file per time beside it.

    Each velocity component, and the fluid mask, is indexed [time, x, y] or [time, x, y, z]. Vectors
    that are masked or NaN are missing.
    """
    entries = ""
    for frame, time in enumerate(times):
        vectors = np.ma.masked_invalid(np.ma.stack([c[frame].T.ravel() for c in velocity], axis=1))
        arrays = {"velocity": vectors.filled(0),
                  "vtkValidPointMask": ~np.ma.getmaskarray(vectors).any(axis=1)}
        if fluid is not None:
            arrays["FluidMask"] = fluid[frame].T.ravel()
        image = vtkImageData()
        image.SetDimensions((*velocity[0][frame].shape, 1)[:3])
        image.SetSpacing((*spacing, 1)[:3])
        for name, values in arrays.items():
            array = numpy_to_vtk(np.asarray(values, dtype=np.float32), deep=True)
            array.SetName(name)
            image.GetPointData().AddArray(array)

        piece = path.with_name(f"{path.stem}_{frame:04}.vti")
        writer = vtkXMLImageDataWriter()
        writer.SetFileName(str(piece))
        writer.SetDataModeToBinary()
        writer.SetInputData(image)
        writer.Write()
        entries += f'<DataSet timestep="{float(time)!r}" file="{piece.name}"/>\n'
    path.write_text(f'<VTKFile type="Collection"><Collection>\n{entries}</Collection></VTKFile>\n')
