import contextlib
import json
import types

import numpy

from fixtures import COMMAND, Test, crate_m, hall_scans
from harness import run

import revisit


def merged_m(scans):
    poses = [scan.session_from_body for scan in scans]
    return numpy.vstack([s.points_m @ p[:3, :3].T + p[:3, 3] for s, p in zip(scans, poses)])


class DiffTest(Test):
    def test_reads_all_that_the_command_found_in_two_recordings(self):
        name = "-a $(b); 'c'"  # Neither a flag nor a shell's business.
        run(COMMAND, "simulate", "room", "--scans", 6, "--out", self.folder / name)
        with contextlib.chdir(self.folder):
            found = revisit.diff(f"{name}/before", f"{name}/after", out="-out", command=COMMAND)
        printed = json.loads((self.folder / "-out/changes.json").read_text())["changes"]
        self.assertGreater(len(printed), 2)
        for change, expected in zip(found.changes, printed, strict=True):
            points = found.points(change)
            self.assertEqual(change.kind, expected["kind"])
            self.assertEqual(len(points.before_m) + len(points.after_m), expected["points"])
            surface_m = points.before_m if change.kind == "removed" else points.after_m
            self.assertTrue((abs(surface_m.mean(axis=0) - change.center_m) < change.size_m).all())
        self.assertGreater(len(found.unjudged_m), 0)

    def test_takes_scans_and_gives_a_move_as_the_server_does(self):
        visits = {"a": hall_scans("a", (0,)), "b": hall_scans("b", (1,))}
        server = self.serve()
        self.without_jobs(server)
        client = self.connect(server)
        for name, scans in visits.items():
            client.upload("s", name, scans)
        for found in revisit.diff(*visits.values(), command=COMMAND), client.compare("s", "a", "b"):
            [change] = found.changes
            self.assertEqual(change.kind, "moved")
            self.assert_on_crate(found.points(change).before_m, 0)
            self.assert_on_crate(found.points(change).after_m, 1)
            moved_m = change.after_from_before @ [*crate_m(0), 1]
            numpy.testing.assert_allclose(moved_m[:3], crate_m(1), atol=0.2)

    def test_takes_whole_clouds(self):
        before = types.SimpleNamespace(points=merged_m(hall_scans("a")), colors=[])
        found = revisit.diff(before, merged_m(hall_scans("b", (0,))), command=COMMAND)
        [added] = [change for change in found.changes if change.kind == "added"]
        self.assert_on_crate(found.points(added).after_m, 0)

    def test_names_the_cause_of_a_failure(self):
        scans, missing = hall_scans("a"), self.folder / "missing"
        with self.assertRaisesRegex(revisit.InvalidInputError, "missing: there is no such file"):
            revisit.diff(missing, scans, command=COMMAND)
        with self.assertRaisesRegex(revisit.InvalidInputError, "no_such_option"):
            revisit.diff(scans, scans, options={"no_such_option": 1}, command=COMMAND)
        with self.assertRaisesRegex(revisit.CommandError, "install revisit"):
            revisit.diff(scans, scans, command=missing)
