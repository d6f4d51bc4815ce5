"""The units that files state come with the results."""
import pytest


@pytest.mark.parametrize("speed, scales, time_unit", [
    ("[mm/s]", {}, "s"),
    ("[mm/s]", {"time_scale": 2}, "s"),  # the velocity is still per second
    ("", {"velocity_scale": 2}, "s"),  # the frames' times are still in seconds
    ("", {"time_scale": 2}, None),
    ("[mm/s]", {"time_scale": 1000, "velocity_scale": 0.001}, None)])
def test_a_result_has_the_units_that_still_hold(fc, tmp_path, speed, scales, time_unit):
    rows = "".join(f"{x} {y} 2 0\n" for y in range(9) for x in range(17))
    for frame in range(3):
        (tmp_path / f"{frame}.txt").write_text(f"x[mm] y[mm] u{speed} v{speed}\n{rows}")
    series = fc.read_piv(sorted(tmp_path.iterdir()), frame_interval=0.5, convert_units=bool(speed))
    result = fc.Transport(series, **scales).at(1)
    assert (result["LengthUnit"], result.get("TimeUnit")) == ("mm", time_unit)
