"""Animates three dyes in a series of PIV text files, which are simulated, with noise and gaps."""
from paraview import simple

import figure

files = sorted(str(path) for path in (figure.SAMPLES / "wake_piv").glob("*.txt"))
# These files carry their times. For those that do not, set FrameInterval.
piv = simple.PIVReader(FileNames=files)
piv.UpdatePipeline()

# The series is one shedding period, so it can be repeated.
dye = simple.FCTransport(Input=piv, Cycles=3, Refinement=3, SeparateDyes=1, InjectionRadius=2,
                         InjectionPoints=[-16, 3, 0, -16, -3, 0, -16, 14, 0])

view = figure.flat_view(dye, "mm")
simple.Show(dye, view)
figure.caption(view, "Three dyes in simulated PIV of a cylinder wake", "s")
folder = figure.output_folder()
figure.save_gif(folder / "dye_from_piv.gif", view, dye.TimestepValues[1::2])
simple.SaveScreenshot(str(folder / "dye_from_piv.png"), view)
