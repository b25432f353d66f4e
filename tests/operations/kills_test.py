"""Kills the server at seeded moments while robots upload and jobs run."""
import concurrent.futures
import dataclasses
import os
import random
import signal
import time
import zlib

import grpc

from harness import BUILD, SERVER, Code, Test, api, run, scan_data

ROUNDS = int(os.environ.get("REVISIT_KILL_ROUNDS", 100))
SEED = int(os.environ.get("REVISIT_KILL_SEED", 1))
POINTS = 2000
SESSION_SCANS = 12


@dataclasses.dataclass
class Acknowledged:
    scans: int = 0
    sealed: bool = False


class KillsTest(Test):
    def setUp(self):
        super().setUp()
        self.sessions = {}  # By name.
        self.jobs = {}  # The latest that the server said of each, by id.

    def upload_until_killed(self, client, robot, seed):
        draw = random.Random(seed)
        for number in range(10_000):
            name = f"{robot}-{number}"
            if self.sessions.get(name, Acknowledged()).sealed:
                continue
            first = client.open(name, "fleet").scan_count
            known = self.sessions.setdefault(name, Acknowledged())
            while first < SESSION_SCANS:
                end = min(SESSION_SCANS, first + draw.randint(1, 4))
                first = known.scans = client.upload(name, range(first, end), POINTS, "fleet")
                time.sleep(draw.uniform(0, 0.01))
            client.SealSession(site="fleet", session=name, scan_count=SESSION_SCANS)
            known.sealed = True

    def detect_until_killed(self, client):
        while True:
            waiting = [job for job in self.jobs.values() if not job.HasField("end_time")]
            job = waiting[0] if waiting else client.compare()
            self.jobs[job.id] = job
            self.jobs[job.id] = client.wait(job)

    def check_sessions(self, client, names):
        for name in names:
            session = client.GetSession(site="fleet", session=name)
            known = self.sessions[name]
            self.assertGreaterEqual(session.scan_count, known.scans)
            self.assertEqual(session.size_bytes, 12 * POINTS * session.scan_count)
            self.assertTrue(session.state == api.SESSION_STATE_SEALED or not known.sealed)
            self.assertEqual(
                [scan.data_crc32 for scan in client.ListScans(site="fleet", session=name).scans],
                [zlib.crc32(scan_data(name, i, POINTS)) for i in range(session.scan_count)],
            )

    def result_of(self, client, job):
        ids = {"site": "s", "change_set": job.change_set}
        return list(client.ListChanges(**ids).changes), list(client.StreamPoints(**ids))

    def check_jobs(self, client, expected):
        stored = {
            job.id: client.wait(job) for job in client.ListJobs(site="s", page_size=1000).jobs
        }
        for job in self.jobs.values():
            self.assertTrue(stored[job.id] == job or not job.HasField("end_time"), job)
        comparisons = [job for job in stored.values() if job.HasField("comparison")]
        for job in comparisons:
            if job.state == api.JOB_STATE_SUCCEEDED:
                self.assertEqual(self.result_of(client, job), expected)
            else:
                self.assertIn("crashed twice", job.error.message)
        sets = client.ListChangeSets(site="s", page_size=1000).change_sets
        self.assertEqual({s.id for s in sets}, {job.change_set for job in comparisons} - {""})
        return comparisons

    def prepare(self):
        """Uploads two visits, and returns what a comparison finds if nothing disturbs it."""
        camera = "camera:width_px=80,height_px=60"
        room = ["room", "--scans", 8, "--sensor", camera, "--out", self.folder / "room"]
        run(BUILD / "bin/revisit", "simulate", *room)
        server = self.serve()
        client = server.client()
        for site in ("s", "undisturbed"):
            self.upload_room(server, site)
        job = client.wait(client.compare("undisturbed"))
        ids = {"site": "undisturbed", "change_set": job.change_set}
        expected = list(client.ListChanges(**ids).changes), list(client.StreamPoints(**ids))
        self.assertTrue(all(expected))
        server.stop(signal.SIGKILL)
        return expected

    def test_loses_nothing_acknowledged_and_shows_nothing_half_written(self):
        expected = self.prepare()
        draw = random.Random(SEED)
        checked = set()
        for _ in range(ROUNDS):
            server = self.serve("--threads=1")
            client = server.client()
            self.check_sessions(client, set(self.sessions) - checked)
            checked = {name for name, known in self.sessions.items() if known.sealed}
            with concurrent.futures.ThreadPoolExecutor(3) as pool:
                work = [
                    pool.submit(self.upload_until_killed, client, r, draw.random()) for r in "ab"
                ]
                work.append(pool.submit(self.detect_until_killed, client))
                time.sleep(draw.uniform(0, 0.12))
                server.stop(signal.SIGKILL)
            for error in (task.exception() for task in work):
                self.assertIsInstance(error, grpc.RpcError)
                self.assertEqual(error.code(), Code.UNAVAILABLE)

        server = self.serve()
        self.check_sessions(server.client(), self.sessions)
        jobs = self.check_jobs(server.client(), expected)
        server.stop()
        run(SERVER, "check", "--data", self.store)
        scans = sum(known.scans for known in self.sessions.values())
        cut_off = sum(job.attempts > 1 for job in jobs)
        print(f"{ROUNDS} kills: {scans} scans acknowledged, {len(jobs)} jobs, {cut_off} cut off")
        self.assertTrue(scans and cut_off)
