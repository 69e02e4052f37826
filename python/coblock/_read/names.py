"""Names that a file repeats."""

from __future__ import annotations

from .messages import Remarks, quote


def told_apart(names: list[str], remarks: Remarks) -> list[str]:
    """'ill', 'ill' become 'ill', 'ill (2)'."""
    taken = set(names)
    if len(taken) == len(names):
        return names
    copies: dict[str, int] = {}
    distinct = []
    for name in names:
        copies[name] = copies.get(name, 0) + 1
        while copies[name] > 1 and f"{name} ({copies[name]})" in taken:
            copies[name] += 1
        distinct.append(name if copies[name] == 1 else f"{name} ({copies[name]})")
    old, new = next(pair for pair in zip(names, distinct, strict=True) if pair[0] != pair[1])
    remarks.notes.append(f"Repeated names are told apart, as {quote(old)} and {quote(new)}.")
    return distinct
