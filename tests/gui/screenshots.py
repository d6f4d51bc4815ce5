"""Takes the walk-through's screenshots. From tests/: python3 -m gui.screenshots PLUGINS_FOLDER"""
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from grids import Store, coordinates, image
from gui.window import SAMPLES, paraview


def shoot(window, name):
    window("centre(shown('ProxyPanel/Report')[0])")
    window.settle()
    assert window.take_messages() == []
    window.screenshot(SAMPLES.parent / f"docs/images/window-{name}.png")


def hover(window, *point):
    window.xdotool("mousemove", *window.pixel(*point), "sleep", 1)


def wake(window):
    window.open(f"PIVReader(FileNames={sorted(map(str, SAMPLES.glob('wake_piv/*.txt')))})")
    window("RenameSource('Simulated wake')")
    window.press("actionInjectDye")
    window.type_into("Cycles", "3")
    window.type_into("Refinement", "2")
    window("filters()[0].InjectionRadius = 2")
    window.apply()
    window("GetActiveView().CameraParallelScale = 56; Render()")
    hover(window, -16, 2, 0)
    shoot(window, "preview")

    window.drag(window.pixel(-16, -19, 0), window.pixel(-16, 19, 0), holding="shift")
    window.finish_playing()
    window.toggle("SeparateDyes")
    window.apply()
    hover(window, 50, 50, 0)
    shoot(window, "inject")

    window.key("Escape")
    window.choose("Report/Flow", "Vorticity")
    window.press("Report/Markers")
    window.press("actionVCRFirstFrame")
    shoot(window, "markers")

    window.press("Report/Markers")
    window.press("actionMakeFigure")
    window("shown('Folder')[0].setText('figures')")
    window.choose("FCFigureDialog/Array", "Residence time")
    shoot(window, "figure")


def pipe(window, folder):
    _, y, z = coordinates((61, 25, 25), origin=(0, -12, -12))
    inside = y**2 + z**2 < 11.5**2
    swirl = tuple(inside * part for part in (1.0, -0.13 * z, 0.13 * y))
    path = Store(None, folder).write(image(y.shape, origin=(0, -12, -12), velocity=swirl,
                                           FluidMask=inside))
    window.open(f"OpenDataFile({str(path)!r})")
    window("RenameSource('Synthetic pipe')")
    window.press("actionInjectDye")
    window("GetActiveCamera().Dolly(1.5); Render()")
    window.click_data(6, 6, 0)
    window("GetAnimationScene().AnimationTime = 48")
    hover(window, 6, -7, 0)
    shoot(window, "volume")


if __name__ == "__main__":
    with TemporaryDirectory() as home, paraview(Path(sys.argv[1]).resolve(), home) as started:
        wake(started)
        started.reset()
        pipe(started, Path(home))
