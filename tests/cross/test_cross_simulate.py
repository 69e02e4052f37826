"""Both languages draw the same cells and effects under the models with effects."""

import pytest
from numpy.testing import assert_array_equal

import coblock


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("negbin", {}),
        ("negbin", {"size": 0.25, "effect_sd": 1.5, "missing": 0.125}),
        ("ordinal", {}),
        ("ordinal", {"levels": 7, "effect_sd": 1, "missing": 0.125}),
    ],
)
def test_same_draw(in_r, model, options):
    drawn = coblock.simulate((30, 20), (3, 2), model, seed=9, **options)
    written = "".join(f", {name} = {value}" for name, value in options.items())
    found = in_r(f"lbm_simulate(c(30, 20), 3:2, model, seed = 9{written})", model=model)
    assert_array_equal(found["y"], drawn.y)
    assert_array_equal(found["means"], drawn.means)
    assert list(found["parameters"]) == list(drawn.parameters)
    for name, value in drawn.parameters.items():
        assert_array_equal(found["parameters"][name], value)
