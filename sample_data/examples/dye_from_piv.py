"""Animates a rake of dyes in simulated PIV text files, which have noise and gaps."""
from paraview import simple

import fcfigures
import folders

files = sorted(str(path) for path in (folders.SAMPLES / "wake_piv").glob("*.txt"))
# These files carry their times. For those that do not, set FrameInterval.
piv = simple.PIVReader(FileNames=files)
piv.UpdatePipeline()

# The series is one shedding period, so it can be repeated.
dye = simple.FCTransport(Input=piv, Cycles=3, Refinement=3, SeparateDyes=1, InjectionRadius=2,
                         InjectionPoints=[x for y in (-15, -9, -3, 3, 9, 15) for x in (-16, y, 0)])

simple.Show(dye)
fcfigures.show_flow(dye, "Vorticity")
fcfigures.make_figure(title="A rake of dyes in simulated PIV of a cylinder wake")
folder = folders.output()
fcfigures.save_movie(folder / "dye_from_piv.gif", dye.TimestepValues[1::2], rate=12.5)
fcfigures.save_still(folder / "dye_from_piv.png", dye.TimestepValues[-1], dpi=150)
