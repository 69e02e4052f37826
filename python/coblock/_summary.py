"""The engine's description of a fit or a posterior, laid out as text and as HTML."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape

from coblock._engine import Record, call
from coblock._fit_record import FitRecord
from coblock._posterior_record import PosteriorRecord

_CHOICES = "Chosen"
_WARNING_STYLE = "padding:0.4em 0.7em;border-left:4px solid #C51B2F;font-weight:bold"


@dataclass(frozen=True)
class _ClusterList:
    title: str
    lines: list[tuple[str, ...]]
    rest: str
    header: tuple[str, ...] = ("cluster", "size", "typical members")  # 0.1.0 pickled none


@dataclass(frozen=True, repr=False)
class Summary:
    """What `Fit.summary` gives: text when printed, and HTML in a notebook."""

    title: str
    facts: dict[str, str]
    clusters: tuple[_ClusterList, ...] = ()
    notes: tuple[str, ...] = ()  # shown last
    warnings: tuple[str, ...] = ()  # shown under the title
    choices: tuple[str, ...] = ()  # those of `explore`, with its reasons

    @property
    def note(self) -> str:
        """The warnings and the notes as one text."""
        return "\n\n".join(self.warnings + self.notes)

    def text(self) -> str:
        lines = [self.title]
        for warning in self.warnings:
            lines += [warning, ""]
        width = max(map(len, self.facts))
        lines += [f"  {name:<{width}}  {fact}" for name, fact in self.facts.items()]
        if self.choices:
            lines += ["", _CHOICES, *(f"  {choice}" for choice in self.choices)]
        for side in self.clusters:
            table = [side.header, *side.lines]
            first, second = (max(len(line[column]) for line in table) for column in (0, 1))
            lines += ["", side.title]
            for k, n, who, *more in table:
                lines.append(f"  {k:>{first}}  {n:>{second}}  {who}")
                lines += [f"{'':{first + second + 8}}({text})" for text in more]
            lines += [f"  {side.rest}"] if side.rest else []
        return "\n\n".join(["\n".join(lines), *self.notes])

    def __setstate__(self, state: Record) -> None:
        note = state.pop("note", "")  # the one note that 0.1.0 pickled
        self.__dict__.update({"notes": (note,) if note else ()} | state)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        facts = "".join(_cell_row(fact, "th", "td") for fact in self.facts.items())
        parts = [f"<p><strong>{escape(self.title)}</strong></p>"]
        parts += [f'<p style="{_WARNING_STYLE}">{escape(text)}</p>' for text in self.warnings]
        parts.append(f"<table>{facts}</table>")
        if self.choices:
            items = "".join(f"<li>{escape(choice)}</li>" for choice in self.choices)
            parts.append(f"<p><strong>{_CHOICES}</strong></p><ul>{items}</ul>")
        for side in self.clusters:
            head = _cell_row(side.header, *["th"] * len(side.header))
            body = "".join(_cell_row(line, *["td"] * len(line)) for line in side.lines)
            parts.append(f"<p><strong>{side.title}</strong></p><table>{head}{body}</table>")
            parts += [f"<p>{side.rest}</p>"] if side.rest else []
        parts += [f"<p>{escape(note)}</p>" for note in self.notes]
        # The classes stop a notebook from typesetting a name such as $x^2$.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def outline(fit: FitRecord) -> Summary:
    """Only the facts that take no computing."""
    return _as_summary(fit._call("describe", language="python"))


def summarise(fit: FitRecord) -> Summary:
    return _as_summary(
        fit._call("describe", language="python", summary=fit._summary, **fit._names())
    )


def summarise_posterior(posterior: PosteriorRecord) -> Summary:
    records = {"data": posterior.fit._data, "sample": posterior._record}
    return _as_summary(call("describe_posterior", language="python", **records))


def _as_summary(described: Record) -> Summary:
    clusters = tuple(
        _ClusterList(
            side["title"], list(map(tuple, side["lines"])), side["rest"], tuple(side["header"])
        )
        for side in [*described["clusters"], *filter(None, [described.get("parts")])]
    )
    notes = tuple(note["text"] for note in described["notes"] if not note["warning"])
    warnings = tuple(note["text"] for note in described["notes"] if note["warning"])
    choices = tuple(described.get("choices", ()))
    return Summary(described["title"], described["facts"], clusters, notes, warnings, choices)


def _cell_row(texts: tuple[str, ...], *tags: str) -> str:
    cells = (
        f'<{tag} style="text-align:left">{escape(text)}</{tag}>'
        for tag, text in zip(tags, texts, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"
