"""The real binaries on loopback, driven through stubs that are generated from the .proto files."""
import contextlib
import importlib
import json
import os
import pathlib
import queue
import random
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import time
import types
import unittest
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable

import grpc

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("REVISIT_BUILD_DIR", SOURCE / "build"))
SERVER = BUILD / "bin/revisit-server"
WORKER = BUILD / "bin/revisit-worker"
Code = grpc.StatusCode

for name in [name for name in os.environ if name.startswith(("REVISIT_TLS", "REVISIT_TOKEN"))]:
    del os.environ[name]


def run(*words, status=0, **options):
    """Runs a command, and fails unless it exits with that status."""
    words = [str(word) for word in words]
    done = subprocess.run(words, capture_output=True, text=True, timeout=400, **options)
    assert done.returncode == status, f"{words}: {done.returncode}\n{done.stdout}{done.stderr}"
    return done


def generate_stubs(protos, out):
    schemas = sorted(protos.glob("revisit/*/*.proto"))
    outputs = [f"--python_out={out}", f"--grpc_python_out={out}"]
    run(sys.executable, "-m", "grpc_tools.protoc", f"-I{protos}", *outputs, *schemas)
    return [f"{schema.parent.name}.{schema.stem}" for schema in schemas]


def load_api():
    """Everything that the .proto files define, in one namespace."""
    with tempfile.TemporaryDirectory() as out:
        modules = [f"{stem}_pb2" for stem in generate_stubs(SOURCE / "proto", out)]
        sys.path.append(out)
        names = {}
        for module in modules + ["work.work_pb2_grpc", "v1.service_pb2_grpc", "v1.service_pb2"]:
            names.update(vars(importlib.import_module(f"revisit.{module}")))
        names["WORK"] = sys.modules["revisit.work.work_pb2"].DESCRIPTOR
    return types.SimpleNamespace(**names)


api = load_api()


def eventually(condition):
    """Returns the condition's first true value, which must come within a minute."""
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def free_address():
    """For a program that cannot say which port it chose, or must come back on the same. The port is
    below those that the kernel hands out, so no connection takes it meanwhile."""
    while True:
        port = random.SystemRandom().randrange(15000, 32000)
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return f"127.0.0.1:{port}"


def get(url, token=None, context=None, body=None, headers=()):
    """The status and the body of an HTTP GET, or of a POST if there is a body."""
    handlers = [urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)]
    authorization = {"Authorization": f"Bearer {token}"} if token else {}
    request = urllib.request.Request(url, body, {**authorization, **dict(headers)})
    try:
        with urllib.request.build_opener(*handlers).open(request, timeout=60) as reply:
            return reply.status, reply.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def scan_data(session, index, points):
    return random.Random(f"{session} {index}").randbytes(12 * points)


def bytes_in(folder: pathlib.Path) -> int:
    total = 0
    for path in folder.rglob("*"):
        with contextlib.suppress(FileNotFoundError):
            total += path.stat().st_size
    return total


def flip_a_bit(store: pathlib.Path, pattern: str, find: Callable[[bytes], int]) -> None:
    """In the one file of that pattern where `find` gives a place."""
    places = {path: find(path.read_bytes()) for path in store.glob(f"rocksdb/{pattern}")}
    [(path, place)] = [item for item in places.items() if item[1] >= 0]
    data = bytearray(path.read_bytes())
    data[place] ^= 1
    path.write_bytes(data)


