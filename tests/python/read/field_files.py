"""A table of counts in each field's format, written by that field's library where there is one."""

import io
import json
import tempfile
import warnings
from pathlib import Path

import anndata
import biom
import h5py
import igraph
import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.datasets import dump_svmlight_file


def counts(rng, n_rows=7, n_cols=5):
    """No row or column is empty, which some formats could not say."""
    y = rng.poisson(4, (n_rows, n_cols)) * (rng.random((n_rows, n_cols)) < 0.5)
    y[np.arange(max(y.shape)) % n_rows, np.arange(max(y.shape)) % n_cols] += 1
    rows, cols = [f"gene {i:02}" for i in range(n_rows)], [f"s{j:02}" for j in range(n_cols)]
    return pd.DataFrame(y, rows, cols)


def triples(y):
    return [(i + 1, j + 1, y.iat[i, j]) for i, j in np.argwhere(y.to_numpy())]


def lines(rows, sep=" "):
    return "".join(sep.join(map(str, row)) + "\n" for row in rows)


def quoted(names):
    return [f'"{name}"' for name in names]


def saved(write):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        write(path := Path(folder) / "file.h5ad")
        return path.read_bytes()


def konect(y):
    sizes = f"% bip posweighted\n% {len(triples(y))} {len(y)} {y.shape[1]}\n"
    return sizes + lines((*tie, 1_200_000_000 + at) for at, tie in enumerate(triples(y)))


def pajek_by_igraph(y):
    ties = [(i - 1, len(y) + j - 1) for i, j, _ in triples(y)]
    graph = igraph.Graph.Bipartite([False] * len(y) + [True] * y.shape[1], ties)
    graph.vs["id"] = graph.vs["name"] = [*y.index, *y.columns]
    graph.es["weight"] = [int(value) for *_, value in triples(y)]
    return saved(lambda path: graph.write_pajek(str(path)))


def pajek_nodes(y):
    nodes = ((at, name, 0.1, 0.5) for at, name in enumerate(quoted([*y.index, *y.columns]), 1))
    return f"% a remark\n*Network web\n*vertices {sum(y.shape)} {len(y)}\n" + lines(nodes)


def pajek_arcs(y):
    back = ((len(y) + j, i, value, "c Red") for i, j, value in triples(y))
    return pajek_nodes(y) + "*Arcs\n" + lines(back) + "*Edges\n"


def pajek_matrix(y):
    return pajek_nodes(y) + "*Matrix\n" + lines(y.to_numpy())


def dl_start(y, form):
    return f"dl nr = {len(y)}, nc = {y.shape[1]}, format = {form}\n"


def dl_labels(y):
    return f"row labels:\n{','.join(quoted(y.index))}\ncol labels:\n{' '.join(y.columns)}\n"


def dl_wrapped(y):
    cells = np.array_split(y.to_numpy().ravel(), 4)
    return dl_start(y, "fullmatrix") + dl_labels(y) + "data:\n" + lines(cells)


def dl_embedded(y):
    body = lines([y.columns, *zip(quoted(y.index), *y.to_numpy().T, strict=True)])
    return f"DL NR={len(y)} NC={y.shape[1]}\nLABELS EMBEDDED\nDATA:\n" + body


def dl_edges(y):
    return dl_start(y, "edgelist2") + dl_labels(y) + "data:\n" + lines(triples(y))


def dl_named_edges(y):
    ties = ((f'"{y.index[i - 1]}"', y.columns[j - 1], value) for i, j, value in triples(y))
    return dl_start(y, "el2") + "labels embedded\n" + dl_labels(y) + "data:\n" + lines(ties)


def bag_of_words(y):
    return lines([[len(y)], [y.shape[1]], [len(triples(y))], *triples(y)])


def svmlight(y):
    content, labels = io.BytesIO(), np.arange(len(y)) % 2 * 2 - 1
    dump_svmlight_file(
        y.to_numpy(), labels, content, zero_based=False, comment="x", query_id=labels + 1
    )
    return content.getvalue()


def cluto(y):
    rows = ([x for j in np.flatnonzero(row) for x in (j + 1, row[j])] for row in y.to_numpy())
    return lines([[*y.shape, len(triples(y))], *rows])


def series_matrix(y):
    details = '!Series_title\t"A, b; c"\n\n!Sample_title\t' + lines([quoted(y.columns)], "\t")
    table = y.to_csv(sep="\t", index_label="ID_REF", quoting=2)
    return f"{details}!series_matrix_table_begin\n{table}!series_matrix_table_end\n"


def gct(y):
    table = y.copy()
    table.insert(0, "Description", "na")
    return f"#1.2\n{len(y)}\t{y.shape[1]}\n" + table.to_csv(sep="\t", index_label="Name")


def as_biom(y):
    return biom.Table(y.to_numpy(), list(y.index), list(y.columns))


def biom_json(y):
    return as_biom(y).to_json("tests")


def biom_dense(y):
    return json.dumps(
        json.loads(biom_json(y)) | {"matrix_type": "dense", "data": y.values.tolist()}
    )


def biom_hdf5(y):
    def write(path):
        with h5py.File(path, "w") as root:
            as_biom(y).to_hdf5(root, "tests")

    return saved(write)


def as_anndata(y, storage=sp.csr_matrix):
    sides = (pd.DataFrame(index=names.astype(object)) for names in (y.index, y.columns))
    return anndata.AnnData(storage(y.to_numpy(np.float32)), *sides)


def h5ad_sparse(y):
    return saved(as_anndata(y).write_h5ad)


def h5ad_dense(y):
    return saved(lambda path: as_anndata(y, np.array).write_h5ad(path, compression="gzip"))


def tenx_hdf5(y):
    def write(path):
        cells = sp.csc_array(y.to_numpy())
        with h5py.File(path, "w") as root:
            for name in ("data", "indices", "indptr", "shape"):
                root[f"matrix/{name}"] = getattr(cells, name)
            root["matrix/barcodes"] = np.array(y.columns, "S")
            root["matrix/features/id"] = np.array(y.index, "S")

    return saved(write)


def parquet_wide(y):
    return y.to_parquet()


def parquet_long(y):
    long = y.stack().rename_axis(["gene", "sample"]).reset_index(name="count")
    return long.astype({"gene": "category"}).to_parquet()


NAMED = [pajek_by_igraph, pajek_arcs, pajek_matrix, dl_wrapped, dl_embedded, dl_edges]
NAMED += [dl_named_edges, series_matrix, gct, biom_json, biom_dense, parquet_wide, parquet_long]
NUMBERED = [konect, bag_of_words, svmlight, cluto]
IN_HDF5 = [biom_hdf5, h5ad_sparse, h5ad_dense, tenx_hdf5]


def written(writer, y):
    content = writer(y)
    return content.encode() if isinstance(content, str) else content
