"""Real NATS and HAProxy on loopback, and the cluster of docker-compose.yml without containers."""
import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile

import grpc
import yaml

from harness import BUILD, SOURCE, WORKER, Client, Program, api, eventually, free_address, run

DEPLOY = SOURCE / "deploy/cluster"
LEASE = "--limit=worker_silent_seconds=4"


def replaced(text, replacements):
    pattern = "|".join(map(re.escape, sorted(replacements, key=len, reverse=True)))
    return re.sub(pattern, lambda found: str(replacements[found[0]]), text)


class Daemon:
    """Another project's program, which is ready once it listens."""

    def __init__(self, test):
        self.folder = test.folder
        self.address = free_address()
        self.process = None
        test.addCleanup(self.stop)

    def launch(self, program, *flags):
        program = shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin")
        with open(self.folder / "daemons.log", "a") as log:
            self.process = subprocess.Popen([program, *flags], stdout=log, stderr=log)
        eventually(self.listens)

    def listens(self):
        assert self.process.poll() is None, (self.folder / "daemons.log").read_text()
        host, port = self.address.split(":")
        with socket.socket() as probe:
            return probe.connect_ex((host, int(port))) == 0

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()


class Nats(Daemon):
    def __init__(self, test):
        super().__init__(test)
        self.url = f"nats://{self.address}"
        self.start()

    def start(self):
        """With an empty store."""
        places = {"0.0.0.0:4222": self.address, "/tmp/jetstream": tempfile.mkdtemp(dir=self.folder)}
        config = self.folder / "nats.conf"
        config.write_text(replaced((DEPLOY / "nats.conf").read_text(), places))
        self.launch("nats-server", "--config", config)


def start_worker(test, *flags):
    worker = Program([WORKER, *flags, "--http=127.0.0.1:0"], test.folder / "workers.log")
    test.addCleanup(worker.stop)
    return worker


def state_of(client, job):
    return client.GetJob(site=job.site, job=job.id)


def holder_of(job, workers):
    return next(w for w in workers if job.worker.endswith(f"-{w.process.pid}"))


def freeze_in_job(client, start_job, workers):
    """Starts a job and pauses the worker that takes it. Returns both."""
    while True:
        job = start_job()
        job = eventually(lambda: (now := state_of(client, job)).attempts > 0 and now)
        worker = holder_of(job, workers)
        worker.process.send_signal(signal.SIGSTOP)
        now = state_of(client, job)
        if now.state == api.JOB_STATE_RUNNING and now.stage != "store":
            return now, worker
        worker.process.send_signal(signal.SIGCONT)  # It was too quick.
        client.wait(job)


def changes_of(client, job):
    """A finished comparison's whole result, less its ids and times."""
    ended = eventually(lambda: (now := state_of(client, job)).HasField("end_time") and now)
    assert ended.state == api.JOB_STATE_SUCCEEDED, ended
    named = {"site": job.site, "change_set": ended.change_set}
    summary = client.GetChangeSet(**named)
    changes = list(client.ListChanges(**named).changes)
    assert changes, "the comparison should find something"
    points = [piece.SerializeToString() for piece in client.StreamPoints(**named)]
    return summary.coverage, list(summary.warnings), changes, points


class Cluster(Daemon):
    """The profile "cluster", with its commands and files but other addresses and folders."""

    def __init__(self, test, shard_map):
        super().__init__(test)
        self.test = test
        self.services = yaml.safe_load((SOURCE / "docker-compose.yml").read_text())["services"]
        self.nats = Nats(test)
        self.map_file = self.folder / "sites.map"
        self.map_file.write_text(shard_map)
        home = self.set_up_secrets()
        self.certificate = home / "public/server.crt"
        self.admin_token = (home / "admin.token").read_text().strip()
        self.places = {
            "/etc/revisit-cluster": self.folder,
            "/etc/revisit": home,
            "/var/lib/revisit-markers/": f"{self.folder}/marker-",
            "nats:4222": self.nats.address,
            "bind :8443": f"bind {self.address}",
            "maxconn 20000": "maxconn 200",
            "resolvers system\n    parse-resolv-conf": "",
            " resolvers system": "",
            **{f"shard-{name}:{port}": free_address() for name in "ab" for port in (50051, 9464)},
        }
        self.shards = {}
        for name in "ab":
            self.start_shard(name)
        self.workers = [self.start_worker(), self.start_worker()]
        self.start_proxy()

    def set_up_secrets(self):
        home, programs = self.folder / "secrets", self.folder / "programs"
        programs.mkdir()
        shutil.copy(SOURCE / "deploy/revisit-start", programs)
        (programs / "revisit-server").symlink_to(BUILD / "bin/revisit-server")
        path = f"{programs}:{os.environ['PATH']}"
        for _ in range(2):  # Compose runs it at each start.
            run("sh", DEPLOY / "setup.sh", home, env={**os.environ, "PATH": path})
        return home

    def flags_of(self, service):
        words = self.services[service]["entrypoint"][1:] + self.services[service]["command"]
        own = ("--data=", "--listen=", "--http=")
        return [replaced(word, self.places) for word in words if not word.startswith(own)]

    def start_shard(self, name):
        self.shards[name] = self.test.launch(
            BUILD / "bin/revisit-server",
            *self.flags_of(f"shard-{name}"),
            f"--data={self.folder / name}",
            LEASE,
            certificate=self.certificate,
            listen=self.places[f"shard-{name}:50051"],
            http=self.places[f"shard-{name}:9464"],
        )

    def start_worker(self):
        return start_worker(self.test, *self.flags_of("worker"))

    def start_proxy(self):
        config = self.folder / "haproxy.cfg"
        config.write_text(replaced((DEPLOY / "haproxy.cfg").read_text(), self.places))
        self.launch("haproxy", "-db", "-f", config)

    def remap(self, shard_map):
        self.map_file.write_text(shard_map)
        self.stop()
        self.start_proxy()

    def client(self):
        """One that has got through to a shard."""

        def connect():
            with contextlib.suppress(grpc.RpcError):
                client = Client(self.address, self.admin_token, self.certificate)
                return client.ListDetectors() and client

        return eventually(connect)

    def command(self, *words, shard=None):
        address = self.shards[shard].address if shard else self.address
        access = ["--server", address, "--token", self.admin_token, "--tls-ca", self.certificate]
        return [str(word) for word in (BUILD / "bin/revisit", *words, *access)]

    def revisit(self, *words, shard=None, **options):
        return run(*self.command(*words, shard=shard), **options)
