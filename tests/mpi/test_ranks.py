"""On several ranks each would see only a piece of the flow, so the filter must refuse."""
import os
import subprocess

from grids import image


def test_two_ranks_get_an_error_and_no_picture(store, plugin, tmp_path):
    script = tmp_path / "ranks.py"
    script.write_text(f"""from paraview.simple import *
LoadPlugin({str(plugin)!r}, ns=globals())
flt = FCTransport(Input=OpenDataFile({str(store.write(image((20, 9), velocity=(1.0, 0.0))))!r}))
flt.UpdatePipeline(1)
print("points:", flt.GetDataInformation().GetNumberOfPoints())
""")
    root = ["--allow-run-as-root"] * (os.geteuid() == 0)
    done = subprocess.run(["mpirun", *root, "--oversubscribe", "--mca", "btl", "self,vader", "-n",
                           "2", "pvbatch", script], text=True, capture_output=True, timeout=200)
    assert "points: 0" in done.stdout
    assert "does not run on several MPI ranks" in done.stdout + done.stderr
