"""Columns that describe the rows and stand beside a block of counts, such as a taxonomy."""

from __future__ import annotations

import re
from itertools import pairwise

import pyarrow.compute as pc

from . import words
from .grid import Grid
from .layout import distinct_share, holds_text
from .messages import Remarks
from .options import Options

# Names, in lower case and without punctuation. These are annotation if they hold text:
_TEXTS = re.compile(
    r"(consensus)?(taxonomy|lineage)|taxonomylvl|kingdom|phylum|(gene|transcript)(name|type)"
    r"|(gene|hgnc|transcript)(symbol|biotype)|biotype"
)
# these whatever they hold:
_CODES = re.compile(r"(entrez|entrezgene|ncbitax|tax|taxonomy)id|entrez|numotus")
_GENOME = re.compile(r"chr|chrom|chromosome|seqnames?|strand")
# these beside genes:
_POSITIONS = re.compile(
    r"(chrom|gene|tx)?(start|end|stop)(pos|position)?|(gene|effective)?length|width|pos|position"
)
_GENES = re.compile(r"(ensembl)?(gene|transcript|peak|probe)s?(ids?|names?|symbol)?|ensembl(id)?")
# and these beside counts, where a class or a species alone would be a variable.
_LABELS = re.compile(r"order|family|genus|taxon|symbol|gene")
_FURTHER_RANKS = re.compile(r"domain|class|species")
_PLACES = re.compile(r"(decimal)?(lat|latitude|lon|long|longitude)")

_EDGE = 30  # the columns at each end among which annotation is sought
_WIDE_BLOCK = 8  # columns, which then show by their cells that they are counts
_LARGEST_SCALE = 10  # of a questionnaire, whose other columns are data too
_MOST = 0.8  # of a block's columns, or of a column's cells


def without_annotation(grid: Grid, options: Options, remarks: Remarks) -> tuple[Grid, Options]:
    """The options then say which column names the rows."""
    if grid.names is None or options.categorical or options.is_mixed or options.row_names is False:
        return grid, options
    key = 0 if options.row_names is True else None
    if key is None and options.row_names is not None:
        key = grid.find(options.row_names, "row_names")
    block, beside = _split(grid, key)
    key = _key(grid, block, beside) if key is None else key
    unwanted = [at for at in beside if at != key]
    is_clear = all(holds_text(grid, at) or _is_marked(grid, at) for at in unwanted)
    if not (unwanted and block and is_clear and _is_annotation(grid, unwanted, key, block)):
        return grid, options
    remarks.notes.append(
        f"Set aside the annotation in {', '.join(map(grid.label, unwanted))}; "
        '`model="mixed"` keeps every column.'
    )
    row_names = False if key is None else grid.positions[key]
    return grid.without_columns(unwanted), options.or_else(row_names=row_names)


def with_numbers_beside(grid: Grid, texts: list[int]) -> list[int]:
    """These columns of text, and the numbers that they cut off from the block and that are named
    unlike it, such as coordinates. Leaving out the text alone would make samples of them."""
    block, beside = _split(grid, None)
    stems = {_stem(grid.name(at)) for at in block[:_EDGE]}
    if grid.names is None or len(block) < 2 or len(stems) > len(block[:_EDGE]) / 2:
        return texts
    return sorted({*texts, *(at for at in beside if _stem(grid.name(at)) not in stems)})


def _stem(name: str) -> str:
    return re.sub(r"[\W\d_].*", "", name)


def _has_name(grid: Grid, at: int, *patterns: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(words.plain(grid.name(at))) for pattern in patterns)


def _is_constant(grid: Grid, at: int) -> bool:
    if grid.height < 3 or len(set(grid.sample[at])) > 1:
        return False
    return len(pc.unique(grid.columns([at]).cells)) == 1


