"""Checks the caller's clouds and colours, and turns them into numpy arrays."""
from typing import Any, Protocol

import numpy
from numpy.typing import ArrayLike, NDArray

from ._errors import invalid

Floats = NDArray[numpy.float64]
Bytes = NDArray[numpy.uint8]


class _LegacyCloud(Protocol):
    @property
    def points(self) -> Any:
        """As in open3d.geometry.PointCloud, which also has `colors`."""


class _TensorCloud(Protocol):
    @property
    def point(self) -> Any:
        """As in open3d.t.geometry.PointCloud: "positions", and perhaps "colors"."""


Cloud = ArrayLike | _LegacyCloud | _TensorCloud


def is_cloud(value: object) -> bool:
    return any(hasattr(value, name) for name in ("__array__", "points", "point"))


def numbers(value: Any, field: str) -> NDArray[Any]:
    if hasattr(value, "cpu"):  # A tensor, which may be on a GPU.
        value = value.cpu().numpy()
    try:
        array = numpy.asarray(value)
    except (TypeError, ValueError) as error:
        raise invalid(field, f"is not an array: {error}") from None
    if array.dtype.kind not in "fiu":
        raise invalid(field, f"must be an array of numbers, not of {array.dtype}")
    return array


def triples(value: Any, field: str) -> NDArray[Any]:
    array = numbers(value, field)
    if array.ndim not in (2, 3) or array.shape[-1] != 3:
        raise invalid(field, f"must have the shape (N, 3) or (H, W, 3), not {array.shape}")
    return array


def colour_bytes(value: Any, field: str) -> Bytes:
    array = triples(value, field)
    full = 1 if array.dtype.kind == "f" else 255
    if not numpy.all((array >= 0) & (array <= full * (1 + 1e-3))):  # Means can round upward.
        raise invalid(field, "must be integers from 0 to 255, or floats from 0 to 1")
    return numpy.asarray(numpy.rint(array * 255.0) if full == 1 else array, numpy.uint8)


def points_and_colours(
    cloud: Any, colours: ArrayLike | None, field: str
) -> tuple[NDArray[Any], Bytes | None]:
    """Both are (N, 3). Colours that are given take the place of the cloud's own."""
    own = None
    if hasattr(cloud, "points"):
        own = cloud.colors if len(getattr(cloud, "colors", ())) else None
        cloud = cloud.points
    elif hasattr(cloud, "point"):
        own = cloud.point["colors"] if "colors" in cloud.point else None
        cloud = cloud.point["positions"] if "positions" in cloud.point else numpy.empty((0, 3))
    points_m = triples(cloud, field).reshape(-1, 3)
    if colours is None and own is None:
        return points_m, None
    rgb = colour_bytes(own if colours is None else colours, "colours").reshape(-1, 3)
    if len(rgb) != len(points_m):
        raise invalid("colours", f"there are {len(rgb)} for {len(points_m)} points")
    return points_m, rgb


def joined(pieces: list[bytes], dtype: str) -> NDArray[Any]:
    return numpy.frombuffer(bytearray().join(pieces), dtype)  # A bytearray makes it writable.
