"""Reads with astropy the tables that AstronomersToolsIT has written into a folder."""

import json
import pathlib
import sys

import numpy as np
import pyarrow.parquet as pq
from astropy.table import Table

folder = pathlib.Path(sys.argv[1])
READERS = {
    "VOTABLE": "votable",
    "VOTABLE_BINARY2": "votable",
    "FITS": "fits",
    "ECSV": "ascii.ecsv",
    "PARQUET": "parquet",
    "CSV": "ascii.csv",
    "TSV": "ascii.tab",
}


def read(name, ending):
    options = {"encoding": "utf-8", "guess": False} if "ascii" in READERS[name] else {}
    return Table.read(folder / f"{name}.{ending}", format=READERS[name], **options)


def values(column):
    return [None if cell is np.ma.masked else cell for cell in column]


for name in READERS:
    print(name, file=sys.stderr)
    table = read(name, "whole")
    cells = {column: values(table[column]) for column in table.colnames}
    if name == "PARQUET":
        # astropy has no null for Parquet's.
        assert table["name"][0] == '#Ω, "🔭"' and table["id"][1] == 2**53 + 1
        cells = pq.read_table(folder / "PARQUET.whole").to_pydict()
    assert cells["name"] in (['#Ω, "🔭"', None, "a\tb"], ['#Ω, "🔭"', "", "a\tb"]), cells
    assert cells["id"] == [-(2**63), 2**53 + 1, 2**63 - 1], cells
    assert cells["small"] == [-3, None, -(2**15)] and cells["count"] == [7, None, 0], cells
    assert cells["angle"] == [0.1 + 0.2, None, -np.inf], cells
    assert cells["ratio"][:2] == [0.5, None], cells
    assert cells["ratio"][2] is None or np.isnan(cells["ratio"][2]), cells
    if name not in ("CSV", "TSV"):
        # astropy takes a null logical of FITS for false.
        assert cells["flag"] == [True, False if name == "FITS" else None, False], cells
        assert [list(cell) for cell in cells["outline"][::2]] == [[1, 2.5], [3, 4, 5]], cells
        assert table["angle"].unit == "deg" and table["ratio"].dtype.itemsize == 4
        assert table["name"].description.split() == ('A name, as in "Ω\\🔭"' + " and so on" * 20).split()
    empty = read(name, "empty")
    assert len(empty) == 0 and empty.colnames == table.colnames
    try:
        read(name, "failed")
    except Exception:
        continue
    raise AssertionError(f"astropy read a failed {name}")

visits = json.loads((folder / "visits.json").read_text(encoding="utf-8"))["rows"]
for name, reader in {"votable": "votable", "fits": "fits", "ecsv": "ascii.ecsv", "flat_parquet": "parquet"}.items():
    table = Table.read(folder / f"visits.{name}", format=reader)
    assert list(table["id"]) == [visit["id"] for visit in visits], name
    assert list(table["timespan_begin"]) == [visit["timespan"]["begin"] for visit in visits], name
    assert table["exposure_time"].unit == "s" and table["region"].unit == "deg", name
    assert len(table["region"][0]) == len(visits[0]["region"]["pos"].split()) - 1, name
