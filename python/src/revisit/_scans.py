"""The scans that a caller uploads, and their form in the API."""
import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._arrays import Bytes, Cloud, colour_bytes, numbers, points_and_colours
from ._errors import invalid
from ._poses import to_pose
from ._schema import Message, build

_MAX_TILE_POINTS = 1_000_000
_MAX_TILE_SIDE_M = 1000  # A float32 resolves 0.03 mm at half of this.
_MAX_COORDINATE_M = 1e8  # Beyond any map. Some tools mark "no data" this way.


@dataclasses.dataclass(frozen=True, eq=False)
class Scan:
    """One sweep of a Lidar."""

    points_m: Cloud  # In the sensor's frame. Those that are not finite are ignored.
    session_from_body: ArrayLike  # Where the robot was: a 4x4 or 3x4 matrix.
    time_ns: int = 0  # Since the Unix epoch.
    _: dataclasses.KW_ONLY
    colours: ArrayLike | None = None  # Red, green and blue of each point.
    sensor: int = 0  # An index into the session's sensors.


@dataclasses.dataclass(frozen=True, eq=False)
class DepthScan:
    """One image of a DepthCamera."""

    depth: ArrayLike  # (H, W): floats in metres, or uint16 in the camera's depth units.
    session_from_body: ArrayLike
    time_ns: int = 0
    _: dataclasses.KW_ONLY
    colours: ArrayLike | None = None  # (H, W, 3): the same view, at any resolution.
    sensor: int = 0


def _image(encoding: str, pixels: NDArray[Any]) -> dict[str, Any]:
    size = {"height_px": pixels.shape[0], "width_px": pixels.shape[1], "size_bytes": pixels.nbytes}
    return {"encoding": f"IMAGE_ENCODING_RAW_{encoding}", **size}


def _depth_frame(scan: DepthScan) -> tuple[dict[str, Any], bytes]:
    depth = numbers(scan.depth, "depth")
    is_float = depth.dtype.kind == "f"
    if depth.ndim != 2 or not (is_float or depth.dtype.str[1:] == "u2"):
        raise invalid("depth", f"must be (H, W) floats or uint16, not {depth.shape} {depth.dtype}")
    depth = depth.astype("<f4" if is_float else "<u2", copy=False)
    frame = {"depth": _image("DEPTH32" if is_float else "DEPTH16", depth)}
    if scan.colours is None:
        return frame, depth.tobytes()
    rgb = colour_bytes(scan.colours, "colours")
    if rgb.ndim != 3:
        raise invalid("colours", f"must have the shape (H, W, 3), not {rgb.shape}")
    return {**frame, "colour": _image("RGB8", rgb)}, depth.tobytes() + rgb.tobytes()


def encode_scan(scan: Scan | DepthScan) -> tuple[Message, bytes]:
    """Its description and a copy of its data."""
    if isinstance(scan, DepthScan):
        frame, data = _depth_frame(scan)
        layout = {"depth_frame": frame}
    elif isinstance(scan, Scan):
        points_m, rgb = points_and_colours(scan.points_m, scan.colours, "points_m")
        data = points_m.astype("<f4", copy=False).tobytes()
        data += b"" if rgb is None else rgb.tobytes()
        layout = {"point_cloud": {"point_count": len(points_m), "has_colour": rgb is not None}}
    else:
        raise invalid("scans", f"each must be a Scan or a DepthScan, not {type(scan).__name__}")
    pose = to_pose(scan.session_from_body, "session_from_body")
    header = {"time_ns": scan.time_ns, "sensor": scan.sensor, "session_from_body": pose}
    return build("Scan", **header, **layout), data


def survey_tiles(cloud: Cloud, colours: ArrayLike | None) -> Iterator[Scan]:
    """Parts of modest size, each about its own origin, so that float32 keeps map coordinates."""
    points_m, rgb = points_and_colours(cloud, colours, "cloud")
    is_valid = (numpy.abs(points_m) <= _MAX_COORDINATE_M).all(axis=1) & points_m.any(axis=1)
    if not is_valid.any():
        raise invalid("cloud", "holds no valid points")
    return _cut(points_m, rgb, numpy.flatnonzero(is_valid))


def _cut(all_m: NDArray[Any], rgb: Bytes | None, indices: NDArray[Any]) -> Iterator[Scan]:
    points_m = all_m[indices].astype(numpy.float64, copy=False)
    low_m, high_m = points_m.min(axis=0), points_m.max(axis=0)
    axis = numpy.argmax(high_m - low_m)
    if len(indices) > _MAX_TILE_POINTS or high_m[axis] - low_m[axis] > _MAX_TILE_SIDE_M:
        # A stable sort gives the same tiles on any machine, so that an upload can resume.
        for half in numpy.array_split(indices[points_m[:, axis].argsort(kind="stable")], 2):
            yield from _cut(all_m, rgb, half)
        return
    pose = numpy.eye(4)
    pose[:3, 3] = numpy.round((low_m + high_m) / 2)
    yield Scan(points_m - pose[:3, 3], pose, colours=None if rgb is None else rgb[indices])
