"""Fills a box behind the simulated cylinder with dye, and plots how it washes out."""
from paraview import simple

import folders

wake = simple.OpenDataFile(str(folders.SAMPLES / "wake/wake.pvd"))
box = simple.Calculator(Input=wake, ResultArrayName="Box",
                        Function="(abs(coordsX - 16) < 9) * (abs(coordsY) < 8)")
box.UpdatePipeline()
dye = simple.FCTransport(Input=box, DyeSource="None", InitialDye=["POINTS", "Box"], Cycles=2)
dye.UpdatePipeline()
metrics = simple.FCRegionMetrics(Input=dye, RegionMask=["POINTS", "Box"])

folder = folders.output()
simple.SaveData(str(folder / "washout_curve.csv"), metrics, Precision=10)
view = simple.CreateXYPlotView(
    ViewSize=[800, 500], ChartTitle="Washout behind a simulated cylinder", ShowLegend=0,
    BottomAxisTitle="Time (s)", LeftAxisTitle="Dye in the box (mm²)", HideTimeMarker=1,
    LeftAxisUseCustomRange=1, LeftAxisRangeMinimum=0, LeftAxisRangeMaximum=300)
simple.Show(metrics, view)
simple.SaveScreenshot(str(folder / "washout_curve.png"), view)
