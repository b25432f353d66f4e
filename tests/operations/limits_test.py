import signal

import grpc

from harness import Code, Test, api, eventually

FULL = Code.RESOURCE_EXHAUSTED


class UploadLimitsTest(Test):
    def test_refuses_a_large_scan_or_image_before_its_data_comes(self):
        client = self.serve("--limit=scan_bytes=1200", "--limit=image_pixels=100").client()
        client.open("a")
        client.upload("a", [0], points=100)
        image = {"encoding": "IMAGE_ENCODING_PNG", "width_px": 11, "height_px": 10, "size_bytes": 9}
        for limit, layout in [
            ("scan_bytes=1200", {"point_cloud": {"point_count": 101}}),
            ("image_pixels=100", {"point_cloud": {"images": [image]}}),
            ("image_pixels=100", {"depth_frame": {"depth": image}}),
            (
                "image_pixels=100",
                {"stereo_pair": {"left": {**image, "width_px": 1}, "right": image}},
            ),
        ]:
            piece = api.UploadScansRequest(site="s", session="a", index=1, scan=layout)
            with self.refused(Code.INVALID_ARGUMENT, limit):
                client.send("UploadScans", iter([piece]))

    def test_keeps_the_scans_that_fit_in_a_session(self):
        server = self.serve("--limit=session_scans=3")
        client = server.client()
        client.open("a")
        with self.refused(FULL, "session_scans=3") as caught:
            client.upload("a", range(4))
        details = dict(caught.exception.trailing_metadata())["grpc-status-details-bin"]
        info = api.ErrorInfo.FromString(api.ErrorStatus.FromString(details).details[0].value)
        self.assertEqual(info.metadata["limit"], "session_scans")
        self.assertEqual(server.metric('revisit_limit_refusals_total{limit="session_scans"}'), 1)
        client.SealSession(site="s", session="a", scan_count=3)

    def test_counts_each_robots_sessions_and_bytes_across_a_restart(self):
        limits = ["--limit=robot_open_sessions=1", "--limit=robot_stored_bytes=24", "--workers=0"]
        server = self.serve(*limits)
        server.client().open("a", robot="greedy")
        server.client().upload("a", range(2))
        server.stop(signal.SIGKILL)

        client = self.serve(*limits).client()
        client.open("a", robot="greedy")  # Repeats cost nothing.
        client.upload("a", range(2))
        with self.refused(FULL, "robot_open_sessions=1"):
            client.open("b", "t", robot="greedy")
        client.open("c", robot="modest")
        client.upload("c", range(2))

        client.SealSession(site="s", session="a", scan_count=2)
        client.open("b", robot="greedy")
        with self.refused(FULL, "robot_stored_bytes=24"):
            client.upload("b", [0])
        client.DeleteSession(site="s", session="a")
        client.upload("b", range(2))

    def test_dropped_scans_count_no_more(self):
        server = self.serve()
        self.upload_room(server, upkeep=True)
        stored = sum(s.size_bytes for s in server.client().ListSessions(site="s").sessions)
        server.stop()

        client = self.serve(f"--limit=robot_stored_bytes={stored}").client()
        client.open("a", "t")
        with self.refused(FULL, "robot_stored_bytes"):
            client.upload("a", [0], site="t")
        client.wait(client.StartJob(site="s", upkeep={"drop_scans_before": {"seconds": 2**32}}))
        client.upload("a", [0], site="t")

    def test_a_robot_that_hogs_calls_or_memory_leaves_the_others_theirs(self):
        tokens = [self.add_token(name, "robot") for name in ("greedy", "modest")]
        for limit in ("token_open_calls=2", "robot_buffered_bytes=2400"):
            server = self.serve("--tokens", self.tokens, "--limit", limit)
            greedy, modest = map(server.client, tokens)
            greedy.open("g")
            modest.open("m")
            calls = [self.stall(greedy, "g", points=100) for _ in range(3)]
            [refused] = eventually(lambda: [call for call in calls if call.done()])
            self.assertIn(limit, refused.details())
            self.assertEqual(modest.upload("m", range(5), points=100), 5)
            for call in calls:
                call.cancel()
            server.stop()

    def test_slows_a_greedy_token_down_and_the_command_waits(self):
        tokens = [self.add_token(name, "robot") for name in ("greedy", "modest")]
        server = self.serve("--tokens", self.tokens, "--limit=token_calls_per_second=3")
        room = self.room("before")
        greedy = server.client(tokens[0])
        with self.refused(FULL, "token_calls_per_second=3"):
            for _ in range(1000):
                greedy.ListSites()
        server.client(tokens[1]).ListSites()
        self.assertEqual(server.json("upload", "s", room, "--token", tokens[0])["state"], "sealed")

    def test_expires_only_sessions_that_are_open_and_idle(self):
        server = self.serve("--limit=session_idle_seconds=2", "--workers=0")
        client = server.client()
        client.sealed("sealed")
        client.open("busy")
        client.open("idle")
        sent = iter(range(10_000))
        eventually(
            lambda: client.upload("busy", [next(sent)])
            and server.metric("revisit_sessions_expired")
        )
        self.assertEqual(
            [s.name for s in client.ListSessions(site="s").sessions], ["busy", "sealed"]
        )
        self.assertEqual(server.metric("revisit_sessions_open"), 1)


