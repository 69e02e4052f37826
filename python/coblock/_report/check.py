"""The table of `Fit.check`."""

from __future__ import annotations

import math

from coblock._fit_record import FitRecord
from coblock._report.markup import text

_DECIMALS = {"observed": 1, "expected": 1, "ratio": 2}


def check_section(fit: FitRecord) -> str:
    found = fit._call("check_model")
    amounts = "".join(f'<th class="amount">{name}</th>' for name in _DECIMALS)
    subjects = [key for key in ("part", "check") if key in found]
    heads = "".join(f"<th>{key}</th>" for key in subjects)
    lines = [f"<tr>{heads}{amounts}<th>verdict</th></tr>"]
    for i in range(len(found["check"])):
        start = '<tr class="flagged">' if found["flagged"][i] else "<tr>"
        amounts = "".join(_amount(found[key][i], decimals) for key, decimals in _DECIMALS.items())
        names = "".join(f"<td>{text(found[key][i])}</td>" for key in subjects)
        lines.append(f"{start}{names}{amounts}<td>{text(found['verdict'][i])}</td></tr>")
    return f'<div class="scroll"><table class="check">{"".join(lines)}</table></div>'


def _amount(number: float, decimals: int) -> str:
    shown = "" if math.isnan(number) else f"{number:,.{decimals}f}".removesuffix(".0")
    return f'<td class="amount">{shown}</td>'
