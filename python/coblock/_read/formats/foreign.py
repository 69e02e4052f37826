"""Formats that are known but not read, each with the way in."""

from __future__ import annotations

import re

from ..messages import ReadError

_FRAME = "and pass the DataFrame"
_BYTES = {
    rb"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook; save it as xlsx or CSV",
    rb"\xfd7zXZ\0": "compressed with xz; unpack it, or use gzip. If it is R's, load it in R",
    rb"BZh[1-9]1AY&SY": "compressed with bzip2; unpack it, or use gzip. If it is R's, load it in R",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive; unpack it",
    rb".{257}ustar[\0 ]": "a tar archive; unpack it",
    rb"RD[XAB][23]\n": "R data (.rda); load() it in R and call lbm_fit, or save it with write.csv",
    rb"X\n\0\0\0[\2\3]": "an R object (.rds); readRDS() it in R and call lbm_fit, or use write.csv",
    rb"\$FL[23]@": f"an SPSS file (.sav); load it with pandas.read_spss {_FRAME}",
    rb"<stata_dta>|[q-s][\1\2]\x01\0": f"a Stata file; load it with pandas.read_stata {_FRAME}",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": (
        f"a SAS file; load it with pandas.read_sas {_FRAME}"
    ),
    rb"MATLAB \d\.\d MAT": "a MATLAB file; load it with scipy.io.loadmat and pass the matrix",
    rb"ARROW1\0": f"a Feather file; load it with pandas.read_feather {_FRAME}",
    rb"SQLite format 3\0": f"an SQLite database; query it with pandas.read_sql {_FRAME}",
    rb"\x93NUMPY": "a NumPy file; load it with numpy.load and pass the array",
    rb"\x80[\4\5]\x95": "a Python pickle; load it, if you trust it, and pass the object",
    rb"CDF[\1\2\5]": "a NetCDF file; open it with xarray and pass a DataArray",
    rb"%PDF-": "a PDF document, not a table",
}
_TEXTS = {
    r"(<\?xml[^>]*>\s*)?<(graphml|gexf)": "a graph in XML; load it with networkx and pass that",
    r"<\s*(!doctype|html|\?xml)": "a web page or XML, not a table; a download may have failed",
    r'(\[\s*)?\{\s*"|\[\s*\[': "JSON, not a table; coblock.load reads a saved fit",
    r"(%[^\n]*\n\s*)*@relation\s": "ARFF; load it with scipy.io.arff.loadarff and pass a DataFrame",
    r"\^(database|series|dataset) =": "in GEO's SOFT format; download the series matrix instead",
    r"(creator[^\n]*\n\s*)?graph\s*\[": "a graph in GML; load it with networkx and pass that",
}


def refuse_bytes(head: bytes) -> None:
    for signature, description in _BYTES.items():
        if re.match(signature, head, re.DOTALL):
            raise ReadError(f"the file is {description}")


def refuse_text(start: str) -> None:
    for opening, description in _TEXTS.items():
        if re.match(opening, start[:20_000].lstrip(), re.IGNORECASE):
            raise ReadError(f"the file is {description}")
