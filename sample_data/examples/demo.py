"""Writes dye and residence-time figures for a velocity series, or for the simulated sample wake."""
import argparse
import re
import sys
from pathlib import Path
from typing import Any

from paraview import simple
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_STRING, vtkLogger, vtkOutputWindow

import fcfigures
import folders

Proxy = Any

PIV_ONLY = {".vec", ".v3d", ".txt", ".csv", ".tsv", ".asc", ".jvc", ".mat", ".vc7", ".nc", ".nc4",
            ".cdf"}
# ParaView has readers for these too, which take the curved and stretched meshes.
PIV_OR_MESH = {".dat", ".tec", ".h5", ".hdf5"}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run demo", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE",
        help="PIV files, NetCDF, HDF5, or any mesh that ParaView opens, such as case.foam")
    add("--output", type=Path, default=Path("."), metavar="FOLDER", help="where the figures go")
    add("--frame-interval", type=float, metavar="T", help="time between files that carry no times")
    add("--columns", default="", metavar="NAMES",
        help='names or units that a file lacks, such as "x[mm] y[mm] u[m/s] v[m/s]"')
    add("--axes", default="", metavar="ORDER", help="of NetCDF or HDF5 arrays, such as txyz")
    add("--resolution", type=int, metavar="N", help="nodes along the longest side of a mesh")
    add("--velocity", metavar="ARRAY", help="the velocity array, if it is not found")
    add("--velocity-scale", type=float, metavar="F",
        help="factor that brings the velocity to the grid's length unit per time")
    add("--fluid-mask", metavar="ARRAY", help="an array that is high in the fluid")
    add("--fluid-threshold", type=float, metavar="V", help="the mask's least value in the fluid")
    add("--point", type=float, nargs=3, action="append", metavar=("X", "Y", "Z"),
        help="inject here, instead of at a point that is picked; may be repeated")
    add("--diffusivity", type=float, metavar="D", help="in length² per time")
    add("--cycles", type=int, metavar="N", help="how many times to play a periodic series")
    add("--refinement", type=int, metavar="N", help="solve on a grid this many times finer")
    add("--units", nargs=2, metavar=("LENGTH", "TIME"), default=[None, None],
        help="names for the labels, such as: mm s, if the files state none")
    add("--frames", type=int, default=60, metavar="N", help="most frames in an animation")
    parser.set_defaults(title="")
    if not parser.parse_args().files:
        parser.set_defaults(files=[folders.SAMPLES / "wake/wake.pvd"], cycles=3, refinement=2,
                            units=["mm", "s"], title=" in a simulated cylinder wake")
    arguments = parser.parse_args()
    for path in arguments.files:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if arguments.frames < 2:
        parser.error("--frames must be at least 2")
    return arguments


def watch_errors() -> list[str]:
    """Prints VTK's messages without their source lines. The list that is returned gains errors."""
    errors: list[str] = []

    @calldata_type(VTK_STRING)
    def report(_: Any, event: str, text: str) -> None:
        message = re.sub(r"(?s)^.*?\(0x[0-9a-f]+\): ", "", text).strip()
        print(f"{event.removesuffix('Event')}: {message}", file=sys.stderr)
        if event == "ErrorEvent":
            errors.append(message)

    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    window = vtkOutputWindow.GetInstance()
    window.SetDisplayModeToNever()
    for event in ("ErrorEvent", "WarningEvent"):
        window.AddObserver(event, report)
    return errors


def open_mesh(names: list[str]) -> Proxy | None:
    """None unless ParaView would choose one of its own readers."""
    factory = simple.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    session = simple.servermanager.ActiveConnection.Session
    if not factory.CanReadFile(names[0], session) or factory.GetReaderName() == "PIVReader":
        return None
    return simple.OpenDataFile(names)


def open_series(arguments: argparse.Namespace) -> Proxy:
    # The shell puts 10 before 9.
    names = sorted(map(str, arguments.files),
                   key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(30), name))
    suffix, interval = Path(names[0]).suffix.lower(), arguments.frame_interval
    for_piv = suffix in PIV_ONLY or arguments.columns or arguments.axes
    reader = None if for_piv else open_mesh(names)
    if reader is None and (for_piv or suffix in PIV_OR_MESH):
        return simple.PIVReader(FileNames=names, FrameInterval=interval or 0,
                                Columns=arguments.columns, Axes=arguments.axes)
    if reader is None:
        sys.exit(f"Error: ParaView has no reader for {names[0]}.")
    if interval is None:
        return reader
    times = list(getattr(reader, "TimestepValues", None) or [])
    if len(names) < 2 or times != list(range(len(names))):
        sys.exit("Error: --frame-interval is for a series of files that carry no times. Omit it.")
    return simple.TemporalShiftScale(Input=reader, Scale=interval)


def add_transport(series: Proxy, arguments: argparse.Namespace) -> Proxy:
    given = {"Velocity": arguments.velocity and ["POINTS", arguments.velocity],
             "VelocityScale": arguments.velocity_scale,
             "FluidMask": arguments.fluid_mask and ["POINTS", arguments.fluid_mask],
             "FluidThreshold": arguments.fluid_threshold,
             "InjectionPoints": arguments.point and sum(arguments.point, []),
             "Diffusivity": arguments.diffusivity,
             "Cycles": arguments.cycles,
             "Resolution": arguments.resolution,
             "Refinement": arguments.refinement}
    return simple.FCTransport(Input=series, Mode="Both",
                              **{name: value for name, value in given.items() if value is not None})


def main() -> None:
    arguments = parse_arguments()
    errors = watch_errors()

    def update(source: Proxy, *time: float) -> None:
        source.UpdatePipeline(*time)
        if errors:
            sys.exit(1)

    series = open_series(arguments)
    update(series)
    transport = add_transport(series, arguments)
    update(transport)
    times = list(transport.TimestepValues)
    # A failure late in the series then stops the demo before it writes anything.
    update(transport, times[-1])
    extent = transport.GetDataInformation().GetExtent()
    dimensions = sum(extent[2 * axis + 1] > extent[2 * axis] for axis in range(3))
    if dimensions < 2:
        sys.exit("Error: the demo draws 2D and 3D data. For a line, use Plot Over Line.")

    fields = transport.GetClientSideObject().GetOutputDataObject(0).GetFieldData()
    report = fields.GetAbstractArray("Report")
    for line in range(report.GetNumberOfValues()):
        print(report.GetValue(line))

    arguments.output.mkdir(parents=True, exist_ok=True)
    view = simple.CreateRenderView(CameraPosition=[1, -2, 1], CameraViewUp=[0, 0, 1])
    view.ViewTime = times[-1]
    simple.Show(transport, view)
    fcfigures.show_flow(transport)
    for array, name in ("Dye", "Dye"), ("ResidenceTime", "Residence time"):
        path = arguments.output / name.lower().replace(" ", "_")
        fcfigures.make_figure(array, name + arguments.title, *arguments.units)
        fcfigures.save_movie(path.with_suffix(".gif"), arguments.frames, rate=12.5)
        fcfigures.save_still(path.with_suffix(".png"), dpi=150)
        print(f"Wrote {path}.png and {path.name}.gif")
    sys.exit(1 if errors else 0)


if __name__ == "__main__":
    try:
        main()
    except fcfigures.FigureError as error:
        sys.exit(f"Error: {error}")
