"""Finds R, builds the R package, and words what is missing. Nothing here needs rpy2."""

from __future__ import annotations

import importlib.metadata
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from coblock import _native

_R_DEPENDENCIES = ("cpp11", "jsonlite", "Matrix")
_LOG_LINES = 30


class SetupError(RuntimeError, ImportError):
    """R, rpy2 or the R package is missing or does not fit. The message gives the remedy."""


def r_program(name: str) -> str:
    """The path of "R" or "Rscript", looked up as rpy2 does."""
    home = os.environ.get("R_HOME")
    found = shutil.which(name, path=os.path.join(home, "bin") if home else None)
    if found is None:
        cause = f"R_HOME is {home}, which holds no R" if home else "it is not on the PATH"
        raise SetupError(
            f"R was not found: {cause}. Install it, or set R_HOME to its folder.\n"
            f"  Debian, Ubuntu: sudo apt-get install r-base-dev {_debian_names(_R_DEPENDENCIES)}\n"
            "  Fedora:         sudo dnf install R\n"
            "  macOS:          brew install r\n"
            "  Windows:        winget install RProject.R RProject.Rtools"
        )
    return found


def r_version() -> tuple[int, ...]:
    answer = _run([r_program("R"), "--version"], "R does not start")
    found = re.search(r"R version (\d+)\.(\d+)\.(\d+)", answer)
    # A development build names no version, and is newer than every release.
    return tuple(map(int, found.groups())) if found else (99, 0, 0)


def fitting_rpy2(version: tuple[int, ...] | None = None) -> str:
    """The requirement for an rpy2 that works with this R, which pip cannot know about."""
    return "rpy2>=3.6.7" if (version or r_version()) >= (4, 5) else "rpy2==3.5.17"


def rpy2_trouble(error: BaseException) -> SetupError:
    """Explains why importing or starting rpy2 raised `error`."""
    version = r_version()
    r_name = "R " + ".".join(map(str, version))
    pip = f"{shlex.quote(sys.executable)} -m pip install"
    wanted = f'"{fitting_rpy2(version)}"'
    if isinstance(error, ModuleNotFoundError) and (error.name or "").startswith("rpy2"):
        return SetupError(
            f"rpy2, of the extra coblock[r], is not installed. For {r_name}, run:\n  {pip} {wanted}"
        )
    # From 3.6 rpy2 is three distributions, whose files would shadow those of an older one.
    return SetupError(
        f"rpy2 {importlib.metadata.version('rpy2')} does not work with {r_name} ({error}). "
        f"Install one that fits, and restart Python:\n"
        f"  {shlex.quote(sys.executable)} -m pip uninstall -y rpy2 rpy2-rinterface rpy2-robjects\n"
        f"  {pip} --no-cache-dir {wanted}"
    )


def package_trouble(found: str | None, wanted: str) -> SetupError:
    cause = (
        "The R package coblock is not installed"
        if found is None
        else f"The R package coblock has version {found}, but the Python package has {wanted}"
    )
    command = f'{shlex.quote(sys.executable)} -c "import coblock; coblock.r.install()"'
    return SetupError(f"{cause}. Build it with coblock.r.install(), or from a shell:\n  {command}")


def build_package(library: str | os.PathLike[str] | None) -> Path:
    """Compiles the R package into `library`, or into the user's, and returns that folder."""
    _require_dependencies(library)
    target = Path(library or _user_library()).expanduser().resolve()
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "coblock")
        shutil.copytree(_sources(), source, ignore=shutil.ignore_patterns("*.o", "*.so", "*.dll"))
        _run(
            # By a relative name and the environment, because R cannot quote every path.
            [r_program("R"), "CMD", "INSTALL", source.name],
            "The R package did not build. It needs a C++17 compiler and GNU make (Debian: "
            "r-base-dev; macOS: xcode-select --install; Windows: Rtools)",
            _searching_first(target) | {"MAKEFLAGS": f"-j{min(os.cpu_count() or 1, 8)}"},
            scratch,
        )
    return target


def _sources() -> Path:
    # Beside the compiled module, which an editable installation keeps apart from this file.
    return Path(_native.__file__).with_name("r") / "_source"


def _user_library() -> str:
    # R_LIBS comes before the user's library, so a copy there would hide one installed later.
    return _ask_r(
        "paths <- c(strsplit(Sys.getenv('R_LIBS'), .Platform$path.sep)[[1]]);"
        "paths <- paths[file.access(paths, 2) == 0];"
        "own <- strsplit(Sys.getenv('R_LIBS_USER'), .Platform$path.sep)[[1]];"
        "cat('', path.expand(c(paths, setdiff(own, 'NULL'), .libPaths())[1]), sep = '\\n')"
    )


def _require_dependencies(library: str | os.PathLike[str] | None) -> None:
    missing = _ask_r(
        f"wanted <- c{_R_DEPENDENCIES};"
        "found <- vapply(wanted, function(name) nzchar(system.file(package = name)), NA);"
        "cat('', paste(c('missing', wanted[!found]), collapse = ' '), sep = '\\n')",
        _searching_first(Path(library).expanduser()) if library else None,
    ).split()[1:]
    if missing:
        names = ", ".join(f'"{name}"' for name in missing)
        raise SetupError(
            f"R lacks packages that coblock needs: {', '.join(missing)}. Install them, then try "
            f"again:\n  in R:           install.packages(c({names}))\n"
            f"  Debian, Ubuntu: sudo apt-get install {_debian_names(missing)}"
        )


def _searching_first(library: Path) -> dict[str, str]:
    return {"R_LIBS": os.pathsep.join(filter(None, [str(library), os.environ.get("R_LIBS")]))}


def _debian_names(packages: tuple[str, ...] | list[str]) -> str:
    return " ".join(f"r-cran-{name.lower()}" for name in packages)


def _ask_r(code: str, variables: dict[str, str] | None = None) -> str:
    """The last line that `code` prints, since a user's profile may print before it."""
    printed = _run([r_program("Rscript"), "-e", code], "R does not start", variables)
    return printed.strip().splitlines()[-1]


def _run(
    command: list[str],
    failure: str,
    variables: dict[str, str] | None = None,
    folder: str | None = None,
) -> str:
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | (variables or {}),
        cwd=folder,
    )
    if done.returncode != 0:
        log = (done.stdout + done.stderr).splitlines()[-_LOG_LINES:]
        raise SetupError("\n".join([f"{failure}. R said:", *log]))
    return done.stdout
