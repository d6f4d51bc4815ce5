"""Figures of FC Transport's results, as the window's Make Figure makes them. The module comes with
the plugin, so import it once that is loaded.

    Show(transport)
    fcfigures.show_flow(transport)
    fcfigures.make_figure(title="Dye in the jet")
    fcfigures.save_movie("jet.mp4", width=170, dpi=150)
"""
from .figure import make_figure
from .flow import show_flow, show_markers
from .saving import save_movie, save_still, save_strip
from .scene import FigureError

__all__ = ["FigureError", "make_figure", "save_movie", "save_still", "save_strip", "show_flow",
           "show_markers"]
