"""report.html: one page that needs no other file, and that reads well without its script."""

from __future__ import annotations

import base64
import hashlib
import os
from importlib import resources

from coblock._atomic import write_atomically
from coblock._fit_record import FitRecord
from coblock._posterior_record import PosteriorRecord
from coblock._report.blocks import block_profiles, blocks_section
from coblock._report.check import check_section
from coblock._report.markers import levels_section, markers_section
from coblock._report.markup import definitions, table, text
from coblock._report.matrix import matrix_panels, matrix_section
from coblock._report.members import members_section
from coblock._report.recipe import recipe_section
from coblock._report.side import Side
from coblock._report.source import File, Source
from coblock._report.tree import tree_section
from coblock._summary import Summary, summarise, summarise_posterior

__all__ = ["File", "Source", "write_report"]


def write_report(
    fit: FitRecord,
    path: str | os.PathLike[str],
    source: Source | None = None,
    posterior: PosteriorRecord | None = None,
) -> None:
    sides = Side.of(fit, 0), Side.of(fit, 1)
    summary = summarise(fit)
    panels = matrix_panels(fit)
    profiles = block_profiles(fit, panels)
    # The summary's first two lists are the clusters, which the page gives in full.
    sections = {"Markers": markers_section(fit), "Levels": levels_section(fit)}
    sections |= {own.title: table(own.header, own.lines) for own in summary.clusters[2:]}
    sections |= {
        "Matrix": matrix_section(fit, sides, panels, profiles),
        "Blocks": blocks_section(profiles, sides),
        "Hierarchy": tree_section(fit, sides),
        "Clusters": members_section(sides),
        "Check": check_section(fit),
    }
    if posterior is not None:
        chains = summarise_posterior(posterior)
        facts = {name: fact for name, fact in chains.facts.items() if name not in summary.facts}
        sections["Posterior"] = _with_notes(facts, chains)
    sections["Reproduce"] = recipe_section(fit, source, posterior)
    title = summary.title if source is None else f"{source.name}: {summary.title}"
    page = _page(
        title,
        _with_notes(summary.facts, summary),
        {name: own for name, own in sections.items() if own},
    )
    write_atomically(path, page.encode(errors="replace"))


def _with_notes(facts: dict[str, str], summary: Summary) -> str:
    warnings = "".join(f'<p class="warning">{text(warning)}</p>' for warning in summary.warnings)
    notes = "".join(f'<p class="note">{text(note)}</p>' for note in summary.notes)
    choices = "".join(f"<li>{text(choice)}</li>" for choice in summary.choices)
    return warnings + definitions(facts) + f"<ul>{choices}</ul>" * bool(choices) + notes


def _page(title: str, opening: str, sections: dict[str, str]) -> str:
    style, script = (
        (resources.files(__name__) / name).read_text("utf-8") for name in ("page.css", "page.js")
    )
    # Names are escaped. Beyond that, the browser may run this one script and fetch nothing.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    policy += f"script-src 'sha256-{digest}'"
    links = "".join(f'<a href="#{name.lower()}">{name}</a>' for name in sections)
    body = "\n".join(
        f'<section id="{name.lower()}"><h2>{name}</h2>\n{content}\n</section>'
        for name, content in sections.items()
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{text(title)}</title>
<style>{style}</style>
</head>
<body>
<nav>{links}</nav>
<main>
<h1>{text(title)}</h1>
{opening}
{body}
</main>
<script type="module">{script}</script>
</body>
</html>
"""
