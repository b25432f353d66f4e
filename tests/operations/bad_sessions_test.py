"""A session that cannot be used is set aside, and its site's history goes on without it."""
import json
import random
import time

from cluster import Nats, start_worker
from hall import DAY_S, FIRST_DAY_S, Visit, story
from harness import Client, Code, Program, Test, api, eventually, flip_a_bit

FEW_VOXELS = "--limit=job_voxels=3000000"
CRATE_CAME = ["added confirmed first third"]


class BadSessionsTest(Test):
    def send_around(self, client: Client, second: Visit) -> None:
        Visit("first", 1).send(client)
        second.send(client)
        Visit("third", 3, "picker", (0,)).send(client)
        Visit("fourth", 4, "tug", (0,)).send(client)

    def expect_set_aside(self, server: Program, name: str, reason: str) -> None:
        sessions = server.json("sessions", "s")["sessions"]
        [aside] = [session for session in sessions if session["flagged"]]
        self.assertEqual((aside["name"], aside["set_aside"]), (name, True))
        self.assertIn(reason, aside["problem"])
        self.assertEqual(server.metric("revisit_sessions_flagged"), 1)
        self.assertIn("flagged and left out", server.revisit("changes", "s").stderr)
        self.assertIn(f'session set aside site="s" session="{name}"', server.log())

    def test_one_that_passes_a_limit_stays_out_until_it_is_retried(self) -> None:
        server = self.serve(FEW_VOXELS)
        self.send_around(server.client(), Visit("huge", 2, "scout", free_range_m=200))
        self.assertEqual(story(server.client()), CRATE_CAME)
        self.expect_set_aside(server, "huge", "job_voxels=3000000")
        server.revisit("map", "s", "--out", self.folder / "map.ply")
        self.assertEqual(server.metric('revisit_limit_refusals_total{limit="job_voxels"}'), 1)

        server.revisit("site", "update", "s", "--retry")
        self.assertEqual(server.metric('revisit_limit_refusals_total{limit="job_voxels"}'), 2)
        server.client().DeleteSession(site="s", session="huge")
        self.assertEqual(story(server.client()), CRATE_CAME)
        self.assertEqual(server.metric("revisit_sessions_flagged"), 0)

    def test_a_first_one_that_is_too_large_for_the_detector_takes_no_other_with_it(self) -> None:
        server = self.serve(FEW_VOXELS)
        server.revisit("site", "set", "s", "--detector=posterior:voxel_m=0.06")
        Visit("wide", 0, "scout", free_range_m=10).send(server.client())
        story(server.client())
        self.assertEqual(server.metric("revisit_sessions_flagged"), 0)
        for visit in (Visit("first", 1), Visit("second", 2)):
            visit.send(server.client())
        story(server.client())
        self.expect_set_aside(server, "wide", "job_voxels=3000000")

    def test_a_retry_takes_in_those_that_a_raised_limit_allows(self) -> None:
        server = self.serve("--limit=job_voxels=100")
        self.send_around(server.client(), Visit("second", 2))
        self.assertEqual(story(server.client()), [])
        self.assertEqual(server.metric("revisit_sessions_flagged"), 4)
        server.stop()
        server = self.serve()
        self.assertEqual(server.json("site", "update", "s", "--retry")["flagged_sessions"], 0)
        self.assertEqual(story(server.client()), ["added confirmed second third"])

    def test_a_remote_worker_sets_one_aside_too(self) -> None:
        nats = Nats(self)
        server = self.serve(FEW_VOXELS, "--workers=0", "--nats", nats.url)
        self.send_around(server.client(), Visit("huge", 2, "scout", free_range_m=200))
        start_worker(self, "--nats", nats.url)
        self.assertEqual(story(server.client()), CRATE_CAME)
        self.expect_set_aside(server, "huge", "job_voxels=3000000")

    def damage(self, visit: Visit) -> None:
        _, data = next(visit.scans())
        flip_a_bit(self.store, "*.blob", lambda stored: stored.find(data[:1000]))

    def test_a_damaged_scan_is_blamed_on_its_own_session(self) -> None:
        server = self.serve()
        second = Visit("second", 2)
        for visit in (Visit("first", 1), second):
            visit.send(server.client())
        story(server.client())
        server.stop()
        self.damage(second)

        server = self.serve()
        self.send_around(server.client(), Visit("first", 1))
        self.assertEqual(story(server.client()), CRATE_CAME)
        self.expect_set_aside(server, "second", "scan 0 of 'second'")

    def test_a_comparison_passes_over_a_damaged_session_that_it_does_not_name(self) -> None:
        server = self.serve()
        server.revisit("site", "set", "s", "--detector=none")
        second = Visit("second", 2)
        self.send_around(server.client(), second)
        server.stop()
        self.damage(second)
        found = self.serve().json("detect", "s", "first", "third")
        self.assertEqual([change["kind"] for change in found["changes"]], ["added"])

    def test_a_time_that_cannot_be_true_counts_only_once_it_is_corrected(self) -> None:
        server = self.serve()
        client = server.client()
        for time_s, reason in ((4_070_908_800, "later than its upload"), (90, "never set")):
            with self.subTest(reason):
                misdated = Visit("second", 2, "scout", time_s=time_s)
                self.send_around(client, misdated)
                self.assertEqual(story(client), CRATE_CAME)
                self.expect_set_aside(server, "second", reason)
                last_visit_s = client.GetSite(site="s").last_visit_time.seconds
                self.assertEqual(last_visit_s, FIRST_DAY_S + 4 * DAY_S)

                true_time = time.strftime("%F", time.gmtime(FIRST_DAY_S + 2 * DAY_S))
                server.revisit("session", "set-time", "s", "second", true_time)
                self.assertEqual(story(client), ["added confirmed second third"])
                self.assertFalse(misdated.send(client).standing.flagged)
                client.DeleteSite(site="s")

    def test_a_false_time_drops_no_scans_and_an_operator_can_vouch_for_an_old_one(self) -> None:
        server = self.serve()
        client = server.client()
        server.revisit("site", "set", "s", "--keep-scans=30d")
        Visit("old", 0, time_s=800_000_000).send(client)
        story(client)
        self.assertFalse(client.GetSession(site="s", session="old").scans_dropped)

        with self.refused(Code.INVALID_ARGUMENT, "in the future"):
            client.SetVisitTime(site="s", session="old", visit_time={"seconds": 2**32})
        client.SetVisitTime(site="s", session="old", visit_time={"seconds": 800_000_000})
        story(client)
        self.assertTrue(client.GetSession(site="s", session="old").scans_dropped)

    def test_a_history_that_is_behind_says_so_wherever_it_is_read(self) -> None:
        server = self.serve("--workers=0")
        client = server.client()
        Visit("first", 1).send(client)
        watch = client.WatchHistory(site="s")
        replies = [client.GetSite(site="s"), client.ListSites().sites[0], next(watch)]
        watch.cancel()
        for reply in (*replies, client.ListHistory(site="s")):
            self.assertIn("waits for a worker", reply.behind)
        eventually(lambda: server.metric("revisit_history_behind_seconds") > 0)

        client.CancelJob(site="s", job=client.GetSite(site="s").upkeep_job)
        listed = server.revisit("changes", "s", status=1)
        self.assertNotIn("There are no changes", listed.stdout)
        self.assertIn("the history is behind", listed.stderr)
        as_json = json.loads(server.revisit("changes", "s", "--json", status=1).stdout)
        self.assertIn("cancelled", as_json["behind"])
        server.stop()

        server = self.serve()
        self.assertIsNone(server.json("site", "update", "s")["behind"])
        self.assertEqual(server.metric("revisit_history_behind_seconds"), 0)

    def test_dropping_scans_edits_no_entry_and_leaves_only_the_layers_that_are_needed(self) -> None:
        server = self.serve()
        client = server.client()
        chance = random.Random(1)
        for day in chance.sample(range(10), 10):  # Late visits change who is compared with whom.
            crates = tuple(place for place in range(4) if chance.random() < 0.5)
            Visit(f"day {day}", day, f"robot {day % 3}", crates).send(client)
            story(client)
        server.revisit("detect", "s", "day 1", "day 2", "--detector=ndt")
        server.revisit("detect", "s", "day 1", "day 2", "--detector=tsdf")
        before = client.ListHistory(site="s")
        self.assertTrue(before.entries)

        server.revisit("site", "update", "s", "--drop-scans-before=1d")
        self.assertEqual(client.wait(client.StartJob(site="s", upkeep={})).error, api.JobError())
        self.assertEqual(client.ListHistory(site="s"), before)
        layers = client.ListLayers(site="s", session="day 1").layers
        self.assertEqual([layer.method for layer in layers], ["history", "imprint", "surface"])
