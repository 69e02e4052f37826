"""Both languages paint the same values in the same colours, under the same key and title."""

import numpy as np
import pytest
from cross_cases import VARIANTS, matrix
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import coblock

WORDS = np.array(["no", "yes", "maybe", "never"])
CASES = {
    **{f"{model} {gaps}": (matrix(model, gaps), model) for model, gaps in VARIANTS},
    "two texts": (WORDS[matrix("bernoulli", 0).astype(int)], "auto"),
    "several texts": (WORDS[matrix("categorical", 0).astype(int)], "auto"),
    "negbin": (matrix("poisson", 0.2), "negbin"),
    "ordinal": (matrix("categorical", 0.2), "ordinal"),
}
PLOTS = [(case, kind) for case in CASES for kind in ("matrix", "blocks")]
PLOTS += [(case, "residuals") for case in ("negbin", "ordinal", "dcpoisson 0.0")]
# What R hands to its device: the colours of the grid, the texts of the key, and the title.
DRAWN_IN_R = """
drawn <- list()
package <- asNamespace("coblock")
keep <- function(colours, scale) drawn <<- list(colours = colours, labels = scale$labels)
suppressMessages(
  trace("draw_grid", exit = bquote(.(keep)(colours, scale)), where = package, print = FALSE)
)
pdf(NULL)
title <- tryCatch(package[[paste0("plot_", kind)]](fit), finally = {
  dev.off()
  suppressMessages(untrace("draw_grid", where = package))
})
c(drawn, title = title)
"""


@pytest.mark.parametrize(("case", "kind"), PLOTS)
def test_same_colours_key_and_title(in_r, case, kind):
    fit = coblock.fit(*CASES[case], seed=1)
    ax = fit.plot(kind, ax=Figure(dpi=100).subplots())
    drawn = (ax.images or ax.collections)[0]
    found = in_r(DRAWN_IN_R, fit=coblock.r.to_r(fit), kind=kind)
    colours = drawn.to_rgba(drawn.get_array()).reshape(-1, 4)
    assert found["colours"].ravel().tolist() == [to_hex(colour).upper() for colour in colours]
    key = ax.figure.axes[1].get_yticklabels()
    assert found["labels"].tolist() == [label.get_text() for label in key]
    assert found["title"].item() == ax.get_title()
