#!/usr/bin/env bash
# Installs the last commit in each way that a user can, outside the checkout and into clean
# environments, and requires the same fit of them all.
# usage: installs.sh [wheel] [sdist] [pip-git] [r-tarball] [r-git] [r-from-wheel]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
git clone --quiet "$root" source
unset R_LIBS

new_venv() { python3 -m venv --clear venv && venv/bin/pip install --quiet "$@"; }

# As for a new user of R, the personal library does not exist yet.
new_r_library() { export R_LIBS_USER=$work/r-library && rm -rf "$R_LIBS_USER"; }

python_fit() {
  venv/bin/python -c 'import coblock
print(f"{coblock.fit(coblock.datasets.house_votes().y, seed=1).icl:.17g}")' >>icls
}

r_fit() {
  Rscript -e 'library(coblock, lib.loc = Sys.getenv("R_LIBS_USER"))' \
    -e 'cat(sprintf("%.17g\n", lbm_fit(house_votes$y, seed = 1)$icl))' >>icls
}

# The wheel is built from the sdist, so that a file which the sdist lacks is missed.
build_dists() {
  [ -d dist ] || { new_venv build && venv/bin/python -m build --outdir dist source >build.log; }
}

try() {
  case $1 in
    wheel)
      build_dists
      new_venv dist/*.whl
      python_fit
      ;;
    sdist)
      build_dists
      new_venv dist/*.tar.gz
      python_fit
      ;;
    pip-git)
      new_venv "git+file://$work/source"
      python_fit
      ;;
    r-tarball)
      new_r_library && mkdir "$R_LIBS_USER"
      R CMD build source/R >build.log
      R CMD INSTALL coblock_*.tar.gz >install.log
      r_fit
      ;;
    r-git)
      new_r_library && mkdir "$R_LIBS_USER"
      Rscript -e 'remotes::install_git(paste0("file://", getwd(), "/source"), subdir = "R",' \
        -e '  dependencies = FALSE, upgrade = "never", repos = character(), quiet = TRUE)'
      r_fit
      ;;
    r-from-wheel)
      build_dists
      new_r_library
      new_venv dist/*.whl
      venv/bin/pip install --quiet \
        "$(venv/bin/python -c 'from coblock.r import _setup; print(_setup.fitting_rpy2())')"
      mv source hidden
      venv/bin/python -c 'import coblock
coblock.r.install()
assert coblock.r.crosscheck(coblock.datasets.house_votes().votes).identical'
      mv hidden source
      r_fit
      ;;
    *)
      echo "unknown way to install: $1" >&2
      exit 2
      ;;
  esac
}

[ $# != 0 ] || set -- wheel sdist pip-git r-tarball r-git r-from-wheel
for way in "$@"; do
  try "$way"
  echo "$way: ICL $(tail -n 1 icls)"
done
[ "$(sort -u icls | wc -l)" = 1 ] || { echo "The installations disagree." >&2; exit 1; }
