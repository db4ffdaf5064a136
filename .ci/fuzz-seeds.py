"""Writes small Parquet files in the encodings that our own writer never uses, as seeds for .ci/fuzz."""

import datetime
import decimal
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

PLAIN = pa.table({"name": ["ab", "ac", None], "id": [1, 2, 4], "ra": [1.5, 2.5, None], "dec": [0.5, 0.5, 1.0]})
NESTED = pa.table(
    {
        "time": [datetime.datetime(2025, 6, 1)],
        "day": [datetime.date(2025, 6, 1)],
        "exact": [decimal.Decimal("1.25")],
        "struct": [{"flag": True}],
        "list": [[1]],
    }
)
RECORDS = pa.table({"skymap": ["a", "ab"], "id": [1, 2]}).replace_schema_metadata({"element": "tract"})


def deltas(table):
    kinds = {pa.string(): "DELTA_BYTE_ARRAY", pa.int64(): "DELTA_BINARY_PACKED", pa.float64(): "BYTE_STREAM_SPLIT"}
    return {"use_dictionary": False, "column_encoding": {field.name: kinds[field.type] for field in table.schema}}


FILES = [
    (PLAIN, {}),
    (PLAIN, {"compression": "zstd", "data_page_version": "2.0"}),
    (PLAIN, {"compression": "lz4"}),
    (PLAIN, {"compression": "snappy"}),
    (PLAIN, deltas(PLAIN)),
    (NESTED, {"use_deprecated_int96_timestamps": True}),
    (RECORDS, {"store_schema": True}),
    (RECORDS, {"store_schema": True, "data_page_version": "2.0", **deltas(RECORDS)}),
]

for number, (table, options) in enumerate(FILES):
    usual = {"compression": "none", "write_statistics": False, "store_schema": False}
    pq.write_table(table, Path(sys.argv[1]) / f"pyarrow-{number}", **{**usual, **options})
