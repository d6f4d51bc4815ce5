"""The Properties panel, the 3D widget and selections, with no Qt plugin."""
import numpy as np
from pytest import approx

NUMERICS = {"Integrator", "Courant", "MaximumSteps", "Threads", "CacheSize"}


def test_the_basics_come_first_and_fields_that_do_not_apply_are_hidden(window, wake):
    window.open(wake)
    window.add_filter("FC Transport")
    fields = window.fields()
    assert fields[:6] == ["Report", "Mode", "Velocity", "DyeSource", "Diffusivity",
                          "InteractivePolyLine"]
    assert {"Cycles", "Scheme", "ComputeFTLE"} <= set(fields)
    assert not {"Duration", "InletMask", "Selection", "FTLEWindow", *NUMERICS} & set(fields)

    window.choose("DyeSource", "Inlet Mask")
    assert set(window.fields()) ^ set(fields) == {
        "InletMask", "InteractivePolyLine", "InjectionRadius", "SeparateDyes"}
    window.choose("Mode", "Residence Time")
    assert not [name for name in window.fields()
                if "Dye" in name or name.startswith(("Inj", "Inl", "Int"))]

    window.press("propertiesPanel/AdvancedButton")
    assert {"VelocityX", "Boundaries", "RegionMask", *NUMERICS} <= set(window.fields())
    window.choose("Scheme", "Pathlines")
    assert "Integrator" not in window.fields()
    window.choose("Velocity", "velocity")
    assert "VelocityX" not in window.fields()
    window.choose("Velocity", "Automatic")
    assert "VelocityX" in window.fields()


def test_a_steady_flow_has_a_duration_in_place_of_cycles(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    assert {"Duration", "Cycles"} & set(window.fields()) == {"Duration"}


def test_p_places_the_point_again_after_each_apply(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.apply()
    for spot in (10, 15, 0), (30, 5, 0):
        # The click gives the view the keyboard.
        window.click_data(*spot)
        window.key("p")
        window.apply()
        assert window("filters()[0].InjectionPoints") == approx(spot, abs=0.2)
        assert np.mean(window("dyed()"), axis=0) == approx(spot, abs=0.5)


def test_restore_defaults_brings_back_the_suggested_point(window, stream):
    window.open(stream)
    window.add_filter("FC Transport")
    window.apply()
    suggested = window("filters()[0].InjectionPoints")
    window("filters()[0].InjectionPoints = [20, 3, 0, 20, 17, 0]")
    window.press("PropertiesRestoreDefaults")
    assert window("filters()[0].InjectionPoints") == suggested
    assert np.mean(window("dyed()"), axis=0) == approx(suggested, abs=0.5)


def test_a_drawn_selection_is_the_inlet(window, stream):
    window.open(stream)
    window.press("actionSelectFrustumPoints")
    window.drag(window.pixel(4.5, 7.5, 0), window.pixel(6.5, 12.5, 0))
    window.add_filter("FC Transport")
    window.choose("DyeSource", "Selection")
    window.press("pushButtonCopySelection")
    window.apply()
    assert window("dyed()") == [[x, y, 0] for y in range(8, 13) for x in (5, 6)]
