"""Times a steady run in pvbatch, from opening the file: pvbatch batch.py PLUGIN FILE"""
import sys
import time

from paraview import simple as pv

pv.LoadPlugin(sys.argv[1], ns=vars(pv))
start = time.perf_counter()
flt = pv.FCTransport(Input=pv.OpenDataFile(sys.argv[2]), DyeSource="None", InitialDye="c",
                     Duration=0.15, OutputSteps=1, Threads=1)
flt.UpdatePipeline(0.15)
assert flt.PointData["Dye"].GetRange()[1] > 0.5
print("seconds:", time.perf_counter() - start)
