"""A fleet uploads to two servers alike, and one of them also meets every trouble there is."""
import concurrent.futures
import contextlib
import dataclasses
import os
import pathlib
import random
import signal
import socket
import time
from collections.abc import Callable
from typing import Any

import grpc

from hall import CRATE_PLACES_M, DAY_S, FIRST_DAY_S, Visit, story
from harness import SERVER, Client, Code, Program, bytes_in, run

DAYS_KEPT = 2
BLANK_POINTS = 150_000


@dataclasses.dataclass(frozen=True)
class Plan:
    days: int  # Each robot makes one visit a day.
    day_s: float = 0  # The least real time that a day takes.
    sites: int = 4
    robots: int = 20
    seed: int = 1


@dataclasses.dataclass(frozen=True)
class Usage:
    memory_mib: float
    open_files: int
    disk_mib: float
    uploaded_mib: float


class Host:
    """A server that may be killed, and callers that wait for it to come back."""

    def __init__(self, store: pathlib.Path, *flags: Any) -> None:
        self.store = store
        self.command = [SERVER, "--data", store, "--listen=127.0.0.1:0", "--http=127.0.0.1:0"]
        self.command += ["--threads=1", "--limit=job_voxels=3000000", *flags]
        self.start()

    def start(self) -> None:
        self.server = Program(self.command, self.store.with_suffix(".log"))
        self.client = self.server.client()

    def call(self, work: Callable[[Client], Any]) -> Any:
        deadline = time.monotonic() + 300
        while True:
            try:
                return work(self.client)
            except grpc.RpcError as error:
                if error.code() != Code.UNAVAILABLE or time.monotonic() > deadline:
                    raise
            time.sleep(0.1)

    def history(self, site: str) -> list[tuple]:
        """Less the ids, which depend on how many sessions each update took in."""
        lines = story(self.client, site)
        entries = self.client.ListHistory(site=site, page_size=1000).entries
        return [(line, entry.change, *entry.supporting) for line, entry in zip(lines, entries)]


