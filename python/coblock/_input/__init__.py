"""From the user's object to the engine's canonical data record."""

from coblock._input.convert import as_covariates, as_matrix, prepare
from coblock._input.matrix import Matrix
from coblock._input.new_nodes import prepare_new_nodes

__all__ = ["Matrix", "as_covariates", "as_matrix", "prepare", "prepare_new_nodes"]
