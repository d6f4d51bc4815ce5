"""Runs vtkFCTransport on NumPy arrays, with no ParaView pipeline: the age in a plane channel."""
import numpy as np
from fctransport.vtkFCTransportFilters import vtkFCTransport
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

# VTK's x varies fastest, so NumPy's index is [y, x].
x, y = np.meshgrid(np.linspace(0, 4, 81), np.linspace(-1, 1, 41))
u = 1 - y**2
velocity = numpy_to_vtk(np.column_stack([u.ravel(), np.zeros(u.size)]), deep=True)
velocity.SetName("velocity")

channel = vtkImageData()
channel.SetDimensions(81, 41, 1)
channel.SetOrigin(0, -1, 0)
channel.SetSpacing(0.05, 0.05, 1)
channel.GetPointData().AddArray(velocity)

transport = vtkFCTransport()
transport.SetInputData(channel)
transport.SetMode(vtkFCTransport.RESIDENCE_TIME)
transport.UpdateTimeStep(10)
age = vtk_to_numpy(transport.GetOutput().GetPointData().GetArray("ResidenceTime")).reshape(u.shape)

print("    x     y  computed     x / u")
for node in (20, 40), (20, 70), (30, 40), (30, 70):
    print(f"{x[node]:5.2f} {y[node]:5.2f} {age[node]:9.4f} {x[node] / u[node]:9.4f}")
