"""HAProxy, NATS, two shards and two workers, with TLS and tokens, through failures of each."""
import collections
import json
import signal
import subprocess
import time

from cluster import Cluster, changes_of, freeze_in_job, state_of
from harness import Code, Test, api, eventually, get

EAST, WEST = "east", "Halle 3, süd"
MAP = "# The other sites are on a.\n* a\nHalle%203%2C%20s%C3%BCd b\n"


class ClusterTest(Test):
    def setUp(self):
        super().setUp()
        self.cluster = Cluster(self, MAP)
        self.client = self.cluster.client()

    def upload(self, site):
        self.cluster.revisit("site", "set", site, "--detector", "none")
        for visit in ("before", "after"):
            self.cluster.revisit("upload", site, self.room(visit))

    def web(self, method, site_header=None, **request):
        headers = {"Content-Type": "application/json", "Origin": f"https://{self.cluster.address}"}
        headers.update({"revisit-site": site_header} if site_header else {})
        url = f"https://{self.cluster.address}/api/v1/{method}"
        context = self.cluster.shards["a"].context
        body = json.dumps(request).encode()
        status, reply = get(url, self.cluster.admin_token, context, body, headers)
        return status, json.loads(reply)

    def test_every_job_ends_once_with_a_single_servers_result(self):
        single = self.serve()
        self.upload_room(single)
        expected = {
            detector: changes_of(single.client(), single.client().compare(detector=detector))
            for detector in ("sightline", "tsdf")
        }
        single.stop()
        cluster, client = self.cluster, self.client
        for site in (EAST, WEST):
            self.upload(site)

        def check(job):
            self.assertEqual(changes_of(client, job), expected[job.comparison.detector])
            return state_of(client, job)

        def freeze(site, detector="sightline"):
            return freeze_in_job(
                client, lambda: client.compare(site, detector=detector), cluster.workers
            )

        with self.subTest("a worker is killed, perhaps while it holds the turn to align"):
            job, worker = freeze(EAST, "tsdf")
            worker.stop(signal.SIGKILL)
            self.assertNotEqual(check(job).worker, job.worker)
            cluster.workers.append(cluster.start_worker())

        with self.subTest("a worker is paused past its lease"):
            job, worker = freeze(WEST)
            ended = check(job)
            self.assertNotEqual(ended.worker, job.worker)
            worker.process.send_signal(signal.SIGCONT)
            eventually(lambda: worker.metric('revisit_worker_runs_total{outcome="refused"}'))
            self.assertEqual(state_of(client, job), ended)

        with self.subTest("NATS comes back with an empty store"):
            running = [worker for worker in cluster.workers if worker.process.poll() is None]
            for worker in running:
                worker.stop()
            offered = client.compare(EAST)
            cluster.nats.stop()
            eventually(lambda: cluster.shards["b"].metric("revisit_nats_reachable") == 0)
            never_offered = client.compare(WEST, detector="tsdf")
            cluster.workers = [cluster.start_worker(), cluster.start_worker()]
            cluster.nats.start()
            check(offered), check(never_offered)

        with self.subTest("a shard is killed, and the other goes on"):
            job, worker = freeze(WEST)
            watch = cluster.command("job", "result", WEST, job.id, "--json", "--retry-for", 200)
            watcher = self.enterContext(subprocess.Popen(watch, stdout=subprocess.PIPE))
            self.addCleanup(watcher.kill)
            time.sleep(1)  # For its stream to open. It must outlast the kill in either case.
            cluster.shards["b"].stop(signal.SIGKILL)
            worker.process.send_signal(signal.SIGCONT)
            check(client.compare(EAST))
            with self.refused(Code.UNAVAILABLE, "shard of this site does not answer"):
                client.GetSite(site=WEST)
            listed = cluster.revisit("sites", "--json")
            self.assertEqual([site["name"] for site in json.loads(listed.stdout)["sites"]], [EAST])
            self.assertIn("shard b does not answer", listed.stderr)
            cluster.start_shard("b")
            found = json.loads(watcher.communicate(timeout=200)[0])
            self.assertEqual(len(found["changes"]), len(expected["sightline"][2]))
            check(job)

        for site in (EAST, WEST):
            jobs = client.ListJobs(site=site).jobs
            self.assertEqual({job.state for job in jobs}, {api.JOB_STATE_SUCCEEDED})
            sets = client.ListChangeSets(site=site).change_sets
            self.assertEqual(
                collections.Counter(one.job for one in sets), {job.id: 1 for job in jobs}
            )

    def test_routes_by_site_and_lists_all_shards(self):
        for site in ("a first", WEST, EAST, "zebra"):
            self.client.CreateSite(site=site)
        listed, token = [], ""
        while token or not listed:
            page = self.client.ListSites(page_size=1, page_token=token)
            listed += [(site.name, site.shard) for site in page.sites]
            token = page.next_page_token
        self.assertEqual(listed, [(WEST, "b"), ("a first", "a"), (EAST, "a"), ("zebra", "a")])

        with self.refused(Code.FAILED_PRECONDITION, "lives on shard b, and this is a"):
            self.cluster.shards["a"].client(self.cluster.admin_token).CreateSite(site=WEST)

        url = f"https://{self.cluster.address}"
        context = self.cluster.shards["a"].context
        self.assertIn("<!doctype html>", get(url, context=context)[1])
        self.assertEqual(get(url + "/metrics", context=context)[0], 403)
        self.assertEqual(len(self.web("ListSites")[1]["sites"]), 4)
        self.assertEqual(self.web("GetSite", MAP.split()[-2], site=WEST)[1]["name"], WEST)
        self.assertEqual(self.web("GetSite", EAST, site=EAST)[1]["name"], EAST)

    def test_the_proxy_ends_a_silent_upload_but_not_a_quiet_watcher(self) -> None:
        cluster = self.cluster
        self.assertNotIn("ALERT", (self.folder / "daemons.log").read_text())
        cluster.places["timeout server 80s"] = "timeout server 8s"
        cluster.remap(MAP)
        client = cluster.client()
        client.open("a", EAST)
        watch = client.WatchHistory(site=EAST)
        stalled = self.stall(client, "a", points=1, site=EAST)
        eventually(stalled.done)
        eventually(lambda: cluster.shards["a"].metric("revisit_upload_memory_bytes") == 0)
        for _ in range(4):  # They come 4 s apart, so these outlast the timeout.
            next(watch)
        watch.cancel()

    def test_an_upload_that_ends_after_its_site_began_to_move_is_not_acknowledged(self) -> None:
        shard = self.cluster.shards["a"]
        client = shard.client(self.cluster.admin_token)
        client.open("a", EAST)
        call, pieces = client.stall("a", points=1, site=EAST)
        pieces.put(api.UploadScansRequest(data=bytes(12)))
        pieces.put(client.piece("a", 1, site=EAST))
        eventually(lambda: shard.metric("revisit_upload_memory_bytes") == 2 * 3 * 12)
        self.cluster.map_file.write_text(MAP + "east moving\n")
        pieces.put(None)
        with self.refused(Code.UNAVAILABLE, "being moved"):
            call.result()

    def test_a_site_moves_to_another_shard(self):
        cluster = self.cluster
        self.upload(EAST)
        job = self.client.compare(EAST)
        before = changes_of(self.client, job)

        cluster.remap(MAP + "east moving\n")
        for client in (cluster.client(), cluster.shards["a"].client(cluster.admin_token)):
            with self.refused(Code.UNAVAILABLE, "being moved"):
                client.CreateSession(site=EAST, session="late")
        self.assertIn("being moved", self.web("GetSite", EAST, site=EAST)[1]["message"])
        archive = self.folder / "east.site"
        exported = cluster.revisit("site", "export", EAST, "--out", archive, "--json", shard="a")
        imported = cluster.revisit("site", "import", archive, "--json", shard="b")
        self.assertEqual(imported.stdout, exported.stdout)

        cluster.remap(MAP + "east b\n")
        client = cluster.client()
        self.assertEqual([(one.name, one.shard) for one in client.ListSites().sites], [(EAST, "b")])
        cluster.revisit("site", "delete", EAST, "--yes", shard="a")
        self.assertEqual(changes_of(client, job), before)
        self.assertEqual(changes_of(client, client.compare(EAST)), before)
