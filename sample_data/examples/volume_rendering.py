"""Renders two streaks of dye in a swirling pipe flow, which is given by a formula."""
from paraview import simple

import figure

grid = simple.Wavelet(WholeExtent=[0, 70, -13, 13, -13, 13])  # only for its grid
pipe = simple.Calculator(Input=grid, ResultArrayName="FluidMask",
                         Function="coordsY^2 + coordsZ^2 < 12.5^2")
flow = simple.Calculator(Input=pipe, ResultArrayName="velocity",
                         Function="iHat + 0.11 * (coordsY * kHat - coordsZ * jHat)")
flow.UpdatePipeline()
dye = simple.FCTransport(Input=flow, Duration=60, InjectionRadius=2.5,
                         InjectionPoints=[5, 7, 0, 5, -7, 0])

view = figure.volume_view(dye)
view.ViewTime = 60
figure.colour_bar(simple.Show(dye, view), view, "Dye concentration")
figure.caption(view, "Dye in a synthetic swirling pipe flow", "")
simple.SaveScreenshot(str(figure.output_folder() / "volume_rendering.png"), view)
