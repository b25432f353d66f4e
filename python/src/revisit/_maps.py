"""A site's maps as arrays."""
import dataclasses
from collections.abc import Mapping

import numpy
from numpy.typing import NDArray

from ._arrays import Bytes, Floats, joined
from ._connection import Connection
from ._errors import Error, NotFoundError, invalid
from ._poses import from_vector, rotation_matrix
from ._schema import to_word

_MAX_CELLS = 1e9


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Map:
    """A cloud or a mesh, in the site's frame. docs/maps.md says what each kind's values mean."""

    kind: str
    points_m: Floats  # (N, 3)
    colours: Bytes | None  # (N, 3), if a sensor had any.
    triangles: NDArray[numpy.uint32]  # (M, 3) indices of points. Empty for a cloud.
    values: Mapping[str, NDArray[numpy.float32]]  # By name, one for each point.
    voxel_m: float
    up: Floats
    sessions: list[str]  # Those in it, oldest first.
    warnings: list[str]


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class OccupancyGrid:
    """As in ROS's message of this name: `cells[row, column]`, with rows along the grid's y."""

    cells: NDArray[numpy.int8]  # 100 if occupied, 0 if free, -1 if unknown.
    resolution_m: float
    origin_m: Floats  # The x and y of the lowest corner of cells[0, 0], in the grid's frame.
    grid_from_site: Floats  # 4x4. The identity, unless the site's z is over 10 degrees from up.
    warnings: list[str]


def read_map(connection: Connection, site: str, kind: int) -> Map:
    pieces = connection.read("StreamMap", site, kind=kind)
    summary, parts = pieces[0].map, [piece.geometry for piece in pieces]
    points_m = joined([part.points_m for part in parts], "<f8").reshape(-1, 3)
    triangles = joined([part.triangles for part in parts], "<u4").reshape(-1, 3)
    colours = joined([part.colours for part in parts], "u1").reshape(-1, 3)
    if (len(points_m), len(triangles)) != (summary.point_count, summary.triangle_count):
        raise Error("pieces of the map are missing", code="DATA_LOSS")
    names = sorted({name for part in parts for name in part.values})
    return Map(
        kind=to_word("MapKind", kind),
        points_m=points_m,
        colours=colours if len(colours) else None,
        triangles=triangles,
        values={name: joined([p.values.get(name, b"") for p in parts], "<f4") for name in names},
        voxel_m=summary.voxel_m,
        up=from_vector(summary.up),
        sessions=list(summary.sessions),
        warnings=list(summary.warnings),
    )


def _level_from_site(up: Floats) -> Floats:
    """The turn that the server gave the grid: LevelMapFromSite in geometry/map_axes.h."""
    if up[2] > 0.985:
        return numpy.eye(3)
    axis = numpy.array([up[1], -up[0], 0])
    if numpy.linalg.norm(axis) <= 1e-9:
        return numpy.diag([1.0, -1.0, -1.0])
    return rotation_matrix(axis, 1 + up[2])


def to_grid(seen: Map) -> OccupancyGrid:
    if not len(seen.points_m):
        raise NotFoundError("nothing was seen between the grid's two heights", code="NOT_FOUND")
    grid_from_site = numpy.eye(4)
    grid_from_site[:3, :3] = _level_from_site(seen.up)
    places = numpy.floor(seen.points_m @ grid_from_site[:2, :3].T / seen.voxel_m).astype(int)
    lowest = places.min(axis=0)
    columns, rows = (places - lowest).T
    shape = (int(rows.max()) + 1, int(columns.max()) + 1)
    if shape[0] * shape[1] > _MAX_CELLS:
        raise invalid("options", "the grid is too large for one array: raise resolution_m")
    cells = numpy.full(shape, -1, numpy.int8)
    cells[rows, columns] = numpy.where(seen.values["occupied"] > 0, 100, 0)
    return OccupancyGrid(
        cells=cells,
        resolution_m=seen.voxel_m,
        origin_m=lowest * seen.voxel_m,
        grid_from_site=grid_from_site,
        warnings=seen.warnings,
    )
