"""Maps how long fluid has been in the simulated wake, with a colour bar and a scale."""
from paraview import simple

import figure

wake = simple.OpenDataFile(str(figure.SAMPLES / "wake/wake.pvd"))
wake.UpdatePipeline()
age = simple.FCTransport(Input=wake, Mode="Residence Time", Cycles=3, Refinement=2)

view = figure.flat_view(age, "mm")
view.ViewTime = age.TimestepValues[-1]
figure.colour_bar(simple.Show(age, view), view, "Residence time (s)")
figure.caption(view, "Residence time in a simulated cylinder wake", "s")
simple.SaveScreenshot(str(figure.output_folder() / "residence_time_map.png"), view)
