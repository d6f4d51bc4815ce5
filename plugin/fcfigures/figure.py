"""Gives a view the look of a figure."""
from __future__ import annotations

import json
from dataclasses import asdict, dataclass

from paraview import simple

from . import flow, labels
from .layout import (FONT, FOOTER, HEADER, LEGEND, MARGIN, PPI, Layout, aim_camera, bounds_in,
                     frame_of, in_window, round_length, ticks)
from .scene import (BLACK, GREY, WHITE, FigureError, Proxy, add, child, colour_by, data_in,
                    dimensions_of, display_of, displays_in, public, role_of, transport_of, update)

TITLE, BAR, BAR_LABEL, FRAME = "Title", "Scale bar", "Scale label", "Frame"
HEAD, FOOT = "Top margin", "Bottom margin"
WISHES = "FCFigureWishes"  # an annotation of the title
BRIEF = 0.5  # seconds; a shorter run is labelled in milliseconds
INKS = "DyeOverlay", "DyeColor"
# The property that makes each result, and its value.
MADE_BY = {"Dye": ("Mode", "Both"), "ResidenceTime": ("Mode", "Both"),
           "ExitTime": ("ComputeExitTime", 1), "FTLE": ("ComputeFTLE", 1)}


@dataclass
class Wishes:
    """None is automatic."""
    title: str | None = None
    length_unit: str | None = None
    time_unit: str | None = None
    fit: bool = True


def part_in(view: Proxy, role: str) -> Proxy | None:
    """The display of one of the figure's parts."""
    return next((shown for shown in displays_in(view) if role_of(shown.Input) == role), None)


def drawn_in(view: Proxy) -> list[Proxy]:
    """The displays of results, or else of other data. Raises if there is nothing to draw."""
    view.Update()
    shown = data_in(view)
    if not shown:
        raise FigureError("The view shows no data. Show a result first.")
    shown = [one for one in shown if transport_of(one.Input)] or shown
    if not all(one.Input.GetDataInformation().GetNumberOfPoints() for one in shown):
        raise FigureError("There is no result to draw: it was cancelled, or has failed. Mend "
                          "the error that the panel's Report gives, or go to another time.")
    return shown


def bar_share(layout: Layout) -> float:
    """Of the width, that a colour bar takes."""
    return 0.41 if layout.width > 700 else 0.55


