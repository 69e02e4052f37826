"""What a user is told when R, rpy2 or the R package is missing or does not fit."""

import os
import subprocess
import sys

import pytest

import coblock
from coblock.r import _setup


def advice(prelude="", **variables):
    """The SetupError of a fit through R, in a new process where the Python fit works."""
    code = (
        f"import sys, coblock\n{prelude}\ncoblock.fit([[1]])\n"
        "try: coblock.r.fit([[1]])\nexcept coblock.r.SetupError as error: print(error)"
    )
    inherited = {name: value for name, value in os.environ.items() if name != "R_HOME"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=inherited | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_r_absent(tmp_path):
    message = advice(PATH=str(tmp_path))
    assert "R was not found" in message and "apt-get install r-base-dev" in message


def test_r_home_wrong(tmp_path, monkeypatch):
    monkeypatch.setenv("R_HOME", str(tmp_path))
    with pytest.raises(coblock.r.SetupError, match=r"R_HOME is .* which holds no R"):
        coblock.r.install(tmp_path / "library")


def test_rpy2_absent():
    message = advice("sys.modules['rpy2'] = None")
    assert "is not installed" in message and f'pip install "{_setup.fitting_rpy2()}"' in message


def test_rpy2_that_does_not_fit(tmp_path):
    (tmp_path / "rpy2").mkdir()
    (tmp_path / "rpy2/__init__.py").touch()
    (tmp_path / "rpy2/rinterface.py").write_text("raise Exception('R_getVar not found')")
    message = advice(f"sys.path.insert(0, {str(tmp_path)!r})")
    assert "does not work with R" in message and "R_getVar" in message
    assert _setup.fitting_rpy2() in message


@pytest.mark.parametrize(
    ("version", "wanted"), [((4, 2, 2), "rpy2==3.5.17"), ((4, 5, 0), "rpy2>=3.6.7")]
)
def test_which_rpy2_fits(version, wanted):
    assert _setup.fitting_rpy2(version) == wanted


def test_r_package_absent(tmp_path):
    profile = tmp_path / "profile.R"
    profile.write_text(".libPaths(character(), include.site = FALSE)\n")
    message = advice(R_PROFILE_USER=str(profile))
    assert "R package coblock is not installed" in message and "coblock.r.install()" in message


def test_r_package_of_another_version(rscript, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old/DESCRIPTION").write_text("Package: coblock\nVersion: 0.0.1\n")
    (tmp_path / "old/NAMESPACE").touch()
    rscript("dir.create('lib'); install.packages('old', 'lib', NULL, type = 'source')", tmp_path)
    message = advice(R_LIBS=str(tmp_path / "lib"))
    assert f"has version 0.0.1, but the Python package has {coblock.__version__}" in message
    assert "coblock.r.install()" in message


def test_install_names_the_r_packages_that_it_lacks(tmp_path, monkeypatch):
    monkeypatch.setattr(_setup, "_R_DEPENDENCIES", ("Matrix", "absentPackage"))
    with pytest.raises(coblock.r.SetupError, match=r'install.packages\(c\("absentPackage"\)\)'):
        coblock.r.install(tmp_path)


def test_install_shows_why_a_build_failed(tmp_path, monkeypatch):
    (tmp_path / "Makevars").write_text("CXX17 = no-such-compiler\n")
    monkeypatch.setenv("R_MAKEVARS_USER", str(tmp_path / "Makevars"))
    with pytest.raises(coblock.r.SetupError, match=r"(?s)did not build.*no-such-compiler"):
        coblock.r.install(tmp_path / "my library")
    assert list((tmp_path / "my library").iterdir()) == []


def test_starting_r_leaves_the_library_path_of_child_processes_alone():
    program = (
        "import subprocess, coblock\n"
        "seen = lambda: subprocess.getoutput('printenv LD_LIBRARY_PATH')\n"
        "before = seen()\n"
        "coblock.r.fit([[0, 1], [1, 0]], seed=1)\n"
        "assert seen() == before, seen()\n"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
