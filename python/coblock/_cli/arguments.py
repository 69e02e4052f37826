"""The command's grammar. An option that is not given is not passed on, so defaults live once."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

import coblock
from coblock._cli import flags
from coblock._cli.by_file import InputFile, merged_prior, share_out

_EXAMPLES = """examples:
  coblock explore visits.csv --out results
  coblock fit visits.csv
  coblock fit votes.csv --drop party --seed 1 --out results
  coblock fit ratings.tsv --absent missing --model categorical --json
  coblock fit visits.csv --model negbin --covariate overlap=overlap.csv
  coblock fit survey.csv --model ordinal --levels never,sometimes,often
  coblock fit patients.csv --model mixed --model age=gaussian
  coblock fit bees.csv flies.csv --model flies=negbin
  coblock sample visits.csv --model dcpoisson --chains 4
  coblock crosscheck visits.csv

exit status: 0 done, 1 Python and R differ, 2 error, 130 interrupted"""
_COMMANDS = {
    "explore": "find the few clusters that matter, and say what sets each apart",
    "fit": "find the best row and column clusters, and their numbers",
    "sample": "sample the posterior of the numbers of clusters",
    "crosscheck": "fit in Python and in R, and compare the bits",
}


@dataclass
class Request:
    command: str
    files: dict[str, InputFile]
    reading: dict[str, Any]  # arguments of `read`
    fitting: dict[str, Any]  # arguments of `fit` or `sample`, but for those that each file has
    out: str | None
    json: bool
    quiet: bool
    words: list[str]  # as typed
    levels: list[str] | None
    covariate_reading: dict[str, Any]  # arguments of `read` for the covariates' own files


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"coblock: error: {message} (see '{self.prog} --help')\n")


def parse(words: Sequence[str]) -> Request:
    parser = _parser()
    if not words:
        parser.print_help(sys.stderr)
        parser.exit(2)
    namespace, unknown = parser.parse_known_args(_normalised(words))
    given = vars(namespace)
    parser.prog += f" {given['command']}"
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    command, paths, out = given.pop("command"), given.pop("files"), given.pop("out", None)
    as_json, quiet = given.pop("json", False), given.pop("quiet", False)
    reading, covariate_reading = (
        {name: given.pop(prefix + name) for name in flags.READING if prefix + name in given}
        for prefix in ("", "covariate_")
    )
    levels, covariates = given.pop("levels", None), given.pop("covariates", [])
    models, absents = dict(given.pop("model", [])), dict(given.pop("absent", []))
    if levels is not None and "ordinal" not in models.values():
        if models:
            parser.error(f"--levels is for --model ordinal, not {next(iter(models.values()))}")
        models[None] = "ordinal"
    if covariate_reading and not any(path for _, (path, _) in covariates):
        parser.error("the options for reading covariates need --covariate NAME=FILE")
    if "prior" in given:
        given["prior"] = merged_prior(given["prior"])
    try:
        files = share_out(paths, models, absents, covariates)
    except ValueError as error:
        parser.error(str(error))
    for file in files.values():
        file.may_be_mixed |= command == "explore" and file.model in (None, "auto")
    return Request(
        command, files, reading, given, out, as_json, quiet, list(words), levels, covariate_reading
    )


def _parser() -> argparse.ArgumentParser:
    common: dict[str, Any] = {
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,  # or a new option could break a script
        "argument_default": argparse.SUPPRESS,
        "epilog": _EXAMPLES,
    }
    parser = _Parser(
        prog="coblock",
        description="Cluster the rows and the columns of a matrix or a bipartite network.\n"
        "'coblock COMMAND --help' lists a command's options.",
        **common,
    )
    parser.add_argument("--version", action="version", version=f"coblock {coblock.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(
            name,
            prog=f"coblock {name}",
            usage="%(prog)s FILE... [options]",
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            **common,
        )
        command.add_argument(
            "files",
            nargs="+",
            metavar="FILE",
            help="a matrix or an edge list, as text, xlsx or a field's own format, "
            "gzipped or not; - is standard input. Several files share their rows, by name",
        )
        flags.add_output(command, writes=name != "crosscheck")
        flags.add_model(command)
        if name == "sample":
            flags.add_sampler(command)
        else:
            flags.add_search(command, of_choice=name != "explore")
        flags.add_running(command, spreads=name != "crosscheck")
        flags.add_reading(command)
    return parser


def _normalised(words: Sequence[str]) -> list[str]:
    """Accept --n_clusters for --n-clusters, and a pair as 2,3 or 2x3."""
    result: list[str] = []
    for word in words:
        name, equals, value = word.partition("=")
        if re.fullmatch(r"--[a-z_]+", name) and "--" not in result:
            name = name.replace("_", "-")
            word = name + equals + value
        if name in flags.PAIRS and equals:
            result.append(name)
            word = value
        is_pair = result and result[-1] in flags.PAIRS
        result += re.split("[,x]", word, maxsplit=1) if is_pair else [word]
    return result
