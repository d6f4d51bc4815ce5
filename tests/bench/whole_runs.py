"""Times one whole run through the plugin of FC_BUILD, on one thread and with default settings.

    whole_runs.py CASE

prints the seconds and any error as JSON. It uses only what release 1.1 has, so that every later
commit can be timed with it.
"""
import json
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.special import erfc

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import meshes  # noqa: E402
import plugins  # noqa: E402
import report  # noqa: E402
import trapped  # noqa: E402
from grids import Store, coordinates, field, image, output, times  # noqa: E402


class Run(NamedTuple):
    source: Any
    settings: dict
    exact: Any = None


def jet(store):
    return Run(report.open_jet(store.pv), {"Mode": "Both"})


def jet_paths(store):
    return Run(report.open_jet(store.pv), {"Mode": "Both", "Scheme": "Pathlines"})


def tetrahedra(store):
    """The flow is so slow that sampling the mesh takes nearly all the time."""
    mesh = meshes.simplices(meshes.box(*[meshes.graded(1, 40, 1)] * 3))
    return Run(store.steady(meshes.with_arrays(mesh, velocity=lambda *_: (1e-4, 0.0, 0.0))),
               {"Duration": 1, "OutputSteps": 1})


def swirl(store, shape, duration):
    """A stream with eddies that sway, in five frames. The dye comes in with it."""
    x, y, *rest = coordinates(shape, 1 / (shape[0] - 1))
    z = rest[0] if rest else 0
    instants = np.linspace(0, duration, 5)

    def frame(t):
        a, b, c = 6 * x + np.sin(3 * t), 6 * y - t, 6 * z + t
        velocity = (1 + 0.6 * np.sin(a) * np.cos(b) * np.cos(c),
                    -0.6 * np.cos(a) * np.sin(b) * np.cos(c), 0.3 * np.sin(a + b) * bool(rest))
        return image(shape, 1 / (shape[0] - 1), velocity=tuple(np.float32(velocity)))

    return Run(store.series([frame(t) for t in instants], instants), {})


def square(store):
    return swirl(store, (256, 256), 1)


def cube(store):
    return swirl(store, (96, 96, 96), 0.25)


def fontan(store):
    return Run(*trapped.open_fontan(store.pv))


def diffusing(store, exact, data, **settings):
    return Run(store.steady(data), {"Diffusivity": 1, "OutputSteps": 1, **settings}, exact)


def gaussian(store):
    """It drifts and spreads, at a cell Péclet number of 0.01."""
    x, y = coordinates((192, 192), 1, -95.5)

    def at(t):
        variance = 9 + 2 * t
        return 9 / variance * np.exp(-((x - 0.01 * t) ** 2 + y ** 2) / (2 * variance))

    return diffusing(store, at(100), image(x.shape, velocity=(0.01, 0.0), c=at(0)),
                     DyeSource="None", InitialDye="c", Duration=100)


def front(store):
    """Dye that comes in at one side, at the same Péclet number (Ogata and Banks 1961)."""
    x, _ = coordinates((192, 64))
    exact = (erfc((x - 4) / 40) + np.exp(0.01 * x) * erfc((x + 4) / 40)) / 2
    return diffusing(store, exact, image(x.shape, velocity=(0.01, 0.0)), DyeSource="Whole Inflow",
                     Duration=400)


CASES = {"The measured jet, dye and residence time": jet, "The same along pathlines": jet_paths,
         "Sampling a mesh of tetrahedra": tetrahedra, "256², dye": square, "96³, dye": cube,
         "The Fontan sample, residence time": fontan, "A diffusing front": front,
         "A diffusing Gaussian": gaussian}


def main(name):
    store = Store(plugins.load("compiled"), Path(report.SCRATCH.name))
    run = next(case for case in CASES.values() if case.__name__ == name)(store)
    output(run.source)
    start = time.perf_counter()
    flt = store.pv.FCTransport(Input=run.source, Threads=1, **run.settings)
    for instant in times(flt):
        output(flt, instant)
    measured = {"seconds": time.perf_counter() - start}
    if run.exact is not None:
        error = field(flt, "Dye", times(flt)[-1]) - run.exact
        measured["error"] = float(np.abs(error).max() / run.exact.max())
    print(json.dumps(measured))


if __name__ == "__main__":
    main(*sys.argv[1:])
