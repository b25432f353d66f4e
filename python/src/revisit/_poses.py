"""Poses are 4x4 matrices for the caller, and positions with quaternions in the API."""
from typing import Any

import numpy
from numpy.typing import ArrayLike

from ._arrays import Floats, numbers
from ._errors import invalid
from ._schema import Message

_TOLERANCE = 0.01  # As in the server.


def rigid(pose: ArrayLike, field: str) -> Floats:
    """The 4x4 matrix. It is checked here because a quaternion would hide these faults."""
    matrix = numbers(pose, field).astype(numpy.float64)
    if matrix.shape == (3, 4):
        matrix = numpy.vstack([matrix, [0, 0, 0, 1]])
    if matrix.shape != (4, 4):
        raise invalid(field, f"must have the shape (4, 4) or (3, 4), not {matrix.shape}")
    if not numpy.isfinite(matrix).all():
        raise invalid(field, "has a value that is not finite")
    if numpy.abs(matrix[3] - [0, 0, 0, 1]).max() > _TOLERANCE:
        raise invalid(field, "its last row is not 0 0 0 1; is the matrix transposed?")
    turn = matrix[:3, :3]
    if numpy.abs(turn.T @ turn - numpy.eye(3)).max() > _TOLERANCE or numpy.linalg.det(turn) < 0:
        raise invalid(field, "is not a rotation: it scales, shears or mirrors")
    return matrix


def to_vector(xyz: Any) -> dict[str, float]:
    return dict(zip("xyz", map(float, xyz)))


def from_vector(vector: Message) -> Floats:
    return numpy.array([vector.x, vector.y, vector.z])


def to_pose(pose: ArrayLike, field: str) -> dict[str, Any]:
    matrix = rigid(pose, field)
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = matrix[:3, :3].tolist()
    # Each row is a multiple of the quaternion. That with the largest diagonal is the most exact.
    rows = [
        (1 + xx - yy - zz, xy + yx, xz + zx, zy - yz),
        (xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx),
        (xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy),
        (zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz),
    ]
    x, y, z, w = rows[int(numpy.argmax(numpy.diagonal(rows)))]
    length = (x * x + y * y + z * z + w * w) ** 0.5
    rotation = {"x": x / length, "y": y / length, "z": z / length, "w": w / length}
    return {"position_m": to_vector(matrix[:3, 3]), "rotation": rotation}


def rotation_matrix(xyz: Floats, w: float) -> Floats:
    """Of a quaternion of any length but 0."""
    x, y, z = xyz
    cross = numpy.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    turn: Floats = numpy.eye(3) + 2 * (w * cross + cross @ cross) / (xyz @ xyz + w * w)
    return turn


def from_pose(pose: Message) -> Floats:
    matrix = numpy.eye(4)
    matrix[:3, :3] = rotation_matrix(from_vector(pose.rotation), pose.rotation.w)
    matrix[:3, 3] = from_vector(pose.position_m)
    return matrix
