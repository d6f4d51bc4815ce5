"""What ./run gui opens with: dye in the simulated wake, ready to play."""
import os

from paraview import simple

import fcfigures

# A script that the window runs has no __file__.
wake = simple.OpenDataFile(os.path.join(os.environ["FC_SAMPLES"], "wake", "wake.pvd"))
simple.RenameSource("Simulated wake", wake)
wake.UpdatePipeline()
transport = simple.FCTransport(Input=wake, Cycles=3, InjectionPoints=[-12, 0, 0])

view = simple.GetActiveViewOrCreate("RenderView")
simple.Show(transport, view).SetScalarBarVisibility(view, True)
fcfigures.show_flow(transport)
simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
view.InteractionMode = "2D"
simple.Render(view)
simple.ResetCamera(view)
view.CameraParallelScale = 65
simple.Render(view)
