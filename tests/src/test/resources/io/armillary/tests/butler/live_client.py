"""Makes the same calls of the Butler's client on Armillary and of a local Butler, and compares the answers.

    python live_client.py SERVER_URL RECORDING

The server holds survey.yaml, and the local Butler imports the server's export. The queries of a run that passes
are written to RECORDING with their answers, in the form of recorded.jsonl.
"""

import json
import os
import random
import sys
import tempfile
import unittest

os.environ["BUTLER_RUBIN_ACCESS_TOKEN"] = "any"

import httpx
import pyarrow as pa
import pyarrow.parquet as pq
from lsst import sphgeom
from lsst.daf.butler import Butler, DimensionRecordTable, MissingCollectionError

SERVER, RECORDING = sys.argv[1:3]
SCOPE = {"instrument": "LiveCam", "skymap": "live"}
# These ask for thousands of rows.
UNRECORDED = "healpix_regions", "in_sphgeom"
recorded = []


def get(route, **parameters):
    return httpx.get(f"{SERVER}api/v1/{route}", params=parameters).raise_for_status().content


def point(ra, dec):
    return sphgeom.UnitVector3d(sphgeom.LonLat.fromDegrees(ra, dec))


def plain(row):
    """Records and data IDs compare by their keys alone, so this spells them out."""
    if hasattr(row, "toDict"):
        return {name: value.encode() if name == "region" and value else value for name, value in row.toDict().items()}
    return dict(row.mapping) if hasattr(row, "mapping") else row


