"""The calls that give the fit again."""

from __future__ import annotations

from coblock._fit_record import FitRecord
from coblock._posterior_record import PosteriorRecord
from coblock._recipe import recipe_of
from coblock._report.markup import text
from coblock._report.source import Source, reading_code


def recipe_section(fit: FitRecord, source: Source | None, posterior: PosteriorRecord | None) -> str:
    known = {
        "sampler_options": posterior and posterior._record["options"],
        "has_inputs": source is not None,
    }
    python, r = (recipe_of(fit, language, **known) for language in ("python", "r"))
    calls = {"Python": f"import coblock\n\n{python.code}", "R": f"library(coblock)\n\n{r.code}"}
    if source is not None:
        calls = {"Command": source.command, "Python": f"{reading_code(source)}\n{python.code}"}
    blocks = "".join(
        f'<h3>{name}</h3><pre id="call-{name.lower()}">{text(call)}</pre>'
        for name, call in calls.items()
    )
    notes = "".join(f"<li>{text(note)}</li>" for note in (source.notes if source else ()))
    files = "files were" if source and len(source.files) > 1 else "file was"
    reading = f"<h3>How the {files} read</h3><ul>{notes}</ul>" * bool(notes)
    return f"<p>{text(' '.join(python.remarks))}</p>{blocks}{reading}"