class Client:
    """Calls take a request's fields as keywords: client.GetSite(site="s")."""

    def __init__(self, address, token=None, certificate=None):
        options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
        if certificate:
            trust = grpc.ssl_channel_credentials(certificate.read_bytes())
            self.channel = grpc.secure_channel(address, trust, options)
        else:
            self.channel = grpc.insecure_channel(address, options)
        self.stub = api.RevisitStub(self.channel)
        self.metadata = [("authorization", f"Bearer {token}")] if token else []

    def send(self, method, request):
        site = urllib.parse.quote(getattr(request, "site", ""), safe="")
        metadata = self.metadata + ([("revisit-site", site)] if site else [])
        return getattr(self.stub, method)(request, metadata=metadata, timeout=120)

    def __getattr__(self, method):
        return lambda **fields: self.send(method, getattr(api, f"{method}Request")(**fields))

    def open(self, session, site="s", **fields):
        self.CreateSite(site=site)
        sensors = [{"name": "lidar", "kind": "SENSOR_KIND_LIDAR"}]
        return self.CreateSession(site=site, session=session, sensors=sensors, **fields)

    @staticmethod
    def piece(session, index, points=1, site="s"):
        scan = {"session_from_body": {"rotation": {"w": 1}}, "point_cloud": {"point_count": points}}
        data = scan_data(session, index, points)
        return api.UploadScansRequest(site=site, session=session, index=index, scan=scan, data=data)

    def upload(self, session, indices, points=1, site="s"):
        pieces = [self.piece(session, index, points, site) for index in indices]
        return self.send("UploadScans", iter(pieces)).scan_count

    def sealed(self, session, site="s", scans=1, points=1):
        self.open(session, site)
        count = self.upload(session, range(scans), points, site)
        return self.SealSession(site=site, session=session, scan_count=count)

    def stall(self, session: str, points: int, site: str = "s") -> tuple[grpc.Future, queue.Queue]:
        """Starts a scan and sends none of its data. Putting None in the queue ends the call."""
        piece = self.piece(session, 0, points, site)
        piece.ClearField("data")
        pieces: queue.Queue = queue.Queue()
        pieces.put(piece)
        metadata = [*self.metadata, ("revisit-site", site)]
        return self.stub.UploadScans.future(iter(pieces.get, None), metadata=metadata), pieces

    def compare(self, site="s", request_id="", **fields):
        comparison = {"before": "before", "after": "after", **fields}
        return self.StartJob(site=site, request_id=request_id, comparison=comparison)

    def wait(self, job):
        return list(self.WatchJob(site=job.site, job=job.id))[-1]

    def catch_up(self, site: str = "s"):
        """Waits for the site's latest upkeep job."""
        return self.wait(api.Job(site=site, id=self.GetSite(site=site).upkeep_job))

    def is_serving(self):
        check = self.channel.unary_unary("/grpc.health.v1.Health/Check")
        return check(b"\x0a\x12revisit.v1.Revisit", timeout=60) == b"\x08\x01"


class Program:
    """A server or a worker, once it has printed that it is ready."""

    def __init__(self, command, log, certificate=None):
        self.log_file = log
        with open(log, "a") as stderr:
            command = list(map(str, command))
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr)
        with self.process.stdout as stdout:
            ready = stdout.readline().decode().split()
        assert ready, self.log()
        addresses = dict(word.split("=") for word in ready[1:])
        self.address, self.http = addresses.get("grpc"), addresses.get("http")
        self.certificate = certificate
        self.context = certificate and ssl.create_default_context(cafile=certificate)

    def stop(self, how=signal.SIGTERM):
        if self.process.returncode is not None:
            return
        self.process.send_signal(how)
        self.process.send_signal(signal.SIGCONT)
        assert self.process.wait(60) == (0 if how == signal.SIGTERM else -how), self.log()

    def log(self):
        return self.log_file.read_text()

    def client(self, token=None):
        return Client(self.address, token, self.certificate)

    def get(self, path, token=None):
        return get(
            f"{'https' if self.context else 'http'}://{self.http}{path}", token, self.context
        )

    def metric(self, prefix):
        lines = self.get("/metrics")[1].splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(prefix))

    def memory_mib(self, key: str = "VmRSS") -> float:
        lines = pathlib.Path(f"/proc/{self.process.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(key)) / 1024

    def revisit(self, *words, **options):
        return run(BUILD / "bin/revisit", *words, "--server", self.address, **options)

    def json(self, *words):
        return json.loads(self.revisit(*words, "--json").stdout)


class Test(unittest.TestCase):
    """Gives each test a scratch folder, and stops its servers."""

    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.store = self.folder / "store"
        self.tokens = self.folder / "tokens.json"

    def launch(self, *command, certificate=None, listen="127.0.0.1:0", http="127.0.0.1:0"):
        command = [*command, "--listen", listen, "--http", http]
        server = Program(command, self.folder / "server.log", certificate)
        self.addCleanup(server.stop)
        return server

    def serve(self, *flags, **options):
        return self.launch(SERVER, "--data", self.store, *flags, **options)

    def add_token(self, name, role, *sites):
        flags = ["--tokens", self.tokens, "--name", name, "--role", role]
        return run(SERVER, "token", "add", *flags, *(f"--site={s}" for s in sites)).stdout.strip()

    def room(self, visit):
        room = self.folder / "room"
        if not room.exists():
            run(BUILD / "bin/revisit", "simulate", "room", "--scans", 12, "--out", room)
        return room / visit

    def upload_room(self, server, site="s", upkeep=False):
        if not upkeep:  # Then no job runs but those that the test starts.
            server.client().CreateSite(site=site)
            server.client().UpdateSite(
                site=site, settings={}, update_mask={"paths": ["detections"]}
            )
        for visit in ("before", "after"):
            server.revisit("upload", site, self.room(visit))

    def stall(self, client: Client, session: str, points: int, site: str = "s") -> grpc.Future:
        call, pieces = client.stall(session, points, site)
        self.addCleanup(pieces.put, None)
        return call

    @contextlib.contextmanager
    def refused(self, code, text=""):
        with self.assertRaises(grpc.RpcError) as caught:
            yield caught
        self.assertEqual(caught.exception.code(), code, caught.exception.details())
        self.assertIn(text, caught.exception.details())
