"""A case on disk: two recordings of a place, and what truly changed between them."""
import dataclasses
import json
import pathlib
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]  # A row of x, y and z in metres for each point.
Mask = NDArray[np.bool_]
KINDS = ("added", "removed", "recolored")


class BadCase(Exception):
    """A folder that cannot be scored. The message names the cause."""


@dataclasses.dataclass(frozen=True)
class Box:
    min_m: Points
    max_m: Points

    def holds(self, points_m: Points, margin_m: float = 0) -> Mask:
        return ((self.min_m - margin_m <= points_m) & (points_m <= self.max_m + margin_m)).all(1)

    def diagonal_m(self) -> float:
        return float(np.linalg.norm(self.max_m - self.min_m))


@dataclasses.dataclass(frozen=True)
class TrueChange:
    kind: str
    what: str
    box: Box
    points_m: Points  # Empty where the truth is boxes.


@dataclasses.dataclass(frozen=True)
class Case:
    name: str
    group: str
    before: pathlib.Path
    after: pathlib.Path
    flags: list[str]
    by_points: bool
    changes: list[TrueChange]
    ignored: list[Box]


def parse_box(entry: dict[str, Any]) -> Box:
    return Box(*(np.array(entry[corner], float).reshape(3) for corner in ("min", "max")))


def find_recording(folder: pathlib.Path, visit: str) -> pathlib.Path:
    found = [path for path in folder.iterdir() if path.name.split(".")[0] == visit]
    if len(found) != 1:
        raise ValueError(f"it needs one folder or file named {visit}, and has {len(found)}")
    return found[0]


def read_changes(folder: pathlib.Path, truth: dict[str, Any]) -> list[TrueChange]:
    entries = truth["changes"]
    clouds = [np.empty((0, 3))] * len(entries)
    if entries and truth["by"] == "points":
        with np.load(folder / "truth_points.npz") as arrays:
            clouds = [arrays[name].astype(float) for name in arrays.files]
        if len(clouds) != len(entries) or any(c.shape[1:] != (3,) or not c.size for c in clouds):
            raise ValueError("truth_points.npz needs one array of N by 3 for each change")
    for entry in entries:
        if entry["kind"] not in KINDS:
            raise ValueError(f"the kind '{entry['kind']}' is not one of {', '.join(KINDS)}")
    return [TrueChange(e["kind"], e["what"], parse_box(e), c) for e, c in zip(entries, clouds)]


def read_case(folder: pathlib.Path) -> Case:
    try:
        truth = json.loads((folder / "truth.json").read_text())
        if truth["by"] not in ("points", "boxes"):
            raise ValueError("'by' must be 'points' or 'boxes'")
        return Case(
            name=folder.resolve().name,
            group=truth["group"],
            before=find_recording(folder, "before"),
            after=find_recording(folder, "after"),
            flags=truth["flags"],
            by_points=truth["by"] == "points",
            changes=read_changes(folder, truth),
            ignored=[parse_box(entry) for entry in truth["ignore"]],
        )
    except KeyError as key:
        raise BadCase(f"{folder}: truth.json lacks the key {key}") from key
    except json.JSONDecodeError as error:
        raise BadCase(f"{folder}: truth.json is not JSON: {error}") from error
    except (OSError, TypeError, ValueError, zipfile.BadZipFile) as error:
        raise BadCase(f"{folder}: {error}") from error


def read_cases(folder: pathlib.Path) -> list[Case]:
    """The folder's cases by name, or the folder itself if it is one."""
    truths = sorted(folder.glob("truth.json")) or sorted(folder.glob("*/truth.json"))
    if not truths:
        raise BadCase(f"{folder}: no cases are here. A case is a folder with a truth.json")
    return [read_case(truth.parent) for truth in truths]
