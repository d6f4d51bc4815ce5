"""One ParaView window per test file, and flows whose answers are known."""
import os
from pathlib import Path

import pytest

import plugins
from grids import Store, coordinates, image
from gui.window import SAMPLES, paraview


@pytest.fixture(scope="module")
def started(request, plugin, tmp_path_factory):
    """With the Qt plugin only where the test file sets WITH_TOOLS."""
    folder = plugin.parent
    if getattr(request.module, "WITH_TOOLS", False):
        folder = folder.parent
        if not (folder / "FCTransportTools").exists():
            pytest.skip("The Qt plugin was not built")
    home, portable = tmp_path_factory.mktemp("home"), plugins.UNDER_TEST == "portable"
    with paraview(home if portable else folder, home) as window:
        if portable:
            window(f"import runpy\nrunpy.run_path({plugins.__file__!r})['load']('portable') and 0")
            window("from paraview.simple import FCTransport")
        yield window


@pytest.fixture
def window(started, request):
    """A new session. A message that the test does not take fails it."""
    started.reset()
    yield started
    if "FC_SCREENSHOTS" in os.environ:
        started.screenshot(Path(os.environ["FC_SCREENSHOTS"], f"{request.node.name}.png"))
    assert started.take_messages() == []


@pytest.fixture
def wake():
    """Nodes are 1 apart, and a cylinder of radius 6 stands at the origin."""
    return f"OpenDataFile({str(SAMPLES / 'wake/wake.pvd')!r})"


@pytest.fixture
def reader_of(tmp_path):
    store = Store(None, tmp_path)
    return lambda data: f"OpenDataFile({str(store.write(data))!r})"


@pytest.fixture
def stream(reader_of):
    """A steady unit flow along x, on 40 by 20 cells of size 1."""
    return reader_of(image((41, 21), velocity=(1.0, 0.0, 0.0)))


@pytest.fixture
def pipe(reader_of):
    """A steady unit flow along x in a pipe of radius 7 round y = z = 10, on cells of size 1."""
    _, y, z = coordinates((33, 21, 21))
    inside = (y - 10) ** 2 + (z - 10) ** 2 < 7.1 ** 2
    return reader_of(image(inside.shape, velocity=(1.0 * inside, 0.0, 0.0), FluidMask=inside))
