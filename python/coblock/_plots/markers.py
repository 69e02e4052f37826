"""The columns that set each row cluster apart."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.colours import draw_key, paint
from coblock._plots.text import SMALL, as_plain_text, size_in_points
from coblock._wording import as_text


def marker_picture(fit: FitRecord) -> Record:
    names = fit.col_names and list(map(as_text, fit.col_names))
    return fit._call("marker_picture", language="python", col_names=names)


def draw_markers(fit: FitRecord, ax: Axes) -> None:
    picture = marker_picture(fit)
    labels = picture["labels"]
    values = picture["values"].reshape(len(labels), -1)
    ax.imshow(values, aspect="auto", interpolation="nearest", **paint(picture["scale"]))
    draw_key(ax, picture["scale"])
    size = min(SMALL, size_in_points(ax)[1] / len(labels))
    ax.set_yticks(np.arange(len(labels)), labels, fontsize=size, **as_plain_text(labels))
    clusters = np.arange(values.shape[1])
    ax.set_xticks(clusters, list(map(str, clusters)), fontsize=SMALL)
    ax.tick_params(length=0)
    ax.grid(False)
    ax.set(title=picture["title"], xlabel="row clusters")
