"""Changes as the caller sees them. Positions are metres in the site's frame."""
import dataclasses
import datetime
from collections.abc import Iterable, Mapping
from typing import Any

from ._arrays import Floats, joined
from ._connection import Connection
from ._poses import from_pose, from_vector
from ._schema import Message, from_timestamp, to_word


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Change:
    """One object that changed."""

    id: int
    kind: str  # "added", "removed", "moved" or "recolored".
    confidence: float  # The estimated chance that it is real.
    center_m: Floats  # Of its axis-aligned box as it is now, or as it was if it was removed.
    size_m: Floats
    from_m: Floats | None  # For a move: the centre of its earlier box.
    after_from_before: Floats | None  # For a move, if known: a 4x4 matrix.
    volume_m3: float | None
    volume_uncertainty_m3: float | None
    details: Mapping[str, str]  # What only its detector can say.


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Entry(Change):
    """A change in a site's history, however many sessions saw it."""

    site: str
    state: str  # "tentative", "confirmed" or "reverted".
    review: str  # "open", "acknowledged" or "dismissed".
    before: str  # The last session that saw the place as it was.
    after: str  # The first that saw it changed.
    before_time: datetime.datetime
    after_time: datetime.datetime
    track: int  # The id of the first entry about the same object.
    revision: int  # Greater than that of every earlier edit at the site.
    withdrawn: bool  # No evidence for it is left. Only a watch gives such an entry.


@dataclasses.dataclass(frozen=True, eq=False)
class ChangePoints:
    """A change's earlier and later surface. Each is (N, 3), and may be empty."""

    before_m: Floats
    after_m: Floats


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class ChangeSet:
    """What one detector found between two visits."""

    changes: list[Change]
    detector: str
    coverage: float  # The share of the earlier surface that was judged. The rest may have changed.
    smallest_change_m: float | None  # The side of the smallest cube that would be reported there.
    up: Floats
    warnings: list[str]
    unjudged_m: Floats = dataclasses.field(repr=False)  # (N, 3): the surface that was not judged.
    _points: Mapping[int, ChangePoints] = dataclasses.field(repr=False)

    def points(self, change: Change) -> ChangePoints:
        return self._points[change.id]


def _change_fields(change: Message) -> dict[str, Any]:
    has = change.HasField
    motion = from_pose(change.after_from_before) if has("after_from_before") else None
    return {
        "kind": to_word("ChangeKind", change.kind),
        "confidence": change.confidence,
        "center_m": from_vector(change.center_m),
        "size_m": from_vector(change.size_m),
        "from_m": from_vector(change.from_m) if has("from_m") else None,
        "after_from_before": motion,
        "volume_m3": change.volume.value_m3 if has("volume") else None,
        "volume_uncertainty_m3": change.volume.uncertainty_m3 if has("volume") else None,
        "details": dict(change.details),
    }


def decode_entry(entry: Message) -> Entry:
    between = entry.change.between
    return Entry(
        id=entry.id,
        **_change_fields(entry.change),
        site=entry.site,
        state=to_word("EntryState", entry.state),
        review=to_word("ReviewState", entry.review.state),
        before=between.before,
        after=between.after,
        before_time=from_timestamp(between.before_time),
        after_time=from_timestamp(between.after_time),
        track=entry.track,
        revision=entry.revision,
        withdrawn=entry.withdrawn,
    )


def _points_m(pieces: Iterable[Message], role: str) -> Floats:
    data = [piece.points_m for piece in pieces if to_word("PointRole", piece.role) == role]
    return joined(data, "<f8").reshape(-1, 3)


def decode_points(pieces: list[Message]) -> ChangePoints:
    return ChangePoints(_points_m(pieces, "before"), _points_m(pieces, "after"))


def read_change_set(connection: Connection, site: str, change_set: str) -> ChangeSet:
    summary = connection.call("GetChangeSet", site, change_set=change_set)
    pages = connection.pages("ListChanges", site, change_set=change_set)
    changes = [Change(id=one.id, **_change_fields(one)) for page in pages for one in page.changes]
    roles = ["POINT_ROLE_BEFORE", "POINT_ROLE_AFTER", "POINT_ROLE_UNJUDGED"]
    pieces = connection.read("StreamPoints", site, change_set=change_set, roles=roles)
    by_change: dict[int, list[Message]] = {}
    for piece in pieces:
        by_change.setdefault(piece.change, []).append(piece)
    return ChangeSet(
        changes=changes,
        detector=summary.comparison.detector,
        coverage=summary.coverage,
        smallest_change_m=summary.smallest_change_m or None,
        up=from_vector(summary.up),
        warnings=list(summary.warnings),
        unjudged_m=_points_m(pieces, "unjudged"),
        _points={one.id: decode_points(by_change.get(one.id, [])) for one in changes},
    )
