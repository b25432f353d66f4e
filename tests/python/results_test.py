import datetime
import unittest.mock
import warnings

import numpy
import yaml

from fixtures import Test, crate_m, day, hall_scans, pose

import revisit

SITE = "Halle 3, süd/ost"


class ResultsTest(Test):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.client = self.connect(self.server)

    def test_lists_filters_and_watches_the_history(self):
        for number, crates in enumerate([(), (0,), (0, 2)]):
            self.visit(self.client, number, crates, SITE)
        with unittest.mock.patch("revisit._connection._PAGE_SIZE", 1):
            first, second = self.client.changes(SITE)
        self.assertEqual((first.kind, first.before, first.after), ("added", "day 0", "day 1"))
        self.assertEqual((first.state, second.state), ("confirmed", "tentative"))
        self.assertEqual((second.before_time, second.after_time), (day(1), day(2)))
        numpy.testing.assert_allclose(second.center_m, crate_m(2), atol=0.2)
        points = self.client.points(second)
        self.assert_on_crate(points.after_m, 2)
        self.assertEqual(points.before_m.shape, (0, 3))

        for fields, expected in [
            ({"since": day(2)}, [second.id]),
            ({"states": ["confirmed"]}, [first.id]),
            ({"box_m": [crate_m(0) - 1, crate_m(0) + 1]}, [first.id]),
            ({"kinds": ["removed", "moved"]}, []),
        ]:
            found = self.client.changes(SITE, revisit.Filter(**fields))
            self.assertEqual([entry.id for entry in found], expected)

        older, newer = sorted(entry.revision for entry in (first, second))
        watched = self.client.watch(SITE, after_revision=older, for_s=0)
        self.assertEqual([entry.revision for entry in watched], [newer])

    def test_warns_of_a_session_that_the_history_leaves_out(self):
        self.visit(self.client, 0)
        misdated = datetime.datetime(1980, 1, 1, tzinfo=datetime.timezone.utc)
        self.client.upload("s", "b", hall_scans("b", (0,)), time=misdated)
        with self.assertWarnsRegex(revisit.ResultWarning, "flagged") as caught:
            self.assertEqual(self.client.changes("s"), [])
        self.assertEqual(caught.filename, __file__)

    def test_compares_two_sessions(self):
        self.without_jobs(self.server)
        self.visit(self.client, 0, crates=(1,))
        self.visit(self.client, 1)
        found = self.client.compare("s", "day 0", "day 1", options={"moves": False})
        [change] = found.changes
        self.assertEqual((found.detector, change.kind), ("sightline", "removed"))
        self.assertGreater(found.coverage, 0.5)
        self.assert_on_crate(found.points(change).before_m, 1)

        with self.assertRaises(revisit.NotFoundError) as caught:
            self.client.compare("s", "day 0", "day 9")
        error = caught.exception
        self.assertEqual((error.code, error.reason), ("NOT_FOUND", "NO_SUCH_RESOURCE"))
        self.assertEqual(error.field, "comparison.after")

    def test_gives_maps_as_arrays(self):
        self.visit(self.client, 0)
        self.visit(self.client, 1, crates=(0,))
        self.assertRaises(revisit.NotFoundError, self.client.map, "s", "static", update=False)
        now, past = self.client.map("s"), self.client.map("s", at=day(0.5))
        self.assertEqual((now.sessions, past.sessions), (["day 0", "day 1"], ["day 0"]))
        on_crate = numpy.abs(now.points_m - crate_m(0) - [0, 0, 0.3]).max(axis=1) < 0.6
        self.assertEqual(set(now.values["first_session"][on_crate]), {1})
        numpy.testing.assert_array_equal(self.client.map("s", update=False).points_m, now.points_m)
        mesh = self.client.map("s", "static")
        corners_m = mesh.points_m[mesh.triangles]
        self.assertLess(numpy.abs(corners_m[:, 0] - corners_m[:, 1]).max(), 2 * mesh.voxel_m)

    def test_the_grid_is_the_commands_whichever_way_is_up(self):
        for site, site_from_hall in [
            ("level", pose()),
            ("tilted", pose(axis=(1, 2, 0), angle=0.5)),
        ]:
            self.visit(self.client, 0, (0,), site, session_from_hall=site_from_hall)
            with warnings.catch_warnings(action="ignore"):
                grid = self.client.occupancy_grid(site)
            self.assertEqual(any("not up" in doubt for doubt in grid.warnings), site == "tilted")
            self.server.revisit("map", site, "--out", self.folder / "grid.yaml")
            origin = yaml.safe_load((self.folder / "grid.yaml").read_text())["origin"]
            numpy.testing.assert_allclose(grid.origin_m, origin[:2], atol=1e-5)
            greys = numpy.select([grid.cells == 100, grid.cells == 0], [0, 254], 205)
            image = (
                b"P5\n%d %d\n255\n" % grid.cells.shape[::-1] + greys[::-1].astype("u1").tobytes()
            )
            self.assertEqual((self.folder / "grid.pgm").read_bytes(), image)
            numpy.testing.assert_allclose(grid.grid_from_site @ site_from_hall, pose(), atol=0.05)

    def test_a_wait_says_why_its_job_did_not_succeed(self):
        self.server.stop()
        server = self.serve("--workers=0")
        client, stubs = self.connect(server), server.client()
        self.visit(client, 0)
        self.assertRaisesRegex(revisit.TimedOutError, "queued", client.wait, "s", timeout_s=0)
        stubs.CancelJob(site="s", job=stubs.GetSite(site="s").upkeep_job)
        self.assertRaisesRegex(revisit.JobError, "cancelled", client.wait, "s")
        with self.assertWarnsRegex(revisit.ResultWarning, "not brought up to date"):
            client.changes("s")