class LiveClient(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        Butler.makeRepo(folder)
        cls.local = Butler.from_config(folder, writeable=True)
        with open(folder + "/export.yaml", "wb") as export:
            export.write(get("export"))
        cls.local.import_(filename=export.name)

    def setUp(self):
        self.remote = Butler.from_config(SERVER + "butler/butler.yaml")
        self.remote._connection._client.event_hooks = {"response": [self.record]}

    def record(self, response):
        if not self.id().endswith(UNRECORDED):
            response.read()
            recorded.append(
                {
                    "test": self.id().rsplit(".test_")[-1],
                    "path": response.url.raw_path.decode()[1:],
                    "body": json.loads(response.request.content or "null"),
                    "status": response.status_code,
                    "answer": response.json() if response.content else None,
                }
            )

    def same(self, ask):
        """Checks that both Butlers give the same rows in the same order, and some."""
        answers = []
        for butler in self.local, self.remote:
            with butler.query() as query:
                answers.append([plain(row) for row in ask(query, query.expression_factory)])
        self.assertTrue(answers[0])
        self.assertEqual(*answers)

    def test_general_results(self):
        names = "visit.timespan", "visit.exposure_time", "visit.target_name", "visit.region", "detector.raft"
        self.same(lambda q, x: q.general(["visit", "detector"], *names).order_by("-visit", "detector"))
        self.same(lambda q, x: q.general(["skymap"], "skymap.hash"))
        self.same(lambda q, x: [q.general(["visit", "detector"], "visit_detector_region.region").count()])

    def test_general_results_with_records(self):
        def ask(query, dimensions):
            found = query.where(instrument="LiveCam", visit=4).general(dimensions)
            return found.with_dimension_records().order_by(*dimensions).limit(3)

        self.same(lambda q, x: ask(q, ["visit", "detector"]))
        self.same(lambda q, x: ask(q, ["visit", "htm7"]))

    def test_materialize(self):
        def pairs(query):
            return query.join_dimensions(["visit", "tract"]).where(SCOPE, band="r")

        self.same(lambda q, x: pairs(q).materialize().data_ids().order_by("visit", "tract"))
        self.same(lambda q, x: pairs(q).materialize(dimensions=["tract"]).data_ids(["patch"]).order_by("tract", "patch"))
        self.same(lambda q, x: pairs(q).materialize().where(SCOPE, tract=1).materialize().dimension_records("visit"))
        self.same(lambda q, x: [pairs(q).where(visit=3).materialize(dimensions=["tract"]).any()])

    def test_materialized_coarse_regions_leave_finer_ones_to_be_joined(self):
        finer = "visit", "detector", "tract", "patch"
        self.same(lambda q, x: q.join_dimensions(["visit", "tract"]).materialize().data_ids(finer).order_by(*finer))

    def test_subquery(self):
        def visits(query, predicate):
            return query.where(predicate, instrument="LiveCam").data_ids(["visit"]).order_by("visit")

        def red(query):
            return query.join_dimensions(["visit"]).where(instrument="LiveCam", band="r")

        self.same(lambda q, x: visits(q, x.visit.in_query(x.visit, red(q))))
        self.same(lambda q, x: visits(q, x.visit.in_query(x.visit.seq_num, red(q)).logical_not()))
        self.same(lambda q, x: visits(q, x.visit.in_query(x.visit - 1, red(q))))
        self.same(lambda q, x: visits(q, x.visit.in_query(x.visit, red(q).where(visit=1)).logical_not()))
        # One of the values is null, so no name is known to be missing from them.
        self.same(lambda q, x: [visits(q, x.visit.name.in_query(x.visit.target_name, red(q)).logical_not()).count()])

    def test_order_by_a_computed_value(self):
        self.same(lambda q, x: q.dimension_records("visit").order_by(x.visit.exposure_time * x.visit.exposure_time))
        self.same(lambda q, x: q.data_ids(["visit"]).order_by((x.visit % 2).desc, -x.visit.seq_num).limit(3))
        self.same(lambda q, x: q.data_ids(["visit", "patch"]).order_by(x.patch - x.visit * 10, "tract"))

    def test_every_kind_of_region_is_stored(self):
        self.same(lambda q, x: q.dimension_records("tract").order_by("tract"))
        (tract,) = self.remote.query_dimension_records("tract", tract=2)
        self.assertAlmostEqual(tract.region.getBeta().asDegrees(), 1)
        self.assertTrue(tract.region.contains(point(101, 21.6)))
        self.assertFalse(tract.region.contains(point(99, 21.6)))

    def test_every_kind_of_region_is_a_constraint(self):
        def patches(region):
            found = self.remote.query_data_ids(["patch"], where="patch.region OVERLAPS :r", bind={"r": region}, explain=False)
            return sorted((row["tract"], row["patch"]) for row in found)

        degrees = sphgeom.Angle.fromDegrees
        circles = [sphgeom.Circle(point(ra, 0.5), degrees(0.1)) for ra in (10, 16)]
        self.assertEqual(patches(self.remote.registry.expandDataId(SCOPE, visit=2, tract=1).region), [(0, 1), (1, 0)])
        self.assertEqual(patches(sphgeom.UnionRegion(*circles)), [(0, 0), (1, 1)])
        self.assertEqual(patches(sphgeom.IntersectionRegion(*circles)), [])
        self.assertEqual(patches(sphgeom.Ellipse(point(12, 0.5), degrees(2), degrees(0.5), degrees(0))), [(0, 1)])
        self.assertEqual(len(patches(sphgeom.Ellipse.full())), 4)

    def test_ellipses_hold_the_points_that_they_do_in_sphgeom(self):
        choice = random.Random(2)
        for _ in range(40):
            foci = [point(choice.uniform(0, 360), choice.uniform(-90, 90)) for _ in range(2)]
            ellipse = sphgeom.Ellipse(*foci, sphgeom.Angle.fromDegrees(choice.uniform(60, 120)))
            if not ellipse.isEmpty():
                found = self.remote.query_data_ids("htm3", where="htm3.region OVERLAPS :r", bind={"r": ellipse})
                pixels = sphgeom.HtmPixelization(3)
                for pixel in set(range(512, 1024)) - {row["htm3"] for row in found}:
                    self.assertFalse(any(map(ellipse.contains, pixels.pixel(pixel).getVertices())))
                for row in found:
                    near = sphgeom.HtmPixelization(7)
                    parts = range(row["htm3"] << 8, (row["htm3"] + 1) << 8)
                    corners = (v for part in parts for v in near.pixel(part).getVertices())
                    wider = sphgeom.Ellipse(*foci, ellipse.getAlpha() + sphgeom.Angle.fromDegrees(1))
                    self.assertTrue(any(map(wider.contains, corners)))

    def test_record_table_reads_parquet(self):
        universe = self.local.dimensions
        for name in (*universe.governor_dimensions.names, *universe.database_elements.names):
            table = pq.read_table(pa.BufferReader(get("query", records=name, format="parquet")))
            ours = DimensionRecordTable(table=table, universe=universe)
            theirs = self.local.query_dimension_records(name, explain=False)
            self.assertCountEqual(map(plain, ours), map(plain, theirs))

    def test_collections(self):
        butler = Butler(SERVER + "butler/butler.yaml", collections="LiveCam/defaults")
        self.assertEqual(self.remote.clone(collections=["a", "b"]).collections.defaults, ("a", "b"))
        self.assertEqual(len(butler.query_dimension_records("visit", band="r")), 2)
        self.assertEqual(list(self.remote.collections.query("*")), [])
        with self.assertRaisesRegex(MissingCollectionError, "no collections"):
            self.remote.collections.get_info("LiveCam/defaults")
        for call in butler.query_datasets, butler.get, butler.find_dataset:
            with self.assertRaisesRegex(NotImplementedError, "dimension records only"):
                call("raw", instrument="LiveCam", detector=1)

    def test_expansion_without_a_region(self):
        for detector in 1, 2:
            ours, theirs = (
                butler.registry.expandDataId(instrument="LiveCam", visit=4, detector=detector)
                for butler in (self.remote, self.local)
            )
            self.assertEqual((ours, ours.region, ours.timespan), (theirs, theirs.region, theirs.timespan))
            self.assertIn("visit_detector_region", repr(ours.records))
        self.assertIsNone(ours.region)

    def test_healpix_regions(self):
        choice = random.Random(1)
        equal = []
        for level in range(1, 18):
            name = f"healpix{level}"
            count = 12 * 4**level
            ids = choice.sample(range(count), min(count, 200))
            for record in self.remote.query_dimension_records(name, where=f"{name} IN (:ids)", bind={"ids": ids}):
                own = self.remote.dimensions[name].pixelization.pixel(record.id)
                equal.append(record.region == own)
                self.assertLess((record.region.getCentroid() - own.getCentroid()).getNorm(), 1e-4 / 2**level)
        print(sum(equal), "of", len(equal), "HEALPix regions are equal to the client's.")
        # The client's own last bits depend on its C library.
        self.assertGreater(sum(equal), 0.9 * len(equal))


if __name__ == "__main__":
    passed = unittest.main(argv=sys.argv[:1], exit=False, warnings="ignore").result.wasSuccessful()
    if passed:
        with open(RECORDING, "w") as recording:
            recording.writelines(json.dumps(call, separators=(",", ":")) + "\n" for call in recorded)
    sys.exit(not passed)
