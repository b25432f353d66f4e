import datetime
import types
import zlib

import numpy

from fixtures import MONDAY, Test, noise_scans, pose
from harness import api

import revisit

POINTS_M = numpy.arange(12.0).reshape(4, 3) + 1
RGB = numpy.array([[255, 0, 51]] * 4, numpy.uint8)
HERE = numpy.eye(4)


class UploadTest(Test):
    def setUp(self):
        super().setUp()
        server = self.serve()
        self.stubs, self.client = self.without_jobs(server), self.connect(server)

    def stored(self, session="a"):
        return self.stubs.ListScans(site="s", session=session).scans

    def test_stores_the_same_bytes_for_every_form_of_a_cloud(self):
        legacy = types.SimpleNamespace(points=POINTS_M.tolist(), colors=RGB / 255)
        tensor = types.SimpleNamespace(point={"positions": POINTS_M, "colors": RGB})
        arrays = [numpy.asfortranarray(POINTS_M), POINTS_M.astype(">f4"), POINTS_M.reshape(2, 2, 3)]
        scans = [revisit.Scan(cloud, HERE) for cloud in (legacy, tensor)]
        scans += [revisit.Scan(array, HERE[:3], colours=RGB) for array in arrays]
        session = self.client.upload("s", "a", scans, robot="tug", time=MONDAY)
        self.assertEqual((session.robot, session.time, session.scan_count), ("tug", MONDAY, 5))
        expected = zlib.crc32(POINTS_M.astype("<f4").tobytes() + RGB.tobytes())
        self.assertEqual([scan.data_crc32 for scan in self.stored()], [expected] * 5)

    def test_sends_poses_as_quaternions_even_at_a_half_turn(self):
        turns = [
            (axis, angle) for axis in (*numpy.eye(3), (0.6, 0, -0.8)) for angle in (1, numpy.pi)
        ]
        self.client.upload("s", "a", [revisit.Scan(POINTS_M, pose((1, 2, 3), *t)) for t in turns])
        for (axis, angle), listed in zip(turns, self.stored(), strict=True):
            sent = listed.scan.session_from_body
            expected = [*numpy.multiply(axis, numpy.sin(angle / 2)), numpy.cos(angle / 2)]
            quaternion = [getattr(sent.rotation, part) for part in "xyzw"]
            self.assertAlmostEqual(abs(numpy.dot(quaternion, expected)), 1)
            self.assertEqual(sent.position_m, api.Vector3(x=1, y=2, z=3))

    def test_sends_depth_images_beside_sweeps(self):
        camera = revisit.DepthCamera(width_px=3, height_px=4, fx_px=2, fy_px=2, cx_px=1, cy_px=1.5)
        millimetres = (POINTS_M * 1000).astype("<u2")
        scans = [
            revisit.DepthScan(millimetres, HERE, colours=RGB.reshape(2, 2, 3), sensor=1),
            revisit.DepthScan(POINTS_M, HERE, sensor=1),
            revisit.Scan(numpy.empty((0, 3)), HERE),
        ]
        self.client.upload("s", "a", scans, sensors=[revisit.Lidar(), camera], placement="exact")
        data = [millimetres.tobytes() + RGB.tobytes(), POINTS_M.astype("<f4").tobytes(), b""]
        self.assertEqual([scan.data_crc32 for scan in self.stored()], list(map(zlib.crc32, data)))
        session = self.stubs.GetSession(site="s", session="a")
        self.assertEqual(session.placement, api.PLACEMENT_EXACT)

    def test_a_survey_keeps_millimetres_at_map_coordinates(self):
        near_m = numpy.array([[-0.125, 0.001, 0], [0.125, -0.001, 0]])
        origins_m = [(500_000, 5_400_000, 30), (503_000, 5_400_000, 30)]
        cloud = numpy.vstack([near_m + origins_m[0], [numpy.nan] * 3, near_m + origins_m[1]])
        self.client.upload_survey("s", "a", cloud)
        for origin_m, listed in zip(origins_m, self.stored(), strict=True):
            at = listed.scan.session_from_body.position_m
            self.assertEqual((at.x, at.y, at.z), origin_m)
            exact_m = (near_m + origin_m) - origin_m
            self.assertEqual(listed.data_crc32, zlib.crc32(exact_m.astype("<f4").tobytes()))

    def test_names_the_argument_at_fault(self):
        for field, scan in [
            ("points_m", revisit.Scan(POINTS_M.T, HERE)),
            ("points_m", revisit.Scan("cloud.ply", HERE)),
            ("colours", revisit.Scan(POINTS_M, HERE, colours=RGB[:3])),
            ("colours", revisit.Scan(POINTS_M, HERE, colours=RGB.astype(float))),
            ("session_from_body", revisit.Scan(POINTS_M, pose((1, 2, 3)).T)),
            ("session_from_body", revisit.Scan(POINTS_M, numpy.diag([1, 1, -1, 1]))),
            ("session_from_body", revisit.Scan(POINTS_M, HERE * numpy.nan)),
            ("time_ns", revisit.Scan(POINTS_M, HERE, 1.5)),
            ("depth", revisit.DepthScan(RGB, HERE)),
            ("scans", POINTS_M),
        ]:
            with self.assertRaisesRegex(revisit.InvalidInputError, f"^scan 0: {field}: "):
                self.client.upload("s", "a", [scan])
        good = {"site": "s", "session": "a", "scans": noise_scans(1)}
        for field, value in [
            ("site", "\udc80"),
            ("session", ""),
            ("scans", []),
            ("scans", POINTS_M),
            ("time", datetime.datetime(2024, 3, 4)),
            ("placement", "roughly"),
        ]:
            with self.assertRaises(revisit.InvalidInputError) as caught:
                self.client.upload(**{**good, field: value})
            self.assertEqual(caught.exception.field, field)
        self.assertEqual(len(self.stored()), 0)

    def test_a_writer_copies_its_scans_and_drops_only_one_that_is_refused(self):
        writer, reused_m = self.client.open_session("s", "a"), POINTS_M.astype("<f4")
        expected = zlib.crc32(reused_m.tobytes())
        writer.add(revisit.Scan(reused_m, HERE))
        reused_m += 1
        writer.add(revisit.Scan(reused_m, HERE, sensor=7))
        with self.assertRaisesRegex(revisit.InvalidInputError, "sensor"):
            writer.flush()
        writer.add(revisit.Scan(reused_m, HERE))
        self.assertEqual(writer.seal().scan_count, 2)
        self.assertEqual(self.stored()[0].data_crc32, expected)
