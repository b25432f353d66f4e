"""Exporting, importing and deleting a whole site."""
import json
import tarfile

from format_test import FIXTURE, SITE, ask, without_newer_fields
from harness import SERVER, Code, Test, api, run


class ArchiveTest(Test):
    def setUp(self):
        super().setUp()
        self.archive = self.folder / "exported.site"
        self.target = self.launch(SERVER, "--data", self.folder / "target", "--workers=0")

    def export_small_site(self):
        source = self.serve("--workers=0")
        source.client().sealed("large", scans=3, points=200_000)  # Each takes three pieces.
        source.client().sealed("neighbour", site="s2")
        return source, source.json("site", "export", "s", "--out", self.archive)

    def test_an_imported_site_answers_as_before_and_its_jobs_go_on(self):
        with tarfile.open(FIXTURE) as fixture:
            fixture.extractall(self.folder)
        exported = self.serve("--workers=0").json("site", "export", SITE, "--out", self.archive)
        self.assertEqual(self.target.json("site", "import", self.archive), exported)
        for method, request, then in json.loads((self.folder / "answers.json").read_text()):
            if request.get("site") == SITE:
                now = ask(self.target.client(), method, request)
                self.assertEqual(without_newer_fields(now, then), then, method)
        self.assertEqual(self.target.metric("revisit_sessions_open"), 1)
        self.assertGreater(self.target.metric("revisit_jobs_queued"), 0)

        self.target.stop()
        run(SERVER, "check", "--data", self.folder / "target")
        client = self.launch(SERVER, "--data", self.folder / "target").client()
        waiting = client.ListJobs(site=SITE).jobs[-1]
        self.assertEqual(client.wait(waiting).state, api.JOB_STATE_SUCCEEDED)

    def test_a_damaged_archive_imports_nothing(self):
        _, exported = self.export_small_site()
        whole = self.archive.read_bytes()
        middle = len(whole) // 2
        flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
        for data, problem in (
            (flipped, "does not match its checksum"),
            (whole[:-1], "is cut short"),
            (whole[:middle], "is cut short"),
            (b"", "is no archive"),
            (b"ply\nformat ascii 1.0\n", "is no archive"),
        ):
            self.archive.write_bytes(data)
            refusal = self.target.revisit("site", "import", self.archive, status=2)
            self.assertIn(problem, refusal.stderr)
            self.assertEqual(self.target.json("sites"), {"sites": []})
            with self.refused(Code.NOT_FOUND):
                self.target.client().GetSession(site="s", session="large")

        self.archive.write_bytes(whole)
        self.target.revisit("site", "import", self.archive)
        self.assertEqual(self.target.json("site", "export", "s", "--out", self.archive), exported)
        again = self.target.revisit("site", "import", self.archive, status=2)
        self.assertIn("here already", again.stderr)

    def test_a_failed_export_leaves_the_earlier_file(self):
        source, _ = self.export_small_site()
        whole = self.archive.read_bytes()
        source.revisit("site", "export", "mistyped", "--out", self.archive, status=2)
        self.assertEqual(self.archive.read_bytes(), whole)
        self.assertEqual(list(self.folder.glob("exported.site?*")), [])

    def test_deleting_a_site_leaves_nothing_of_it_and_all_of_the_others(self):
        source, _ = self.export_small_site()
        source.client().open("unfinished")
        neighbour = source.json("site", "export", "s2", "--out", self.archive)
        self.assertIn("--yes", source.revisit("site", "delete", "s", status=2).stderr)
        source.revisit("site", "delete", "s", "--yes")

        self.assertEqual(source.metric("revisit_sessions_open"), 0)
        self.assertEqual(source.metric("revisit_jobs_queued"), 1)
        self.assertEqual(source.json("site", "export", "s2", "--out", self.archive), neighbour)
        source.client().CreateSite(site="s")
        self.assertEqual(source.json("site", "export", "s", "--out", self.archive)["records"], 1)
