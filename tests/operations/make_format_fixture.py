"""Writes format_1.tar.xz. usage, in this folder: python3 -m unittest make_format_fixture

Once format 1 is released the file must never be made again, since its worth is its age. A later
format gets a file of its own.
"""
import json
import signal
import tarfile

from format_test import FIXTURE, SITE, ask
from harness import BUILD, Test, api, run

COARSE = {"voxel_m": "0.2"}
BOX = {"min_m": {}, "max_m": {"x": 1, "y": 1, "z": 1}}


def questions(client):
    """Reads of every kind of record that the store holds."""
    site = {"site": SITE}
    yield "ListSites", {}
    for method in ("ListSessions", "ListJobs", "ListChangeSets", "ListObjects", "ListHistory"):
        yield method, site
    for session in ("before", "after", "open"):
        for method in ("ListScans", "ListLayers"):
            yield method, {**site, "session": session}
    for change_set in client.ListChangeSets(**site).change_sets:
        for method in ("ListChanges", "StreamPoints", "StreamAttachments"):
            yield method, {**site, "change_set": change_set.id}
    yield "ListPoses", {**site, "session": "after"}
    entries = [entry.id for entry in client.ListHistory(**site).entries]
    yield "StreamEntryPoints", {**site, "entries": entries}
    yield "StreamMap", {**site, "kind": "MAP_KIND_STATIC"}
    for found in client.ListObjects(**site).objects:
        yield "StreamObjectModel", {**site, "object": found.id}


def anonymous(member):
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


class MakeFixture(Test):
    def fill(self, server):
        camera = "camera:width_px=64,height_px=48"
        room = ["room", "--scans", 6, "--sensor", camera, "--out", self.folder / "room"]
        run(BUILD / "bin/revisit", "simulate", *room)
        self.upload_room(server, SITE, upkeep=True)
        client = server.client()
        for job in (
            client.compare(SITE, request_id="first"),
            client.StartJob(site=SITE, mapping={"kind": "MAP_KIND_STATIC", "options": COARSE}),
        ):
            self.assertEqual(client.wait(job).state, api.JOB_STATE_SUCCEEDED)
        client.wait(api.Job(site=SITE, id=client.GetSite(site=SITE).upkeep_job))
        entry = client.ListHistory(site=SITE).entries[0]
        client.ReviewEntry(
            site=SITE, entry=entry.id, state="REVIEW_STATE_ACKNOWLEDGED", note="seen"
        )
        client.PutZone(site=SITE, zone={"name": "door", "box": BOX})

    def test_make(self):
        server = self.serve()
        self.fill(server)
        server.stop()

        # These writes are only in the log, as after a crash.
        server = self.serve("--workers=0")
        client = server.client()
        client.open("open", SITE, robot="scout-1")
        client.upload("open", range(2), site=SITE)
        client.compare(SITE)
        answers = [(*question, ask(client, *question)) for question in questions(client)]
        server.stop(signal.SIGKILL)

        (self.folder / "answers.json").write_text(json.dumps(answers))
        with tarfile.open(FIXTURE, "w:xz") as fixture:
            for name in ("store", "answers.json"):
                fixture.add(self.folder / name, name, filter=anonymous)
