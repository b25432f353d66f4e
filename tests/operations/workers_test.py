"""One server that leaves its jobs to remote workers."""
import signal

from cluster import LEASE, Nats, changes_of, freeze_in_job, start_worker, state_of
from harness import SERVER, WORKER, Code, Test, api, eventually, run


class WorkersTest(Test):
    def setUp(self):
        super().setUp()
        self.nats = Nats(self)
        self.start_server(LEASE)

    def start_server(self, *flags):
        self.server = self.serve("--nats", self.nats.url, "--workers=0", *flags)
        self.client = self.server.client()

    def slow_job(self):
        return self.client.compare(detector="tsdf", options={"voxel_m": "0.008"})

    def worker(self, *flags):
        return start_worker(self, "--nats", self.nats.url, *flags)

    def claim(self, job, version=None):
        """Acts as a worker."""
        version = version or run(WORKER, "--version").stdout.split()[-1]
        request = api.ClaimRequest(site=job.site, job=job.id, worker="test", version=version)
        return api.WorkStub(self.client.channel).Claim(request, timeout=60)

    def test_history_and_maps_equal_the_built_in_pools(self):
        self.worker("--threads=1")
        own = self.launch(SERVER, "--data", self.folder / "own")
        results = []
        for server in (own, self.server):
            for visit, day in (("before", 1), ("after", 2)):
                server.revisit("upload", "s", self.room(visit), f"--time=2026-01-0{day}T00:00:00Z")
            server.revisit("site", "update", "s")
            files = []
            for flags in ([], ["--static"]):
                server.revisit("map", "s", "--out", self.folder / "map.ply", *flags)
                files.append((self.folder / "map.ply").read_bytes())
            entries = [entry.change for entry in server.client().ListHistory(site="s").entries]
            self.assertTrue(entries)
            results.append((entries, server.json("objects", "s"), files))
        self.assertEqual(*results)
        self.assertTrue(all(job.worker for job in self.client.ListJobs(site="s").jobs))

    def test_a_late_result_is_refused(self):
        self.upload_room(self.server)
        job = self.client.compare()
        given_up = self.claim(job)
        eventually(lambda: state_of(self.client, job).state == api.JOB_STATE_QUEUED)
        current = self.claim(job)

        def deliver(assignment, message):
            data = api.Delivery(outcome={"failure": {"code": 3, "message": message}})
            parcel = api.Parcel(
                site="s", lease=assignment.lease, data=data.SerializeToString(), last=True
            )
            api.WorkStub(self.client.channel).Deliver(iter([parcel]), timeout=60)

        with self.refused(Code.ABORTED, "given up"):
            deliver(given_up, b"late")
        deliver(current, b"in time")
        with self.refused(Code.ABORTED):
            deliver(current, b"again")
        self.assertEqual(state_of(self.client, job).error.message, "in time")

    def test_a_job_that_keeps_killing_workers_fails(self):
        self.upload_room(self.server)
        workers = [self.worker("--threads=1")]
        job, worker = freeze_in_job(self.client, self.slow_job, workers)
        worker.stop(signal.SIGKILL)
        for _ in range(2):
            eventually(lambda: state_of(self.client, job).state == api.JOB_STATE_QUEUED)
            self.claim(job)  # And say no more.
        ended = self.client.wait(job)
        self.assertEqual((ended.state, ended.attempts), (api.JOB_STATE_FAILED, 3))
        self.assertIn("three workers died", ended.error.message)

    def test_progress_comes_from_the_worker_and_a_cancel_reaches_it(self):
        self.upload_room(self.server)
        worker = self.worker("--threads=1")
        job = self.slow_job()
        eventually(lambda: state_of(self.client, job).stage_progress > 0)
        self.client.CancelJob(site="s", job=job.id)
        eventually(lambda: worker.metric('revisit_worker_runs_total{outcome="refused"}'))
        self.assertIn("lease ended", worker.log())
        self.assertEqual(self.server.metric('revisit_layers_built_total{method="tsdf"}'), 0)
        changes_of(self.client, self.client.compare())
        run("promtool", "check", "metrics", input=worker.get("/metrics")[1])

    def test_a_stopped_worker_gives_its_job_back_without_blame(self):
        self.upload_room(self.server)
        worker = self.worker("--threads=1")
        job = self.slow_job()
        eventually(lambda: state_of(self.client, job).stage)
        worker.stop()
        self.assertEqual(state_of(self.client, job).state, api.JOB_STATE_QUEUED)
        self.assertEqual(self.server.metric('revisit_job_runs_total{outcome="lost"}'), 0)

    def test_layers_of_one_site_build_side_by_side(self):
        self.server.stop()
        self.start_server("--limit=worker_silent_seconds=600")
        self.upload_room(self.server)
        for visit in ("before", "after"):
            self.server.revisit("upload", "s", self.room(visit), "--session", visit + " again")
        workers = [self.worker("--threads=1"), self.worker("--threads=1")]
        self.client.wait(self.client.compare(after="after again"))  # It aligns all four.
        held, _ = freeze_in_job(self.client, self.slow_job, workers)
        other = self.client.compare(before="before again", after="after again", detector="tsdf")
        self.assertEqual(self.client.wait(other).state, api.JOB_STATE_SUCCEEDED)
        self.assertEqual(state_of(self.client, held).state, api.JOB_STATE_RUNNING)
        layers = self.client.ListLayers(site="s", session="after again").layers
        self.assertIn("tsdf", [layer.method for layer in layers])

    def test_sites_take_turns_and_the_queues_depth_shows(self):
        for site in ("greedy", "modest"):
            self.client.CreateSite(site=site)
        jobs = [self.client.StartJob(site=site, upkeep={}) for site in 6 * ["greedy"] + ["modest"]]
        self.assertEqual(self.server.metric("revisit_jobs_queued"), 7)
        self.worker()
        starts = [self.client.wait(job).start_time.ToNanoseconds() for job in jobs]
        self.assertEqual(starts[:6], sorted(starts[:6]))
        self.assertLess(starts[6], starts[2])

    def test_a_job_that_would_wait_for_its_sites_turn_takes_no_worker(self) -> None:
        self.server.stop()
        self.start_server("--limit=worker_silent_seconds=600")
        for site in ("busy", "quiet"):
            self.client.CreateSite(site=site)
        jobs = [self.client.StartJob(site=site, upkeep={}) for site in ("busy", "busy", "quiet")]
        self.claim(jobs[0])
        self.worker()
        self.assertEqual(self.client.wait(jobs[2]).state, api.JOB_STATE_SUCCEEDED)
        self.assertEqual(state_of(self.client, jobs[1]).attempts, 0)

    def test_a_worker_that_is_kept_waiting_for_an_alignment_is_freed(self) -> None:
        self.server.stop()
        self.start_server("--limit=worker_silent_seconds=600")
        self.upload_room(self.server)
        aligning, waiting = self.client.compare(), self.client.compare()
        held, kept_waiting = self.claim(aligning), self.claim(waiting)

        def reserve(assignment) -> bool:
            question = api.Question(site="s", lease=assignment.lease, reserve=api.TURN_ALIGNING)
            return api.WorkStub(self.client.channel).Ask(question, timeout=60).reserved

        self.assertTrue(reserve(held))
        with self.refused(Code.ABORTED):
            eventually(lambda: reserve(kept_waiting))
        self.worker()
        self.client.CreateSite(site="quiet")
        self.client.wait(self.client.StartJob(site="quiet", upkeep={}))
        now = state_of(self.client, waiting)
        self.assertEqual((now.state, now.attempts), (api.JOB_STATE_QUEUED, 1))

    def test_mistakes_are_named(self):
        self.client.CreateSite(site="s")
        with self.refused(Code.INVALID_ARGUMENT, "must be the same"):
            self.claim(self.client.StartJob(site="s", upkeep={}), version="0.0.0")
        self.assertIn("--nats is required", run(WORKER, status=2).stderr)
        self.assertIn("nats://HOST:PORT", run(WORKER, "--nats=queue", status=2).stderr)
        server = [SERVER, "--data", self.folder / "other"]
        anywhere = ["--listen=0.0.0.0:0", "--insecure", "--nats", self.nats.url]
        self.assertIn("--advertise", run(*server, *anywhere, status=2).stderr)
        shard_map = self.folder / "sites.map"
        for text, problem in {
            "süd a": "line 1: the site must be written as s%C3%BCd",
            "* a\r\nHalle 3 b": "line 2: must be a site and a shard",
            "x a\nx b": "x comes twice",
            "\ufeff* a": "byte-order mark",
            "# Nothing.": "names no site",
        }.items():
            shard_map.write_text(text)
            started = run(*server, "--shard=a", "--shard-map", shard_map, status=2)
            self.assertIn(problem, started.stderr)
        self.assertFalse((self.folder / "other").exists())
