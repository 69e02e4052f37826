"""From the user's object to the engine's canonical data record."""

from coblock._input.convert import as_covariates, as_matrix, as_matrix_or_table, prepare
from coblock._input.matrix import Matrix
from coblock._input.new_nodes import prepare_new_nodes
from coblock._input.several import is_several, prepare_several

__all__ = [
    "Matrix",
    "as_covariates",
    "as_matrix",
    "as_matrix_or_table",
    "is_several",
    "prepare",
    "prepare_new_nodes",
    "prepare_several",
]
