"""Whatever callers do, the server stays small, stays reachable, and says when it is full."""
import contextlib
import gzip
import http.client
import itertools
import socket
import subprocess
from collections.abc import Iterable

from harness import BUILD, SERVER, Code, Program, Test, api, eventually, get

JSON = {"Content-Type": "application/json"}
MIB = 1 << 20
BUSY = (503, "the server is too busy for uploads\n")


def connect(address: str) -> socket.socket:
    host, port = address.split(":")
    return socket.create_connection((host, int(port)), timeout=60)


class HttpTest(Test):
    def setUp(self) -> None:
        super().setUp()
        self.server = self.serve("--workers=0")

    def link(self) -> http.client.HTTPConnection:
        link = http.client.HTTPConnection(self.server.http, timeout=60)
        self.addCleanup(link.close)
        return link

    def test_holds_no_more_of_a_request_than_its_limit_whatever_its_shape(self) -> None:
        start = b"POST /api/v1/ListSites HTTP/1.1\r\n"
        floods = {
            "chunks": (start + b"Transfer-Encoding: chunked\r\n\r\n", b"400\r\n%1024d\r\n" % 0),
            "no length": (start + b"\r\n", bytes(1024)),
            "one line": (b"GET /", b"a" * 1024),
            "headers": (start, b"A: %1020d\r\n" % 0),
        }
        before_mib = self.server.memory_mib("VmHWM")
        for shape, (head, kib) in floods.items():
            with connect(self.server.http) as link, contextlib.suppress(ConnectionError):
                link.sendall(head)
                for _ in range(150):
                    link.sendall(kib * 1024)
            self.assertLess(self.server.memory_mib("VmHWM") - before_mib, 50, shape)

        url = f"http://{self.server.http}/api/v1/ListSites"
        packed = {"body": gzip.compress(b"{}"), "headers": {**JSON, "Content-Encoding": "gzip"}}
        self.assertIn("uncompressed", get(url, **packed)[1])
        self.assertEqual(get(url, body=bytes(2 * MIB), headers=JSON)[0], 413)

    def test_takes_a_small_body_in_chunks(self) -> None:
        link = self.link()
        link.request("POST", "/api/v1/CreateSite", iter([b'{"site"', b': "s"}']), JSON)
        self.assertIn(b'"name":"s"', link.getresponse().read())

    def test_answers_while_many_others_are_in_the_middle_of_a_request(self) -> None:
        waiting = [self.enterContext(connect(self.server.http)) for _ in range(40)]
        for link in waiting:
            link.sendall(b"GET /healthz HTTP/1.1\r\n")
        self.assertEqual(self.server.get("/healthz")[0], 200)
        for link in waiting:  # Had it waited for them to time out, they would be gone.
            link.sendall(b"\r\n")
            self.assertIn(b"200", link.recv(20))


class GrpcTest(Test):
    def expect_busy(self, server: Program, cause: str) -> None:
        eventually(lambda: server.get("/healthz") == BUSY)
        self.assertEqual(server.metric("revisit_takes_uploads"), 0)
        eventually(lambda: cause in server.log())

    def test_accepts_again_after_connections_have_taken_all_its_files(self) -> None:
        limited = ["prlimit", "--nofile=200:200", SERVER]
        server = self.launch(*limited, "--data", self.store, "--workers=0")
        early = server.client()
        early.open("a")
        with contextlib.ExitStack() as crowd:
            for _ in range(300):
                crowd.enter_context(connect(server.address))
            eventually(lambda: server.metric("revisit_connections_refused_total"))
            # Each check of health gives back a file, which the next robot takes.
            eventually(
                lambda: crowd.enter_context(connect(server.address))
                and server.get("/healthz") == BUSY
            )
            early.upload("a", range(100), points=100_000)  # The store has to make new files.
        eventually(lambda: server.get("/healthz")[0] == 200)
        server.client().sealed("b")

    def test_a_robot_waits_out_a_server_that_has_too_many_calls(self) -> None:
        server = self.serve("--limit=open_calls=3", "--workers=0")
        client = server.client()
        client.open("a")
        calls = [self.stall(client, "a", points=1) for _ in range(3)]
        self.expect_busy(server, "open_calls=3")
        eventually(lambda: not client.is_serving())
        with self.refused(Code.UNAVAILABLE, "open_calls=3"):
            client.ListSites()

        def refusals() -> float:
            return server.metric('revisit_limit_refusals_total{limit="open_calls"}')

        upload = ["upload", "t", self.room("before"), "--server", server.address]
        with subprocess.Popen([BUILD / "bin/revisit", *upload], stdout=subprocess.DEVNULL) as robot:
            eventually(lambda: refusals() > 1)
            for call in calls:
                call.cancel()
        self.assertEqual(robot.returncode, 0)
        eventually(client.is_serving)

    def test_bounds_the_memory_of_all_uploads_and_keeps_some_for_small_scans(self) -> None:
        server = self.serve("--limit=upload_memory_bytes=4800000", "--workers=0")
        client = server.client()
        for name in "abc":
            client.open(name, robot=name)
        with self.refused(Code.INVALID_ARGUMENT, "upload_memory_bytes"):
            client.upload("a", [0], points=100_001)
        stalled = self.stall(client, "a", points=100_000)
        eventually(lambda: server.metric("revisit_upload_memory_bytes") == 3_600_000)
        with self.refused(Code.UNAVAILABLE, "upload_memory_bytes"):
            client.upload("b", [0], points=1000)
        self.assertEqual(client.upload("c", range(200), points=700), 200)
        stalled.cancel()
        eventually(lambda: server.metric("revisit_upload_memory_bytes") == 0)
        self.assertEqual(client.upload("b", range(3), points=100_000), 3)

    def test_a_huge_scan_takes_no_more_memory_than_is_counted_for_it(self) -> None:
        size_mib = 120
        server = self.serve("--workers=0")
        client = server.client()
        client.open("a")

        def pieces(index: int) -> Iterable:
            first = client.piece("a", index, points=0)
            first.scan.point_cloud.point_count = size_mib * MIB // 12
            return itertools.chain([first], size_mib * [api.UploadScansRequest(data=bytes(MIB))])

        before_mib = server.memory_mib("VmHWM")
        for index in range(3):
            client.send("UploadScans", pieces(index))
        self.assertLess(server.memory_mib("VmHWM") - before_mib, 3 * size_mib)
