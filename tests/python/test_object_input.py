"""AnnData, biom, xarray, and objects that are no matrix."""

import anndata
import biom
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
import xarray as xr

import coblock

CELLS = coblock.simulate((12, 8), model="poisson", means=[[0.3, 5], [5, 0.3]], seed=1).y
Y = pd.DataFrame(CELLS, [f"r{i}" for i in range(12)], [f"c{j}" for j in range(8)])


def annotated(cells):
    return anndata.AnnData(cells, *(pd.DataFrame(index=names.astype(object)) for names in Y.axes))


def assert_fits_as(y, frame):
    fit, wanted = coblock.fit(y, seed=1), coblock.fit(frame, seed=1)
    assert (fit.icl, fit.row_names, fit.col_names) == (wanted.icl, *map(list, frame.axes))
    np.testing.assert_array_equal(fit.predict_rows(y), wanted.predict_rows(frame))


@pytest.mark.parametrize("storage", [np.array, sp.csr_matrix, sp.csc_matrix])
def test_anndata_in_memory_as_a_view_and_on_disk(storage, tmp_path):
    data = annotated(storage(CELLS))
    assert_fits_as(data, Y)
    assert_fits_as(data[2:, :6], Y.iloc[2:, :6])
    data.write_h5ad(tmp_path / "y.h5ad")
    backed = anndata.read_h5ad(tmp_path / "y.h5ad", backed="r")
    assert_fits_as(backed, Y)
    backed.file.close()


def test_anndata_without_cells_names_its_layers():
    data = annotated(None)
    data.layers["counts"] = CELLS
    with pytest.raises(ValueError, match=r"without X.*'counts'"):
        coblock.fit(data)


def test_biom_and_xarray():
    assert_fits_as(biom.Table(CELLS, list(Y.index), list(Y.columns)), Y)
    assert_fits_as(xr.DataArray(Y).T, Y.T)
    assert coblock.fit(xr.DataArray(CELLS), seed=1).row_names is None
    both = xr.Dataset({"a": xr.DataArray(Y), "b": xr.DataArray(Y + 1)})
    assert coblock.fit(both, seed=1).row_names == list(Y.index)
    with pytest.raises(ValueError, match=r"two dimensions, but has.*'year'"):
        coblock.fit(xr.DataArray(Y).expand_dims("year"))


class Bottomless:
    visits = 0

    def __len__(self):
        return 2

    def __getitem__(self, at):
        self.visits += 1
        return [self, self][at]


def test_an_unknown_object_is_refused_at_once_by_name():
    y = Bottomless()
    with pytest.raises(TypeError, match="not Bottomless"):
        coblock.fit(y)
    assert y.visits <= 1


def test_an_unknown_sequence_of_rows_is_read():
    class Rows(Bottomless):
        def __getitem__(self, at):
            return [[1, 0], [0, 1]][at]

    assert coblock.fit(Rows(), seed=1).icl == coblock.fit(np.eye(2), seed=1).icl
