"""Maps how long fluid has been in the simulated wake, with a colour bar and a scale."""
from paraview import simple

import fcfigures
import folders

wake = simple.OpenDataFile(str(folders.SAMPLES / "wake/wake.pvd"))
wake.UpdatePipeline()
age = simple.FCTransport(Input=wake, Mode="Residence Time", Cycles=3, Refinement=2)

simple.Show(age)
fcfigures.make_figure(title="Residence time in a simulated cylinder wake", length_unit="mm",
                      time_unit="s")
fcfigures.save_still(folders.output() / "residence_time_map.png", age.TimestepValues[-1], dpi=150)
