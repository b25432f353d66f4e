"""What the tests share. Import it before `revisit`, since the harness adds stubs to that name."""
import datetime

import numpy

import harness
from hall import CRATE_PLACES_M, Visit

import revisit

COMMAND = harness.BUILD / "bin/revisit"
MONDAY = datetime.datetime(2024, 3, 4, 9, 30, 0, 250_000, datetime.timezone.utc)


def day(number):
    return MONDAY + datetime.timedelta(days=number)


def crate_m(index):
    return numpy.array([*CRATE_PLACES_M[index], 0.5])


def pose(position_m=(0, 0, 0), axis=(0, 0, 1), angle=0.0):
    cross = numpy.cross(numpy.eye(3), numpy.divide(axis, numpy.linalg.norm(axis)))
    matrix = numpy.eye(4)
    matrix[:3, :3] += numpy.sin(angle) * cross + (1 - numpy.cos(angle)) * cross @ cross
    matrix[:3, 3] = position_m
    return matrix


def hall_scans(name, crates=(), session_from_hall=numpy.eye(4)):
    """Each sweep is turned another way, so that a wrong rotation would show."""
    scans = []
    for index, (origin_m, data) in enumerate(Visit(name, 0, crates=crates).scans()):
        hall_from_body = pose(origin_m, (0.1, -0.1, 1), 1.7 * index)
        points_m = numpy.frombuffer(data, "<f4").reshape(-1, 3) @ hall_from_body[:3, :3]
        scans.append(revisit.Scan(points_m, session_from_hall @ hall_from_body))
    return scans


def noise_scans(count, points=10, seed=0):
    random = numpy.random.default_rng(seed)
    poses = [pose(random.normal(size=3), random.normal(size=3), turn) for turn in range(count)]
    return [revisit.Scan(random.normal(size=(points, 3)), one) for one in poses]


class Test(harness.Test):
    def connect(self, server, **options):
        return self.enterContext(revisit.Client(server.address, **options))

    def without_jobs(self, server, token=None):
        """Sealing at site "s" then starts no job."""
        stubs = server.client(token)
        stubs.CreateSite(site="s")
        stubs.UpdateSite(site="s", settings={}, update_mask={"paths": ["detections"]})
        return stubs

    def visit(self, client, number, crates=(), site="s", **options):
        name = f"day {number}"
        return client.upload(site, name, hall_scans(name, crates, **options), time=day(number))

    def assert_on_crate(self, points_m, index):
        self.assertGreater(len(points_m), 20)
        # A change may take in a little of the floor around it.
        self.assertLess(numpy.quantile(numpy.abs(points_m - crate_m(index)).max(axis=1), 0.9), 0.6)
