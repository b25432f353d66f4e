"""Runs `revisit diff` on a case, and reads what it reported."""
import dataclasses
import pathlib
import subprocess

import numpy as np

from cases import KINDS, Case, Points

VERTEX = np.dtype([("point_m", "<f8", (3,)), ("change", "<i4")])
PROPERTIES = ["double x", "double y", "double z", "int change"]


class Refused(Exception):
    """The command gave no answer. The message is its last line."""


@dataclasses.dataclass(frozen=True)
class Report:
    """A change, or one end of a move. Both ends have the same id."""

    kind: str
    id: int
    points_m: Points


def read_cloud(path: pathlib.Path) -> list[Report]:
    header, body = path.read_bytes().split(b"end_header\n", 1)
    lines = header.decode().splitlines()
    if [line.split(" ", 1)[1] for line in lines if line.startswith("property ")] != PROPERTIES:
        raise ValueError(f"{path}: its properties are not {', '.join(PROPERTIES)}")
    vertices = np.frombuffer(body, VERTEX)
    return [
        Report(path.stem, change, vertices["point_m"][vertices["change"] == change])
        for change in sorted(set(vertices["change"].tolist()))
    ]


def run_diff(revisit: pathlib.Path, case: Case, out: pathlib.Path) -> list[Report]:
    command = [str(word) for word in (revisit, "diff", case.before, case.after, "--out", out)]
    done = subprocess.run(command + case.flags, capture_output=True, text=True, errors="replace")
    if done.returncode < 0:
        raise Refused(f"it died of signal {-done.returncode}")
    if done.returncode > 0:
        raise Refused(done.stderr.strip().rpartition("\n")[2])
    return [report for kind in KINDS for report in read_cloud(out / f"{kind}.ply")]
