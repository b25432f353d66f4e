"""The files that go into `revisit diff` and come out of it. docs/results.md has the latter."""
import json
import pathlib
from collections.abc import Iterable
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._arrays import Cloud, Floats, points_and_colours
from ._changes import Change, ChangePoints, ChangeSet
from ._errors import invalid
from ._poses import rigid
from ._scans import Scan

_PLY_TYPES = {"double": "<f8", "float": "<f4", "int": "<i4", "uchar": "u1"}


def write_cloud(path: pathlib.Path, cloud: Cloud, colours: ArrayLike | None, field: str) -> None:
    points_m, rgb = points_and_colours(cloud, colours, field)
    columns = [("double", name, points_m[:, i]) for i, name in enumerate("xyz")]
    if rgb is not None:
        columns += [("uchar", name, rgb[:, i]) for i, name in enumerate(("red", "green", "blue"))]
    rows = numpy.empty(len(points_m), [(name, _PLY_TYPES[kind]) for kind, name, _ in columns])
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(rows)}\n"
    for kind, name, values in columns:
        rows[name] = values
        header += f"property {kind} {name}\n"
    path.write_bytes(f"{header}end_header\n".encode() + rows.tobytes())


def write_scans(folder: pathlib.Path, scans: Iterable[Scan], field: str) -> None:
    folder.mkdir()
    poses = []
    for index, scan in enumerate(scans):
        name = f"{field}[{index}]"
        if not isinstance(scan, Scan) or scan.sensor != 0:
            raise invalid(name, "must be a Scan of sensor 0")
        write_cloud(folder / f"{index:06}.ply", scan.points_m, scan.colours, f"{name}.points_m")
        poses.append(rigid(scan.session_from_body, f"{name}.session_from_body")[:3].ravel())
    if not poses:
        raise invalid(field, "has no scans")
    numpy.savetxt(folder / "poses.txt", poses)


def _read_ply(path: pathlib.Path) -> NDArray[Any]:
    header, _, data = path.read_bytes().partition(b"end_header\n")
    lines = [line.split() for line in header.decode().splitlines() if line.startswith("property ")]
    return numpy.frombuffer(data, [(name, _PLY_TYPES[kind]) for _, kind, name in lines])


def _points_m(rows: NDArray[Any]) -> Floats:
    return numpy.column_stack([rows[axis] for axis in "xyz"])


def _change(found: dict[str, Any]) -> Change:
    details = found["details"].items()
    return Change(
        id=found["id"],
        kind=found["kind"],
        confidence=found["confidence"],
        center_m=numpy.array(found["center"], float),
        size_m=numpy.array(found["size"], float),
        from_m=numpy.array(found["from"], float) if "from" in found else None,
        after_from_before=numpy.array(found["motion"]["matrix"]) if "motion" in found else None,
        volume_m3=found.get("volume_m3"),
        volume_uncertainty_m3=found.get("volume_uncertainty_m3"),
        details={key: text if isinstance(text, str) else json.dumps(text) for key, text in details},
    )


def read_result(folder: pathlib.Path) -> ChangeSet:
    found = json.loads((folder / "changes.json").read_bytes())
    changes = [_change(one) for one in found["changes"]]
    before = _read_ply(folder / "removed.ply")
    after = numpy.concatenate([_read_ply(folder / f"{k}.ply") for k in ("added", "recolored")])
    points = {
        one.id: ChangePoints(*(_points_m(r[r["change"] == one.id]) for r in (before, after)))
        for one in changes
    }
    return ChangeSet(
        changes=changes,
        detector=found["detector"],
        coverage=found["coverage"],
        smallest_change_m=found.get("smallest_change_m"),
        up=numpy.array(found["up"], float),
        warnings=found["warnings"],
        unjudged_m=_points_m(_read_ply(folder / "unjudged.ply")),
        _points=points,
    )