class Soak:
    def __init__(self, folder: pathlib.Path, plan: Plan) -> None:
        self.folder, self.plan, self.chance = folder, plan, random.Random(plan.seed)
        self.crates: dict[str, set[int]] = {f"site {n}": set() for n in range(plan.sites)}
        self.usage: list[Usage] = []
        self.kills = self.bad_sessions = 0
        self.uploaded_mib = 0.0
        backups = ["--backups", folder / "backups", "--backups-kept=2"]
        self.calm = Host(folder / "calm")
        self.troubled = Host(
            folder / "troubled", *backups, f"--backup-every={max(5, int(plan.day_s))}s"
        )

    def close(self) -> None:
        for host in (self.calm, self.troubled):
            host.server.stop()

    def run(self, on_day: Callable[[int, Usage], None] = lambda day, usage: None) -> None:
        start = time.monotonic()
        for day in range(self.plan.days):
            self.live_through(day)
            time.sleep(max(0, start + (day + 1) * self.plan.day_s - time.monotonic()))
            server = self.troubled.server
            open_files = len(os.listdir(f"/proc/{server.process.pid}/fd"))
            disk_mib = bytes_in(self.troubled.store) / 2**20
            self.usage.append(Usage(server.memory_mib(), open_files, disk_mib, self.uploaded_mib))
            on_day(day, self.usage[-1])

    def live_through(self, day: int) -> None:
        visits = {site: self.visits_of(site, day) for site in self.crates}
        with_bad = {site: self.add_bad_visit(good, day) for site, good in visits.items()}
        with concurrent.futures.ThreadPoolExecutor(2 * self.plan.sites + 1) as pool:
            work = [pool.submit(self.serve_site, self.calm, one, day) for one in visits.values()]
            work += [pool.submit(self.serve_site, self.troubled, v, day) for v in with_bad.values()]
            work.append(pool.submit(self.troubled.call, self.crowd_the_server))
            # A restart would hide a leak, so the second half has none.
            if day < self.plan.days // 2:
                time.sleep(self.chance.uniform(0.1, 0.2 * self.plan.robots))
                self.troubled.server.stop(signal.SIGKILL)
                self.troubled.start()
                self.kills += 1
        for done in work:
            done.result()

    def visits_of(self, site: str, day: int) -> list[Visit]:
        if day > 0:
            self.crates[site] ^= {self.chance.randrange(len(CRATE_PLACES_M))}
        count = self.plan.robots // self.plan.sites
        self.uploaded_mib += count * Visit.SCANS * 12 * BLANK_POINTS / 2**20
        alike = {"site": site, "crates": tuple(self.crates[site]), "blank_points": BLANK_POINTS}
        return [Visit(f"{day}.{n}", day + n / count, f"{site}.{n}", **alike) for n in range(count)]

    def add_bad_visit(self, visits: list[Visit], day: int) -> list[Visit]:
        faults = ({"free_range_m": 200}, {"time_s": 4_070_908_800}, {"time_s": 60})
        bad = Visit("bad", day, "faulty", site=visits[0].site, **faults[self.bad_sessions % 3])
        self.bad_sessions += 1
        place = self.chance.randrange(len(visits) + 1)
        return [*visits[:place], bad, *visits[place:]]

    @staticmethod
    def serve_site(host: Host, visits: list[Visit], day: int) -> None:
        """A day's uploads, and then what its operator does."""
        site = visits[0].site
        for visit in visits:
            host.call(visit.send)
        host.call(lambda client: story(client, site))
        for session in host.call(
            lambda client: client.ListSessions(site=site, page_size=1000)
        ).sessions:
            assert session.standing.set_aside == (session.name == "bad"), session
            if session.name == "bad":
                named = {"site": site, "session": session.name, "session_uid": session.uid}
                host.call(lambda client: client.DeleteSession(**named))
        upkeep = {"drop_scans_before": {"seconds": FIRST_DAY_S + (day + 1 - DAYS_KEPT) * DAY_S}}
        host.call(lambda client: client.wait(client.StartJob(site=site, upkeep=upkeep)))

    def crowd_the_server(self, client: Client) -> None:
        """A site that comes and goes, uploads that are given up, idle links and an endless body."""
        server = self.troubled.server
        client.open("a", "passing")
        client.upload("a", range(20), points=100_000, site="passing")
        with contextlib.ExitStack() as crowd, contextlib.suppress(ConnectionError):
            for _ in range(50):
                crowd.callback(client.stall("a", 100_000, "passing")[1].put, None)
            for host, port in (one.split(":") for one in 50 * [server.address, server.http]):
                link = crowd.enter_context(socket.create_connection((host, int(port))))
            link.sendall(b"POST /healthz HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n")
            for _ in range(50):
                link.sendall(b"100000\r\n" + bytes(1 << 20) + b"\r\n")
        client.DeleteSite(site="passing")

    def histories(self) -> list[tuple[list, list]]:
        """For each site, the calm server's and the troubled one's."""
        return [(self.calm.history(site), self.troubled.history(site)) for site in self.crates]

    def restore_latest_backup(self) -> str:
        """Fails unless the new store is sound."""
        restore = ["restore", "--from", self.folder / "backups", "--data", self.folder / "restored"]
        return run(SERVER, *restore).stdout.split(": ")[-1].strip()

    def growth(self) -> Usage:
        """From the most in the third quarter of the run to the most in the fourth."""
        quarter = len(self.usage) // 4
        third, fourth = self.usage[-2 * quarter : -quarter], self.usage[-quarter:]

        def rise(field: str) -> Any:
            return max(getattr(u, field) for u in fourth) - max(getattr(u, field) for u in third)

        return Usage(*(rise(field.name) for field in dataclasses.fields(Usage)))
