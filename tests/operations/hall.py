"""A small lidar's visits to a hall with crates, which are quick to make and to compare."""
import dataclasses
import time
import zlib
from collections.abc import Iterator

import numpy

from harness import Client, api

DAY_S = 86_400
FIRST_DAY_S = (int(time.time()) // DAY_S - 2000) * DAY_S

# Each is a centre and half of a size, in metres.
HALL = ((0, 0, 1.5), (5, 4, 1.5))
FURNITURE = (((-4.3, -3, 1), (0.5, 0.7, 1)), ((3.8, 3.3, 0.6), (0.9, 0.4, 0.6)))
CRATE_PLACES_M = ((1, 2), (-2, 2.2), (2.5, -2), (-1, -2.3))


def distances_m(origin_m: numpy.ndarray, rays: numpy.ndarray, box: tuple) -> numpy.ndarray:
    """Along each ray to the first face of the box that it meets, from inside or outside."""
    centre_m, half_m = map(numpy.array, box)
    middle_m, spread_m = (centre_m - origin_m) / rays, half_m / numpy.abs(rays)
    entry_m, exit_m = (middle_m - spread_m).max(axis=1), (middle_m + spread_m).min(axis=1)
    first_m = numpy.where(entry_m > 0, entry_m, exit_m)
    return numpy.where((entry_m < exit_m) & (first_m > 0), first_m, numpy.inf)


@dataclasses.dataclass(frozen=True)
class Visit:
    name: str
    day: float
    robot: str = "tug"
    crates: tuple[int, ...] = ()  # Indices into CRATE_PLACES_M.
    site: str = "s"
    time_s: int | None = None  # What its clock says, if that is wrong.
    free_range_m: float = 0  # If set, a quarter of its rays claim free space for so far.
    blank_points: int = 0  # In each scan. They make it as large as a real one, at no cost to jobs.

    SCANS = 4

    def scans(self) -> Iterator[tuple[numpy.ndarray, bytes]]:
        random = numpy.random.default_rng(zlib.crc32(f"{self.site} {self.name}".encode()))
        crates = [((*CRATE_PLACES_M[i], 0.5), (0.5, 0.5, 0.5)) for i in self.crates]
        for x_m in numpy.linspace(-2.5, 2.5, self.SCANS):
            origin_m = numpy.array([x_m, 0, 1.1]) + random.uniform(-0.2, 0.2, 3)
            pitch = numpy.repeat(numpy.linspace(-0.55, 0.55, 24) + random.uniform(0, 0.02), 300)
            yaw = numpy.tile(numpy.arange(300) * (2 * numpy.pi / 300) + random.random(), 24)
            level = numpy.cos(pitch)
            rays = numpy.c_[level * numpy.cos(yaw), level * numpy.sin(yaw), numpy.sin(pitch)]
            boxes = [HALL, *FURNITURE, *crates]
            ranges_m = numpy.min([distances_m(origin_m, rays, box) for box in boxes], axis=0)
            ranges_m += random.normal(0, 0.004, len(rays))
            if self.free_range_m:
                ranges_m[::4] = self.free_range_m
            blanks = numpy.full((self.blank_points, 3), numpy.nan)
            yield origin_m, numpy.r_[rays * ranges_m[:, None], blanks].astype("<f4").tobytes()

    def pieces(self) -> Iterator:
        for index, (origin_m, data) in enumerate(self.scans()):
            pose = {"position_m": dict(zip("xyz", origin_m)), "rotation": {"w": 1}}
            scan = {"session_from_body": pose, "point_cloud": {"point_count": len(data) // 12}}
            named = {"site": self.site, "session": self.name}
            yield api.UploadScansRequest(**named, index=index, scan=scan, data=data)

    def send(self, client: Client):
        """Uploads and seals it. Repeating that is harmless."""
        sensor = {"name": "lidar", "kind": "SENSOR_KIND_LIDAR"}
        if self.free_range_m:
            sensor.update(max_range_m=self.free_range_m, no_return_is_free=True)
        time_s = FIRST_DAY_S + int(self.day * DAY_S) if self.time_s is None else self.time_s
        named = {"site": self.site, "session": self.name}
        client.CreateSite(site=self.site)
        client.CreateSession(
            **named, robot=self.robot, sensors=[sensor], visit_time={"seconds": time_s}
        )
        client.send("UploadScans", self.pieces())
        return client.SealSession(**named, scan_count=self.SCANS)


def story(client: Client, site: str = "s") -> list[str]:
    """The history once it is up to date, with each entry as "added confirmed monday tuesday"."""
    job = client.catch_up(site)
    assert job.state == api.JOB_STATE_SUCCEEDED, job
    lines = []
    for entry in client.ListHistory(site=site, page_size=1000).entries:
        names = api.ChangeKind.Name(entry.change.kind), api.EntryState.Name(entry.state)
        words = [name.split("_")[-1].lower() for name in names]
        lines.append(" ".join([*words, entry.change.between.before, entry.change.between.after]))
    return lines