def _is_marked(grid: Grid, at: int) -> bool:
    """Whether a column of numbers could be annotation. A rare species is constant at 0."""
    if _has_name(grid, at, _CODES, _GENOME, _POSITIONS, _PLACES):
        return True
    first = grid.sample[at][0]
    is_rare = (
        words.is_missing(first) or words.is_logical(first) or re.fullmatch(r"[01]\.?0*", first)
    )
    return not (is_rare or words.names_total(grid.name(at))) and _is_constant(grid, at)


def _split(grid: Grid, key: int | None) -> tuple[list[int], list[int]]:
    """The longest run of plain columns of numbers, and the columns on either side of it."""
    ends = sorted({*range(min(_EDGE, grid.width)), *range(max(grid.width - _EDGE, 0), grid.width)})
    is_keyed = words.names_serial(grid.name(0)) or words.names_ids(grid.name(0))
    breaks = [
        at
        for at in ends
        if at == key or (at == 0 and is_keyed) or holds_text(grid, at) or _is_marked(grid, at)
    ]
    before, after = max(
        reversed(list(pairwise([-1, *breaks, grid.width]))), key=lambda p: p[1] - p[0]
    )
    return list(range(before + 1, after)), [*range(before + 1), *range(after, grid.width)]


def _key(grid: Grid, block: list[int], beside: list[int]) -> int | None:
    """The first column that could name the rows. A few repeats are then an error of their own."""
    leading = [at for at in beside if block and at < block[0]]
    named = [at for at in leading if holds_text(grid, at) or (at == 0 and not _is_marked(grid, 0))]
    named = [at for at in named if not _has_name(grid, at, _GENOME, _POSITIONS)]
    shares = [distinct_share(grid, at) for at in named]
    return named[shares.index(max(shares))] if named and max(shares) > _MOST else None


def _is_annotation(grid: Grid, columns: list[int], key: int | None, block: list[int]) -> bool:
    is_placed = all(any(_has_name(grid, at, p) for at in columns) for p in (_GENOME, _POSITIONS))
    if key is None:
        return is_placed and len(block) > 1  # places along a genome need no names
    texts = [at for at in columns if holds_text(grid, at)]
    has_genes = is_placed or _has_name(grid, key, _GENES)
    if not has_genes and any(_has_name(grid, at, _POSITIONS, _GENOME) for at in columns):
        return False  # a length is one more measure of a bird
    if is_placed or any(_has_name(grid, at, _CODES, *[_TEXTS] * (at in texts)) for at in columns):
        return True
    if len(block) < 2:
        return False
    cells = [[c for c in grid.sample[at] if not words.is_missing(c)] for at in block[:_EDGE]]
    counts = [n for n in map(words.whole_numbers, cells) if n is not None and min(n or [0]) >= 0]
    if has_genes and (texts or len(counts) == len(cells)):
        return True
    if len(counts) < len(cells):
        return False
    largest = max(max(column or [0]) for column in counts)
    has_zeros = sum(0 in column for column in counts) >= _MOST * len(counts)
    if len(block) >= _WIDE_BLOCK and has_zeros and largest > _LARGEST_SCALE and texts:
        return True
    known = [_LABELS, _FURTHER_RANKS] * any(_has_name(grid, at, _LABELS) for at in texts)
    others = [at for at in columns if not (at in texts and _has_name(grid, at, *known))]
    return all(grid.height > 2 and _is_label(grid, at, largest) for at in others)


def _is_label(grid: Grid, at: int, largest_count: int) -> bool:
    """Second names, lineages such as 'Fungi; Boletus', places, and constants that are no counts."""
    cells = [cell for cell in grid.sample[at] if cell]
    if holds_text(grid, at):
        is_lineage = all(";" in cell or "__" in cell for cell in cells)
        return is_lineage or _is_constant(grid, at) or distinct_share(grid, at) > _MOST
    numbers = words.whole_numbers(cells)
    return numbers is None or (_is_constant(grid, at) and numbers[0] > largest_count)
