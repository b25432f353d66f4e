"""A robot drives along a wall and uploads what its lidar sees. usage: upload_example.py HOST:PORT

It needs the stubs that docs/api.md shows how to generate. Like the revisit command, it takes a
token from REVISIT_TOKEN and the server's certificate from the file in REVISIT_TLS_CA.
"""
import os
import pathlib
import struct
import sys

import grpc
from revisit.v1 import scan_pb2, service_pb2_grpc, session_pb2, site_pb2

NAMES = {"site": "depot", "session": "monday"}
SCANS = 20


def connect(server):
    options = [("grpc.enable_http_proxy", 0)]
    if "REVISIT_TLS_CA" not in os.environ:
        return grpc.insecure_channel(server, options)
    certificate = pathlib.Path(os.environ["REVISIT_TLS_CA"]).read_bytes()
    return grpc.secure_channel(server, grpc.ssl_channel_credentials(certificate), options)


def scans(first):
    points = [(x / 8, 3, 0) for x in range(-16, 17)]  # In metres, in the sensor's frame.
    data = b"".join(struct.pack("<3f", *point) for point in points)  # Cut it up if over 1 MiB.
    for step in range(first, SCANS):
        scan = {
            "time_ns": step * 100_000_000,
            "session_from_body": {"position_m": {"x": 0.5 * step}, "rotation": {"w": 1}},
            "point_cloud": {"point_count": len(points)},
        }
        yield scan_pb2.UploadScansRequest(**NAMES, index=step, scan=scan, data=data)


def upload(stub):
    call = {"timeout": 60, "metadata": [("revisit-site", NAMES["site"])]}
    if "REVISIT_TOKEN" in os.environ:
        call["metadata"].append(("authorization", "Bearer " + os.environ["REVISIT_TOKEN"]))

    stub.CreateSite(site_pb2.CreateSiteRequest(site=NAMES["site"]), **call)
    sensors = [{"name": "top lidar", "kind": "SENSOR_KIND_LIDAR"}]
    session = stub.CreateSession(session_pb2.CreateSessionRequest(**NAMES, sensors=sensors), **call)
    if session.scan_count < SCANS:  # After a crash, it says how far the earlier run got.
        stub.UploadScans(scans(session.scan_count), **call)
    stub.SealSession(session_pb2.SealSessionRequest(**NAMES, scan_count=SCANS), **call)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        upload(service_pb2_grpc.RevisitStub(connect(sys.argv[1])))
    except grpc.RpcError as error:
        sys.exit(error.details())
