"""What a session says about its sensors."""
import dataclasses
from collections.abc import Sequence

from numpy.typing import ArrayLike

from ._poses import to_pose
from ._schema import Message, build


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class _Mounted:
    body_from_sensor: ArrayLike | None = None  # If None, the scans' poses are the sensor's own.
    min_range_m: float = 0
    max_range_m: float = 0  # 0 if it is not known.
    no_return_is_free: bool = False  # A ray with no return met nothing within max_range_m.


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Lidar(_Mounted):
    """A sensor of point clouds whose rays all start at its origin."""

    name: str = "lidar"


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class DepthCamera(_Mounted):
    """A pinhole camera in its optical frame: z forward, x right, y down."""

    width_px: int
    height_px: int
    fx_px: float
    fy_px: float
    cx_px: float
    cy_px: float
    distortion: Sequence[float] = ()  # k1 k2 p1 p2 k3, as in OpenCV.
    depth_units_per_m: float = 1000  # Of uint16 images.
    name: str = "camera"


def encode_sensor(sensor: Lidar | DepthCamera) -> Message:
    mount = sensor.body_from_sensor
    common = {
        "name": sensor.name,
        "body_from_sensor": None if mount is None else to_pose(mount, "body_from_sensor"),
        "min_range_m": sensor.min_range_m,
        "max_range_m": sensor.max_range_m,
        "no_return_is_free": sensor.no_return_is_free,
    }
    if isinstance(sensor, Lidar):
        return build("Sensor", kind="SENSOR_KIND_LIDAR", **common)
    keys = ("width_px", "height_px", "fx_px", "fy_px", "cx_px", "cy_px", "distortion")
    return build(
        "Sensor",
        kind="SENSOR_KIND_DEPTH_CAMERA",
        camera={key: getattr(sensor, key) for key in keys},
        depth_units_per_m=sensor.depth_units_per_m,
        **common,
    )
