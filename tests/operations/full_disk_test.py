"""The server on a small tmpfs, which exists only in its own mount namespace."""
import contextlib
import os
import pathlib
import shutil
import signal
import subprocess

import grpc

from cluster import Nats, start_worker
from harness import SERVER, Code, Test, bytes_in, eventually, run

UNSHARE = ["unshare", "--map-root-user", "--mount"]
POINTS = 100_000


class SmallDiskTest(Test):
    DISK_MIB = 96

    def setUp(self):
        super().setUp()
        if subprocess.run([*UNSHARE, "true"]).returncode != 0:
            self.skipTest("this user may not make a mount namespace")
        self.store.mkdir()
        mount = f'mount -t tmpfs -o size={self.DISK_MIB}m none "$0" && exec "$@"'
        self.nats = Nats(self)
        command = [SERVER, "--data", self.store, "--workers=0", "--nats", self.nats.url]
        self.server = self.launch(*UNSHARE, "sh", "-c", mount, self.store, *command)
        self.disk = pathlib.Path(f"/proc/{self.server.process.pid}/root{self.store}")
        self.client = self.server.client()
        self.client.sealed("kept", scans=2, points=POINTS)


class SpareRoomTest(SmallDiskTest):
    DISK_MIB = 900

    def test_a_deleted_sites_room_comes_back_without_the_disk_filling_up(self) -> None:
        for site in ("gone", "stays", "third"):
            self.client.open("a", site)
        for index in range(70):  # Every file gets some of both.
            self.client.upload("a", [index], POINTS, "gone")
            self.client.upload("a", range(3 * index, 3 * index + 3), POINTS, "stays")
        scans = self.client.ListScans(site="stays", session="a", page_size=1000)
        self.client.DeleteSession(site="s", session="kept")  # That empties the log.
        files = self.disk / "rocksdb"
        eventually(lambda: bytes_in(files) < 290 * 12 * POINTS)
        with open(
            self.disk / "ballast", "wb"
        ) as ballast:  # Too little is left to copy all at once.
            os.posix_fallocate(ballast.fileno(), 0, shutil.disk_usage(self.disk).free - (130 << 20))

        self.client.DeleteSite(site="gone")
        indices = iter(range(10_000))
        eventually(
            lambda: self.client.upload("a", [next(indices)], site="third")
            and bytes_in(files) < 1.1 * 210 * 12 * POINTS
        )
        self.assertEqual(self.client.ListScans(site="stays", session="a", page_size=1000), scans)


class FullDiskTest(SmallDiskTest):
    def expect_health(self, healthy):
        expected = (200, "ok\n") if healthy else (503, "the disk is full\n")
        eventually(lambda: self.server.get("/healthz") == expected)
        eventually(lambda: self.client.is_serving() == healthy)
        self.assertEqual(self.server.metric("revisit_rocksdb_writable"), healthy)
        self.assertEqual(len(self.client.ListScans(site="s", session="kept").scans), 2)

    def fill_to_the_last_byte(self):
        names = [f"{number:0100}" for number in range(50)]
        for name in names:
            self.client.open(name)
        with contextlib.suppress(OSError), open(self.disk / "ballast", "wb", buffering=0) as file:
            while True:
                file.write(bytes(1 << 20))
        with self.refused(Code.RESOURCE_EXHAUSTED, "disk is full"):
            self.client.upload(names[0], [0], POINTS)
        self.expect_health(False)
        # Deletions are let through, so one of them meets the disk's own refusal inside RocksDB.
        with self.refused(Code.RESOURCE_EXHAUSTED, "No space left"):
            for name in names:
                self.client.DeleteSession(site="s", session=name)
        with self.refused(Code.RESOURCE_EXHAUSTED, "No space left"):
            self.client.DeleteSession(site="s", session=names[-1])
        self.expect_health(False)

    def test_offers_the_workers_no_job_until_there_is_room(self) -> None:
        (self.disk / "ballast").write_bytes(bytes(80 << 20))
        self.expect_health(False)
        worker = start_worker(self, "--nats", self.nats.url)
        flags = ["--workers=0", "--nats", self.nats.url]
        other = self.launch(SERVER, "--data", self.folder / "other", *flags).client()
        other.CreateSite(site="t")
        for _ in range(20):
            other.wait(other.StartJob(site="t", upkeep={}))
        self.assertLessEqual(worker.metric("revisit_worker_failed_claims_total"), 1)  # An old one.
        (self.disk / "ballast").unlink()
        self.assertEqual(self.client.catch_up().attempts, 1)

    def test_stops_cleanly(self):
        self.fill_to_the_last_byte()
        self.server.stop()

    def test_recovers_when_another_program_gives_room_back(self):
        self.fill_to_the_last_byte()
        (self.disk / "ballast").unlink()
        self.expect_health(True)
        self.client.sealed("b", scans=3, points=POINTS)
        self.server.process.send_signal(signal.SIGSTOP)
        self.assertIn(
            "5 scans",
            run(SERVER, "backup", "--data", self.disk, "--out", self.folder / "copy").stdout,
        )

    def test_recovers_when_a_session_is_deleted(self):
        self.client.open("large")
        with self.assertRaises(grpc.RpcError):
            for index in range(100):
                self.client.upload("large", [index], POINTS)
        self.expect_health(False)
        self.client.DeleteSession(site="s", session="large")
        self.expect_health(True)
        self.client.sealed("b", scans=10, points=POINTS)
