"""The server on a small tmpfs, which exists only in its own mount namespace."""
import contextlib
import pathlib
import signal
import subprocess

import grpc

from harness import SERVER, Code, Test, eventually, run

UNSHARE = ["unshare", "--map-root-user", "--mount"]
POINTS = 100_000


class FullDiskTest(Test):
    def setUp(self):
        super().setUp()
        if subprocess.run([*UNSHARE, "true"]).returncode != 0:
            self.skipTest("this user may not make a mount namespace")
        self.store.mkdir()
        mount = 'mount -t tmpfs -o size=96m none "$0" && exec "$@"'
        command = [SERVER, "--data", self.store, "--workers=0"]
        self.server = self.launch(*UNSHARE, "sh", "-c", mount, self.store, *command)
        self.disk = pathlib.Path(f"/proc/{self.server.process.pid}/root{self.store}")
        self.client = self.server.client()
        self.client.sealed("kept", scans=2, points=POINTS)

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
