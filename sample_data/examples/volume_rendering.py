"""Renders two streaks of dye in a swirling pipe flow, which is given by a formula."""
from paraview import simple

import fcfigures
import folders

grid = simple.Wavelet(WholeExtent=[0, 70, -13, 13, -13, 13])  # only for its grid
pipe = simple.Calculator(Input=grid, ResultArrayName="FluidMask",
                         Function="coordsY^2 + coordsZ^2 < 12.5^2")
flow = simple.Calculator(Input=pipe, ResultArrayName="velocity",
                         Function="iHat + 0.11 * (coordsY * kHat - coordsZ * jHat)")
flow.UpdatePipeline()
dye = simple.FCTransport(Input=flow, Duration=60, InjectionRadius=2.5,
                         InjectionPoints=[5, 7, 0, 5, -7, 0])

view = simple.CreateRenderView(CameraPosition=[1, -2, 1], CameraViewUp=[0, 0, 1])
simple.Show(dye, view)
fcfigures.make_figure(title="Dye in a synthetic swirling pipe flow")
fcfigures.save_still(folders.output() / "volume_rendering.png", 60, dpi=150)