class JobLimitsTest(Test):
    def start_slow_job(self, client, site="s", voxel_m=0.01):
        job = client.compare(site, detector="posterior", options={"voxel_m": str(voxel_m)})
        self.addCleanup(self.cancel, client, job)
        return job

    def cancel(self, client, job):
        try:
            client.CancelJob(site=job.site, job=job.id)
        except grpc.RpcError as error:
            self.assertEqual(error.code(), Code.UNAVAILABLE)

    def await_running(self, client, job):
        eventually(lambda: client.GetJob(site=job.site, job=job.id).state == api.JOB_STATE_RUNNING)

    def test_bounds_each_sites_queue(self):
        client = self.serve("--limit=site_queued_jobs=5", "--workers=0").client()
        for site in "st":
            client.sealed("before", site)
            client.sealed("after", site)
        first = client.compare(request_id="first")
        with self.refused(FULL, "site_queued_jobs=5"):
            for _ in range(5):
                client.compare()
        self.assertEqual(client.compare(request_id="first").id, first.id)
        client.compare("t")

    def test_fails_a_job_with_too_many_voxels_whatever_its_detector(self):
        server = self.serve("--limit=job_voxels=100")
        self.upload_room(server)
        client = server.client()
        for detector in client.ListDetectors().detectors:
            job = client.wait(client.compare(detector=detector.name))
            self.assertIn("job_voxels=100", job.error.message, detector.name)

    def test_fails_a_job_that_takes_too_long(self):
        server = self.serve("--limit=job_seconds=1", "--threads=1")
        self.upload_room(server)
        client = server.client()
        job = client.wait(self.start_slow_job(client))
        self.assertEqual((job.state, job.attempts), (api.JOB_STATE_FAILED, 1))
        self.assertIn("job_seconds=1", job.error.message)

    def test_a_site_that_holds_every_worker_gives_one_up(self):
        server = self.serve("--workers=2", "--threads=1")
        self.upload_room(server)
        client = server.client()
        huge = [self.start_slow_job(client, voxel_m=voxel_m) for voxel_m in (0.01, 0.0101)]
        for job in huge:
            self.await_running(client, job)
        client.sealed("before", "t")
        client.sealed("after", "t")
        client.wait(client.compare("t"))
        self.await_running(client, huge[1])
        now = [client.GetJob(site="s", job=job.id) for job in huge]
        self.assertEqual((now[0].state, now[0].attempts), (api.JOB_STATE_RUNNING, 1))
        self.assertGreater(now[1].attempts, 1)

    def test_fails_a_job_at_its_second_crash_but_forgives_clean_stops(self):
        server = self.serve("--threads=1")
        self.upload_room(server)
        job = self.start_slow_job(server.client())
        for how in (signal.SIGKILL, signal.SIGTERM, signal.SIGKILL):
            self.await_running(server.client(), job)
            server.stop(how)
            server = self.serve("--threads=1")
        job = server.client().wait(job)
        self.assertEqual((job.state, job.attempts), (api.JOB_STATE_FAILED, 3))
        self.assertIn("crashed twice", job.error.message)
