"""Incremental backups, and what a store that was restored or lost must not do."""
import json
import pathlib
import shutil
import signal

from hall import Visit, story
from harness import SERVER, Code, Test, bytes_in, eventually, run

POINTS = 100_000
SCAN_BYTES = 12 * POINTS


class BackupsTest(Test):
    def setUp(self) -> None:
        super().setUp()
        self.backups = self.folder / "backups"

    def back_up(self, *flags: str) -> None:
        run(SERVER, "backup", "--data", self.store, "--into", self.backups, *flags)

    def ids(self) -> list[int]:
        listed = json.loads(run(SERVER, "backups", "--from", self.backups, "--json").stdout)
        return [backup["id"] for backup in listed["backups"]]

    def restore(self, source: pathlib.Path, *flags: str) -> str:
        shutil.rmtree(self.store)
        return run(SERVER, "restore", "--from", source, "--data", self.store, *flags).stdout

    def test_the_server_adds_only_what_is_new_and_keeps_the_latest(self) -> None:
        flags = ["--workers=0", "--backups", self.backups, "--backup-every=1s", "--backups-kept=3"]
        server = self.serve(*flags)
        server.client().sealed("a", scans=20, points=POINTS)
        made = server.log().count("backup made")
        eventually(lambda: server.log().count("backup made") > made + 3)
        self.assertEqual(server.metric("revisit_backup_period_seconds"), 1)
        self.assertIn("revisit_backup_age_seconds", server.get("/metrics")[1])
        server.stop()

        self.assertEqual(len(self.ids()), 3)
        self.assertLess(bytes_in(self.backups), 22 * SCAN_BYTES)
        self.assertIn("20 scans", self.restore(self.backups))

    def test_the_command_backs_up_a_running_server_and_any_backup_restores(self) -> None:
        server = self.serve("--workers=0")
        server.client().sealed("a", scans=20, points=POINTS)
        server.stop()
        server = self.serve("--workers=0")
        self.back_up()
        server.client().sealed("b", scans=2, points=POINTS)
        self.back_up()
        server.stop(signal.SIGKILL)

        self.assertLess(bytes_in(self.backups), 24 * SCAN_BYTES)
        self.assertIn("22 scans", self.restore(self.backups))
        self.assertIn("20 scans", self.restore(self.backups, f"--backup={self.ids()[0]}"))
        self.back_up("--backups-kept=1")
        self.assertIn("20 scans", self.restore(self.backups))

    def test_names_damage_and_mistakes(self) -> None:
        self.serve("--workers=0").client().sealed("a", points=POINTS)
        self.back_up()
        run(SERVER, "check", "--data", self.backups)
        restore = [SERVER, "restore", "--from", self.backups, "--data", self.folder / "new"]
        self.assertIn("no backup 7", run(*restore, "--backup=7", status=2).stderr)
        serve = [SERVER, "--listen=127.0.0.1:0", "--data"]
        self.assertIn("restore", run(*serve, self.backups, status=2).stderr)
        other = [*serve, self.folder / "other"]
        self.assertIn("new or empty", run(*other, "--backups", self.store, status=2).stderr)
        self.assertIn("--backup-every", run(*other, "--backup-every=5", status=2).stderr)

        [blob] = self.backups.rglob("*.blob")
        blob.write_bytes(blob.read_bytes()[::-1])
        run(SERVER, "check", "--data", self.backups, status=1)
        run(*restore, status=1)
        self.assertFalse((self.folder / "new/FORMAT").exists())

    def test_a_restored_store_uses_no_id_or_revision_again(self) -> None:
        server = self.serve()
        for visit in (Visit("first", 1), Visit("second", 2, crates=(0,))):
            visit.send(server.client())
        story(server.client())
        run(SERVER, "backup", "--data", self.store, "--out", self.folder / "copy")
        self.back_up()
        [kept] = server.client().ListHistory(site="s").entries

        ids, lost_revisions = [], []
        for place, source in enumerate((self.folder / "copy", self.backups, None), 1):
            client = server.client()
            Visit("third", 3, crates=(0, place)).send(client)
            story(client)
            history = client.ListHistory(site="s")
            ids += [entry.id for entry in history.entries if entry.id != kept.id]
            for revision in lost_revisions:
                with self.refused(Code.INVALID_ARGUMENT, "restored"):
                    next(client.WatchHistory(site="s", after_revision=revision))
            watch = client.WatchHistory(site="s", after_revision=kept.revision)
            self.assertIn(ids[-1], [entry.id for entry in next(watch).entries])
            watch.cancel()
            lost_revisions.append(history.revision)
            if source:
                server.stop()
                self.restore(source)
                server = self.serve()
        self.assertEqual(len(set(ids)), 3, ids)

    def test_a_server_whose_store_is_lost_does_not_start_empty(self) -> None:
        shard_map = self.folder / "sites.map"
        shard_map.write_text("* a\n")
        for flags in (
            ["--shard=a", "--shard-map", shard_map],
            ["--store-marker", self.folder / "marker"],
            ["--backups", self.backups],
        ):
            server = self.serve(*flags)
            server.client().CreateSite(site="s")
            server.stop()
            self.back_up()
            shutil.rmtree(self.store)
            self.store.mkdir()
            started = run(SERVER, "--data", self.store, "--listen=127.0.0.1:0", *flags, status=2)
            self.assertIn("holds no store, but there was one", started.stderr)
            self.restore(self.backups)
            server = self.serve(*flags)
            server.client().GetSite(site="s")
            server.stop()
