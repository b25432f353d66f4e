"""Backup, restore and check, on sound stores and on damaged ones."""
import concurrent.futures
import signal
import threading

from harness import SERVER, Code, Test, eventually, flip_a_bit, run, scan_data


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class StoreTest(Test):
    def check(self, *flags, status=0):
        done = run(SERVER, "check", "--data", self.store, *flags, status=status)
        return done.stdout + done.stderr

    def test_restores_what_was_acknowledged_before_a_backup_of_a_busy_server(self):
        server = self.serve()
        self.upload_room(server)
        found = server.json("detect", "s", "before", "after")
        client = server.client()
        client.open("busy", "t")
        done = threading.Event()

        def upload():
            for index in range(400):
                if not done.is_set():
                    client.upload("busy", [index], 100_000, "t")

        def stored(client):
            return client.GetSession(site="t", session="busy").scan_count

        with concurrent.futures.ThreadPoolExecutor() as pool:
            uploading = pool.submit(upload)
            eventually(lambda: stored(client) >= 50)  # About when RocksDB first flushes.
            run(SERVER, "backup", "--data", self.store, "--out", self.folder / "backup")
            done.set()
        uploading.result()
        server.stop()

        backup = contents(self.folder / "backup")
        restore = [SERVER, "restore", "--from", self.folder / "backup", "--data"]
        self.assertIn("new or empty", run(*restore, self.store, status=2).stderr)
        self.store = self.folder / "restored"
        run(*restore, self.store)
        server = self.serve()
        self.assertGreaterEqual(stored(server.client()), 50)
        self.assertEqual(server.json("detect", "s", "before", "after"), found)
        self.assertTrue(contents(self.folder / "backup") == backup)

    def test_names_a_damaged_scan(self):
        server = self.serve("--workers=0")
        server.client().sealed("a", scans=3, points=1000)
        server.stop()
        self.assertIn("1 sites, 1 sessions, 3 scans, 0 layers; 0 damaged", self.check())
        flip_a_bit(self.store, "*.blob", lambda data: data.find(scan_data("a", 1, 1000)))

        before = contents(self.store)
        report = self.check(status=1)
        self.assertIn("damaged: site 's', session 'a', scan 1:", report)
        self.assertIn("; 1 damaged", report)
        self.assertTrue(contents(self.store) == before)
        run(SERVER, "backup", "--data", self.store, "--out", self.folder / "backup", status=1)

        server = self.serve()
        client = server.client()
        with self.refused(Code.DATA_LOSS, "scan 1 of 'a'"):
            client.ListScans(site="s", session="a")
        self.assertIn(
            "scan 1 of 'a'", client.wait(client.compare(before="a", after="a")).error.message
        )
        client.DeleteSession(site="s", session="a")
        server.stop()
        self.check()

    def damage_a_layer(self):
        server = self.serve()
        self.upload_room(server)
        found = server.json("detect", "s", "before", "after")
        server.stop()
        # In a blob file, a value follows its key.
        flip_a_bit(
            self.store,
            "*.blob",
            lambda data: data.find(b"lsurface\0\1") + 500 * (b"lsurface\0\1" in data),
        )
        self.assertIn(
            "can be rebuilt: site 's', session 'before', layer surface", self.check(status=1)
        )
        return found

    def test_a_job_rebuilds_a_damaged_layer(self):
        found = self.damage_a_layer()
        server = self.serve()
        self.assertEqual(server.json("detect", "s", "before", "after"), found)
        self.assertEqual(server.metric("revisit_layers_built_total"), 1)
        server.stop()
        self.check()

    def test_goes_on_writing_when_compaction_meets_a_damaged_layer(self):
        found = self.damage_a_layer()
        server = self.serve()
        self.upload_room(server, "other")
        server.json("detect", "other", "before", "after")
        server.revisit("detect", "s", "after", "after", "--detector=ndt")
        server.stop()  # Now one file has layers of both sites, and the damaged one is older.
        server = self.serve()
        server.client().DeleteSite(site="other")
        eventually(lambda: "cannot give disk space back" in server.log())
        self.assertEqual(server.json("detect", "s", "before", "after"), found)
        self.assertEqual(server.get("/healthz")[0], 200)

    def test_repair_drops_a_damaged_layer(self):
        found = self.damage_a_layer()
        self.assertIn("dropped: site 's', session 'before', layer surface", self.check("--repair"))
        self.assertEqual(self.serve().json("detect", "s", "before", "after"), found)

    def test_gives_up_a_damaged_log_only_when_told_to(self):
        server = self.serve("--workers=0")
        for name in "ab":
            server.client().sealed(name, points=1000)
        server.stop(signal.SIGKILL)
        flip_a_bit(self.store, "*.log", lambda data: data.find(scan_data("b", 0, 1000)))

        refused = run(SERVER, "--data", self.store, "--listen=127.0.0.1:0", status=1)
        self.assertIn("--repair", refused.stderr)
        self.assertIn("--repair", self.check(status=1))
        self.assertIn("dropped: the writes", self.check("--repair"))
        sessions = self.serve().json("sessions", "s")["sessions"]
        self.assertEqual([(s["name"], s["scans"]) for s in sessions], [("a", 1), ("b", 0)])

    def test_leaves_a_newer_format_or_another_folder_untouched(self):
        self.serve().stop()
        (self.store / "FORMAT").write_text("revisit store 2\n")
        before = contents(self.store)
        for command in (
            ["--listen=127.0.0.1:0"],
            ["check"],
            ["check", "--repair"],
            ["backup", "--out", self.folder / "b"],
        ):
            self.assertIn("store 2", run(SERVER, *command, "--data", self.store, status=2).stderr)
        self.assertTrue(contents(self.store) == before)

        self.store = self.folder / "missing"
        self.assertIn("not a store", self.check("--repair", status=2))
        self.assertFalse(self.store.exists())
