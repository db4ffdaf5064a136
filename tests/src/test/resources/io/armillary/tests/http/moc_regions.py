"""Queries the demo with MOCs that mocpy writes, and checks the answers with mocpy.

python moc_regions.py SERVER LAUNCHER FOLDER
"""

import json
import pathlib
import subprocess
import sys
import urllib.parse
import urllib.request

import astropy.units as u
import numpy as np
from astropy.table import Table
from cdshealpix.nested import healpix_to_lonlat
from mocpy import MOC

server, launcher, folder = sys.argv[1], sys.argv[2], pathlib.Path(sys.argv[3])
OURS = "instrument = 'WideCam'"
TEST = OURS + " AND visit_detector_region.region OVERLAPS "


def query(where, body=None):
    address = urllib.parse.urlencode({"records": "visit_detector_region", "where": where})
    with urllib.request.urlopen(f"{server}api/v1/query?{address}", body) as reply:
        return json.load(reply)["rows"]


def keys(rows):
    return {(row["visit"], row["detector"]) for row in rows}


def by_command(region, file):
    command = [launcher, "query", "visit_detector_region", "--server", server, "--format", "json"]
    command += ["--where", TEST + region, "--bind-file", f"moc={file}"]
    return keys(json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["rows"])


def cover(row):
    degrees = np.array(row["region"]["pos"].split()[1:], dtype=float) * u.deg
    return MOC.from_polygon(degrees[::2], degrees[1::2], max_depth=12)


stored = query(OURS)
covers = [cover(row) for row in stored]


def check(found, moc):
    """A cover may hold a cell that its polygon only comes near, so a few at the edge may be left out."""
    near = [(row, cells) for row, cells in zip(stored, covers) if not (cells & moc).empty()]
    missed = [(row, cells) for row, cells in near if keys([row]) - found]
    assert 50 < len(found) < len(stored) / 2, len(found)
    assert found <= keys(row for row, _ in near)
    assert all((cells.contracted() & moc).empty() for _, cells in missed) and len(missed) < len(found) / 100


# A ring on the sky, as two detectors give, in cells that are finer where it is likelier.
uniq, density = [], []
cells = np.arange(12 * 4**4, dtype=np.uint64)
for order in range(4, 10):
    ra, dec = (angle.rad for angle in healpix_to_lonlat(cells, order))
    off = np.abs(np.degrees(np.arccos(np.cos(dec) * np.cos(ra - 0.3))) - 50)
    split = (off < 2 + 120 / 2**order) & (dec < 0) & (order < 9)
    uniq.append(cells[~split].astype(np.int64) + 4 ** (order + 1))
    density.append((np.exp(-(off**2) / 2) * np.exp(-3 * dec))[~split])
    cells = (4 * cells[split][:, None] + np.arange(4, dtype=np.uint64)).ravel()
uniq, density = np.concatenate(uniq), np.concatenate(density)
orders = (np.log2(uniq // 4) // 2).astype(int)
alert = folder / "alert.multiorder.fits"
Table({"UNIQ": uniq, "PROBDENSITY": density}, meta={"ORDERING": "NUNIQ", "COORDSYS": "C"}).write(alert)


def credible(level):
    rank = np.argsort(-density, kind="stable")
    held = np.cumsum((density / 4.0**orders)[rank])
    taken = rank[: np.searchsorted(held, level * held[-1]) + 1]
    return MOC.from_healpix_cells(uniq[taken] - 4 ** (orders[taken] + 1), orders[taken], 9)


moc = credible(0.9)
assert len(moc.uniq_hpx) > 2000
expected = keys(query(TEST + ":moc", alert.read_bytes()))
check(expected, moc)
check(by_command("MOC(:moc, 0.97)", alert), credible(0.97))
for name, options in {"ranges.fits": {}, "uniq.fits": {"pre_v2": True}}.items():
    moc.save(folder / name, "fits", **options)
    assert keys(query(TEST + ":moc", (folder / name).read_bytes())) == expected, name
for form in ("ascii", "json"):
    moc.save(folder / form, form)
    assert by_command(":moc", folder / form) == expected, form
