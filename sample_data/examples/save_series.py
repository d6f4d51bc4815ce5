"""Saves dye and residence time in the simulated wake as a series that needs no plugin to open."""
from paraview import simple

import folders

wake = simple.OpenDataFile(str(folders.SAMPLES / "wake/wake.pvd"))
wake.UpdatePipeline()
fields = simple.FCTransport(Input=wake, Mode="Both", InjectionPoints=[-12, 0, 0])
fields.UpdatePipeline()

# ParaView 5.11 cannot read its default, appended data, with a recent Expat library.
simple.SaveData(str(folders.output() / "wake_fields.pvd"), fields, WriteTimeSteps=1,
                DataMode="Binary", CompressorType="ZLib")