class Figure:
    """What a view shows at present, and the words for it."""

    def __init__(self, view: Proxy, wishes: Wishes | None = None):
        shown = drawn_in(view)
        self.view, self.bounds = view, bounds_in(view)
        self.display = max(shown, key=lambda one: bool(one.ColorArrayName[1]))
        self.transport = transport_of(self.display.Input)
        title = part_in(view, TITLE)
        self.wishes = wishes or Wishes(**json.loads(title.Input.GetAnnotation(WISHES)) if title
                                       else {})
        self.stated = [labels.stated_unit(self.display.Input, name)
                       for name in ("LengthUnit", "TimeUnit")]
        self.time_scale = self.transport.TimeScale if self.transport else 1
        self.is_brief = self.stated[1] == "s" and 0 < max(self.times(), default=0) * (
            self.time_scale) < BRIEF
        time = "ms" if self.is_brief and self.wishes.time_unit is None else self.wishes.time_unit
        self.length = labels.unit_of(self.stated[0], self.wishes.length_unit, labels.LENGTHS)
        self.time = labels.unit_of(self.stated[1], time, labels.TIMES)
        self.markers = self.transport and flow.markers_in(view, self.transport)
        self.footer = FOOTER + LEGEND * bool(self.markers)

    @property
    def array(self) -> str:
        return self.display.ColorArrayName[1] or ""

    @property
    def title(self) -> str:
        return labels.title_of(self.array) if self.wishes.title is None else self.wishes.title

    def times(self) -> list[float]:
        source = self.transport or simple.GetTimeKeeper()
        return list(source.GetProperty("TimestepValues"))

    def show_array(self, array: str) -> None:
        """Has the filter compute it, if it does not yet."""
        source = self.display.Input
        if array not in source.PointData.keys() and array in MADE_BY and self.transport:
            setattr(self.transport, *MADE_BY[array])
            self.transport.UpdatePipelineInformation()
            self.view.Update()
        if array not in source.PointData.keys():
            raise FigureError(f"There is no array {array!r}. Choose from "
                              f"{', '.join(source.PointData.keys())}.")
        if array == "Dye" and dimensions_of(source) == 2:
            array = next(name for name in (*INKS, "Dye") if name in source.PointData.keys())
        colour_by(self.display, array, self.view)
        if not array.startswith(("Dye", "ResidenceTime")):
            self.display.RescaleTransferFunctionToDataRange(False, True)

    def part(self, role: str, kind: str, **properties: Proxy) -> Proxy:
        """Its display. It is added if the view lacks it."""
        display = part_in(self.view, role) or simple.Show(add(kind, role, **properties), self.view)
        update(display.Input, **properties)
        return display

    def caption(self, words: str, with_time: bool = True) -> None:
        """The time is physical time."""
        words = words.replace("{", "{{").replace("}", "}}")
        if with_time and self.times():
            words = f"{words}{',  ' * bool(words and words[-1] != ' ')}t = {{time:#.3g}} " + (
                self.time.name.replace("{", "{{").replace("}", "}}"))
        title = self.part(TITLE, "AnnotateTimeFilter", Input=self.transport or self.display.Input,
                          Format=words, Scale=self.time_scale * self.time.factor)
        title.Input.SetAnnotation(WISHES, json.dumps(asdict(self.wishes)))

    def dress(self) -> None:
        """Sets all that does not depend on the figure's size."""
        update(self.view, UseColorPaletteForBackground=0, BackgroundColorMode="Single Color",
               Background=WHITE, OrientationAxesVisibility=0, CenterAxesVisibility=0, UseFXAA=0)
        # A slice that is shown alone has no use for the whole volume's wall and box.
        if any(shown.Input == self.transport for shown in data_in(self.view)):
            drawn = child(self.transport, flow.FLOW)
            if not (drawn and display_of(child(drawn, flow.SURFACE) or drawn, self.view)):
                flow.show_flow(self.transport, "None", self.view)
            flow.follow_flow(self.transport, self.view)
            update(self.part(FRAME, "Outline", Input=child(self.transport, flow.FLOW)),
                   AmbientColor=GREY, DiffuseColor=GREY, Ambient=1, Diffuse=0, Pickable=0)
        self.caption(self.title)

    def arrange(self, layout: Layout) -> None:
        update(part_in(self.view, TITLE), WindowLocation="Any Location", Color=BLACK, FontSize=FONT,
               Justification="Left", Interactivity=0,
               Position=[MARGIN / layout.width, 1 - (HEADER - 10) / layout.height])
        self.draw_margins(layout)
        self.draw_scale(layout)
        title, factor = labels.bar_of(self.array, self.length, self.time)
        if title:
            self.label_colours(factor, layout)
            self.draw_bar(self.display, title, layout, layout.footer - 58)
        if self.markers:
            self.draw_bar(self.markers, "", layout, LEGEND - 24)

    def label_colours(self, factor: float, layout: Layout) -> None:
        """ParaView's own labels could not be in another unit. Fluid that has the top colour may
        well be older than the run, so that label has a plus."""
        colours = self.display.LookupTable
        if colours.InterpretValuesAsCategories:
            return
        low, high = colours.RGBPoints[0] * factor, colours.RGBPoints[-4] * factor
        decades = [10.0 ** k for k in range(-30, 30) if 3 * low < 10.0 ** k < high / 3]
        values = ([low, *decades, high] if colours.UseLogScale
                  else ticks(low, high, bar_share(layout) * layout.width))
        words = [f"{float(f'{value:.3g}'):g}" for value in values]
        words[-1] += "+" * (self.array == "ResidenceTime")
        # An end that is rounded outwards would lose its label.
        places = [colours.RGBPoints[0], *(x / factor for x in values[1:-1]), colours.RGBPoints[-4]]
        colours.Annotations = [text for place, word in zip(places, words)
                               for text in (repr(place), word)]

    def draw_margins(self, layout: Layout) -> None:
        """White, over data that reaches beyond the camera's view. They are just behind the scale
        bar."""
        for role, low, high in ((HEAD, layout.height - HEADER, layout.height + 1),
                                (FOOT, -1, layout.footer)):
            if self.wishes.fit and not part_in(self.view, role):
                continue
            corners = [layout.place(x, y, 0.5) for x, y in ((-1, low), (layout.width + 1, low),
                                                            (-1, high))]
            margin = self.part(role, "Plane", **dict(zip(("Origin", "Point1", "Point2"), corners)))
            update(margin, AmbientColor=WHITE, Ambient=1, Diffuse=0, Pickable=0,
                   Visibility=int(not self.wishes.fit and layout.is_paper))

    def draw_scale(self, layout: Layout) -> None:
        """The bar is an object in the scene, so it stays true if the camera moves."""
        shown = round_length(layout.width / 5 * layout.scale * self.length.factor)
        length = shown / self.length.factor
        low = layout.footer - 50
        bar = self.part(BAR, "Plane", Origin=layout.place(MARGIN, low),
                        Point1=layout.place(MARGIN + length / layout.scale, low),
                        Point2=layout.place(MARGIN, low + 5))
        update(bar, AmbientColor=BLACK, DiffuseColor=BLACK, Ambient=1, Diffuse=0, Pickable=0)
        update(self.part(BAR_LABEL, "Text", Text=f"{shown:g} {self.length.name}"),
               TextPropMode="Billboard 3D Text", BillboardPosition=layout.place(MARGIN, low - 28),
               Color=BLACK, FontSize=FONT, Justification="Left", VerticalJustification="Bottom")

    def draw_bar(self, display: Proxy, title: str, layout: Layout, y: float) -> None:
        display.SetScalarBarVisibility(self.view, True)
        # The label at the bar's end needs room.
        end = 1 - (MARGIN + 20) / layout.width
        update(simple.GetScalarBar(display.LookupTable, self.view), Title=title,
               Orientation="Horizontal", AutoOrient=0, WindowLocation="Any Location",
               Position=[end - bar_share(layout), y / layout.height],
               ScalarBarLength=bar_share(layout), ScalarBarThickness=14, TitleColor=BLACK,
               LabelColor=BLACK, TitleFontSize=FONT, LabelFontSize=FONT - 2, DrawTickMarks=0,
               DrawTickLabels=0, AddRangeLabels=0, DrawAnnotations=1, DrawScalarBarOutline=1,
               ScalarBarOutlineColor=GREY, TextPosition="Ticks right/top, annotations left/bottom")

    def fill_window(self, moves_camera: bool = True) -> None:
        fit = self.wishes.fit and moves_camera
        width, height = (side * PPI / self.view.PPI for side in self.view.ViewSize)
        layout = in_window(frame_of(self.view, self.bounds, fit), width, height, self.footer, fit)
        self.dress()
        self.arrange(layout)
        if moves_camera:
            aim_camera(self.view, layout)


@public
def make_figure(array: str | None = None, title: str | None = None, length_unit: str | None = None,
                time_unit: str | None = None, fit: bool = True, view: Proxy = None) -> None:
    """Gives the view a white ground, a title with the time, a scale bar, and a colour bar.

    `array`, such as "ResidenceTime", is shown in place of the present one. The title and the units
    are found from the data unless they are given. A unit that the data states is converted to the
    given one. With `fit` the figure has all the data, and without it what the camera sees.
    """
    figure = Figure(view, Wishes(title, length_unit, time_unit, fit))
    if array:
        figure.show_array(array)
    figure.fill_window()
