"""Reads Armillary's Parquet with pyarrow, and writes it again in other ways.

    python with_pyarrow.py EXPORTED_FOLDER DATA_IDS_FILE OUTPUT_FOLDER

The records are those of survey.yaml.
"""

import datetime
import decimal
import pathlib
import sys

import pyarrow as pa
import pyarrow.parquet as pq

exported, data_ids, output = map(pathlib.Path, sys.argv[1:])

visits = pq.read_table(exported / "visit.parquet", page_checksum_verification=True)
assert visits.schema.metadata == {b"element": b"visit", b"namespace": b"daf_butler", b"version": b"8"}
assert visits.schema.field("instrument") == pa.field("instrument", pa.dictionary(pa.int32(), pa.string()), False)
assert visits.schema.field("id") == pa.field("id", pa.uint64(), False)
assert visits.schema.field("name") == pa.field("name", pa.string(), False)
assert visits.schema.field("region").metadata[b"ARROW:extension:name"] == b"lsst.sphgeom.Region"
assert visits["target_name"].to_pylist() == ["Ωmega", "Ωmega", None, "Ωmega"]
assert visits["exposure_time"].to_pylist() == [30, 15.5, 60, 5]
assert visits["timespan"].to_pylist()[1:3] == [{"begin_nsec": 1748826037123456789, "end_nsec": 1748826067000000000}, None]
assert {region[:1] for region in visits["region"].to_pylist()} == {b"p"}

ids = pq.read_table(data_ids)
assert ids.schema.types == [pa.string(), pa.int64()], ids.schema
assert ids.to_pydict() == {"instrument": ["LiveCam"] * 2, "detector": [1, 2]}

WAYS = {
    "snappy": {"compression": "snappy", "row_group_size": 2},
    "zstd": {"compression": "zstd", "data_page_version": "2.0"},
    "gzip": {"compression": "gzip", "use_dictionary": False, "data_page_version": "2.0", "data_page_size": 1, "write_batch_size": 1},
    "lz4": {"compression": "lz4", "store_schema": False},
    "none": {"compression": "none", "write_page_index": True, "write_page_checksum": True},
    "brotli": {"compression": "brotli"},
}
for way, options in WAYS.items():
    (output / way).mkdir()
    for file in exported.iterdir():
        pq.write_table(pq.read_table(file), output / way / file.stem, **options)

# What pandas makes of a column of integers that has a null, with its index.
floats = visits.set_column(5, "seq_num", visits["seq_num"].cast(pa.float64()))
floats = floats.append_column("__index_level_0__", pa.array(range(4))).replace_schema_metadata({"pandas": "{}"})
(output / "pandas").mkdir()
pq.write_table(floats, output / "pandas" / "visit")

targets = {
    "Name": pa.array([2**63 + 1, 7], pa.uint64()),
    "RA": pa.array([10.5, 10.5], pa.float32()),
    "Dec": [decimal.Decimal("0.5")] * 2,
    "time": [datetime.datetime(2025, 6, 2, 1, 0, 10), datetime.datetime(2025, 6, 2, 1, 0, 31)],
    "fluxes": [[1.0, 2.0], None],
}
pq.write_table(pa.table(targets), output / "targets")
