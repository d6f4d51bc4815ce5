"""Generated flows get their known domain, or a warning. The rules were tuned on these seeds, so
this finds what a change breaks. `./run verify known_domains` measures how often they are right."""
import pytest

import domains


def test_no_domain_is_wrong_in_silence(store):
    counts, silent = domains.tally(store, range(240))
    assert silent == []
    clean = {key: count for key, count in counts.items() if key[0] == "clean"}
    assert sum(count for key, count in clean.items() if key[2]) <= 0.05 * sum(clean.values())


@pytest.mark.parametrize("seed, certain", [
    pytest.param(42, True, id="a shadow that the flow crosses both ways"),
    pytest.param(311, True, id="a shadow that touches a cylinder"),
    pytest.param(439, True, id="a shadow that hides the middle of a lid"),
    pytest.param(901, True, id="noise as slow as rounding"),
    pytest.param(1599, True, id="a shadow that ends in a slanted wall"),
    pytest.param(647, False, id="a small body within a shadow"),
    pytest.param(289, False, id="noise that passes for inflow")])
def test_rare_cases(store, seed, certain):
    _, wrong, said = domains.judge(store, seed)
    assert not (wrong or said) if certain else said
