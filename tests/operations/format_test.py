"""Every version must open a store of format 1, and answer from it as the version that wrote it."""
import hashlib
import json
import tarfile

from google.protobuf import json_format

from harness import SERVER, SOURCE, Test, api, run

FIXTURE = SOURCE / "tests/operations/format_1.tar.xz"
SITE = "Halle 3, süd"


def as_json(message):
    """With a hash in place of each long run of bytes."""

    def shorten(fields):
        return {
            key: hashlib.sha256(value.encode()).hexdigest()
            if isinstance(value, str) and len(value) > 200
            else value
            for key, value in fields.items()
        }

    return json.loads(json_format.MessageToJson(message), object_hook=shorten)


def ask(client, method, request):
    """The reply, or the list of a stream's replies, as JSON values."""
    reply = client.send(method, json_format.ParseDict(request, getattr(api, f"{method}Request")()))
    if method.startswith("Stream"):
        return list(map(as_json, reply))
    return as_json(reply)


def without_newer_fields(now, then):
    if isinstance(then, dict):
        return {key: without_newer_fields(now[key], then[key]) for key in then if key in now}
    if isinstance(then, list) and len(now) == len(then):
        return list(map(without_newer_fields, now, then))
    return now


class FormatTest(Test):
    def setUp(self) -> None:
        super().setUp()
        with tarfile.open(FIXTURE) as fixture:
            fixture.extractall(self.folder)

    def expect_the_same_answers(self) -> None:
        server = self.serve("--workers=0")
        for method, request, then in json.loads((self.folder / "answers.json").read_text()):
            now = ask(server.client(), method, request)
            self.assertEqual(without_newer_fields(now, then), then, method)
        server.stop()

    def test_restores_a_full_copy_of_format_1_and_an_incremental_backup_of_it(self) -> None:
        copy, backups = self.store, self.folder / "backups"
        run(SERVER, "backup", "--data", copy, "--into", backups)
        for source in (copy, backups):
            self.store = source.with_suffix(".restored")
            run(SERVER, "restore", "--from", source, "--data", self.store)
            self.expect_the_same_answers()

    def test_serves_and_extends_a_store_of_format_1(self):
        self.assertEqual((self.store / "FORMAT").read_text(), "revisit store 1\n")
        run(SERVER, "check", "--data", self.store)
        self.expect_the_same_answers()

        client = self.serve().client()
        waiting = client.ListJobs(site=SITE).jobs[-1]
        self.assertEqual(client.wait(waiting).state, api.JOB_STATE_SUCCEEDED)
        client.upload("open", [2], site=SITE)
        client.SealSession(site=SITE, session="open", scan_count=3)
