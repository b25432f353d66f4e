import signal
import zlib

from fixtures import Test, noise_scans
from relay import Relay

import revisit


class ResumeTest(Test):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.without_jobs(self.server)
        self.relay = self.enterContext(Relay(self.server))

    def assert_stored(self, scans):
        stored = self.server.client().ListScans(site="s", session="a").scans
        expected = [zlib.crc32(scan.points_m.astype("<f4").tobytes()) for scan in scans]
        self.assertEqual([scan.data_crc32 for scan in stored], expected)

    def test_an_upload_outlives_a_cut_link_and_a_killed_server(self):
        scans = noise_scans(6, points=150_000)  # Each takes two pieces.

        def with_a_kill():
            yield from scans[:4]
            self.relay.server = None
            self.server.stop(signal.SIGKILL)
            self.server = self.relay.server = self.serve()
            yield from scans[4:]

        self.relay.bytes_until_cut = 2_500_000
        self.assertEqual(self.connect(self.relay).upload("s", "a", with_a_kill()).scan_count, 6)
        self.assertEqual(self.relay.cut_count, 1)
        self.assert_stored(scans)

    def test_a_second_run_sends_only_the_rest_of_the_same_recording(self):
        scans, client = noise_scans(4, points=50_000), self.connect(self.relay)
        writer = client.open_session("s", "a")
        for scan in scans[:3]:
            writer.add(scan)
        writer.flush()
        self.assertEqual(client.open_session("s", "a").scan_count, 3)

        for other, text in [
            ([scans[0], revisit.Scan(scans[1].points_m, scans[0].session_from_body)], "scan 1"),
            ([revisit.Scan(scans[1].points_m, scans[0].session_from_body)], "scan 0 differs"),
            (scans[:2], "3 scans, not 2"),
        ]:
            self.assertRaisesRegex(revisit.ConflictError, text, client.upload, "s", "a", other)

        self.relay.bytes_until_cut = 1_000_000  # Room for one scan, but not for two.
        self.assertEqual(client.upload("s", "a", scans), client.upload("s", "a", scans))
        self.assertEqual(self.relay.cut_count, 0)
        self.assert_stored(scans)
        self.assertRaisesRegex(revisit.ConflictError, "sealed", client.upload, "s", "a", scans * 2)

    def test_an_outage_keeps_the_unsent_scans_and_takes_no_more(self):
        scans = noise_scans(2, points=400_000)  # Each is a whole batch.
        writer = self.connect(self.relay, retry_for_s=0.2).open_session("s", "a")
        writer.add(scans[0])
        self.relay.server, self.relay.bytes_until_cut = None, 0
        self.assertRaisesRegex(revisit.UnavailableError, self.relay.address, writer.add, scans[1])
        self.assertEqual(writer.scan_count, 1)

        self.relay.server = self.server
        for _ in range(300):
            try:
                writer.flush()
                break
            except revisit.UnavailableError:
                continue  # The channel may not have reconnected yet.
        self.assert_stored(scans[:1])

    def test_a_watch_outlives_a_restart_and_repeats_nothing(self):
        client = self.connect(self.relay)
        self.visit(client, 0, site="t")
        self.visit(client, 1, crates=(0,), site="t")
        client.wait("t")
        watch = client.watch("t", for_s=200)
        first = next(watch)
        self.relay.server = None
        self.server.stop(signal.SIGKILL)
        self.server = self.relay.server = self.serve()
        self.server.client().ReviewEntry(
            site="t", entry=first.id, state="REVIEW_STATE_ACKNOWLEDGED"
        )
        second = next(watch)
        watch.close()
        self.assertEqual((first.review, second.review), ("open", "acknowledged"))
        self.assertEqual(second.id, first.id)
