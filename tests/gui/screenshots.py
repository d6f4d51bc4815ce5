"""Takes the walk-through's screenshots. From tests/: python3 -m gui.screenshots PLUGINS_FOLDER"""
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from grids import Store, coordinates, image
from gui.window import SAMPLES, paraview


def shoot(window, name):
    window.settle()
    assert window.take_messages() == []
    window.screenshot(SAMPLES.parent / f"docs/images/window-{name}.png")


def wake(window):
    window.open(f"OpenDataFile({str(SAMPLES / 'wake/wake.pvd')!r})")
    window("RenameSource('wake.pvd')")
    window.add_filter("FC Transport")
    window.type_into("Cycles", "3")
    window.apply()
    window("GetActiveView().CameraParallelScale = 66; centre(shown('ProxyPanel/Mode')[0])")
    window.press("actionVCRLastFrame")
    shoot(window, "dye")

    window.press("actionVCRFirstFrame")
    window.press("actionInjectDye")
    window.click_data(-16, 3, 0)
    for y in -3, 14:
        window.click_data(-16, y, 0, holding="shift")
    window.toggle("SeparateDyes")
    window.type_into("Refinement", "2")
    window.apply()
    window.press("actionVCRLastFrame")
    window.xdotool("mousemove", *window.pixel(50, 50, 0))
    window("centre(shown('ProxyPanel/Mode')[0])")
    shoot(window, "inject")

    window.key("Escape")
    window.choose("Mode", "Residence Time")
    window.apply()
    window("GetActiveView().CameraParallelScale = 108; Render()")
    window.add_filter("FC Region Metrics")
    window.apply()
    shoot(window, "metrics")


def pipe(window, folder):
    _, y, z = coordinates((61, 25, 25), origin=(0, -12, -12))
    inside = y**2 + z**2 < 11.5**2
    swirl = tuple(inside * part for part in (1.0, -0.13 * z, 0.13 * y))
    path = Store(None, folder).write(image(y.shape, origin=(0, -12, -12), velocity=swirl,
                                           FluidMask=inside))
    window.open(f"OpenDataFile({str(path)!r})")
    window("RenameSource('Synthetic pipe')\n"
           "cut = Slice(reader); cut.SliceType.Origin = [8, 0, 0]\n"
           "Show(cut, ColorArrayName=['POINTS', ''], Opacity=0.5)\n"
           "GetActiveCamera().Azimuth(-35); GetActiveCamera().Elevation(15); Render()")
    window.press("actionInjectDye")
    window.click_data(8, 6, 0)
    window("GetActiveCamera().Dolly(1.4); GetAnimationScene().AnimationTime = 48")
    shoot(window, "volume")


if __name__ == "__main__":
    with TemporaryDirectory() as home, paraview(Path(sys.argv[1]).resolve(), home) as started:
        wake(started)
        started.reset()
        pipe(started, Path(home))
