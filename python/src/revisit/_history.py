"""Lists and follows a site's history."""
import contextlib
import dataclasses
import datetime
import time
from collections.abc import Generator, Sequence

from numpy.typing import ArrayLike

from ._arrays import numbers
from ._changes import Entry, decode_entry
from ._connection import Connection
from ._errors import invalid, warn
from ._poses import to_vector
from ._schema import Message, build, from_word, to_timestamp


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Filter:
    """An entry must meet every field that is set."""

    since: datetime.datetime | None = None  # It was first seen changed then or later.
    until: datetime.datetime | None = None
    box_m: ArrayLike | None = None  # It touches this box: the lowest corner, then the highest.
    zone: str | None = None
    kinds: Sequence[str] = ()
    states: Sequence[str] = ()
    reviews: Sequence[str] = ()  # If empty: open or acknowledged.
    min_size_m: float | None = None  # Of its box's longest side.
    max_size_m: float | None = None
    min_confidence: float | None = None
    track: int | None = None
    include_ignored: bool = False  # Whether entries in ignored zones pass.


def _encode(where: Filter | None) -> Message:
    fields = dict(vars(where or Filter()))
    for key in ("since", "until"):
        fields[key] = to_timestamp(fields[key], key)
    enums = {"kinds": "ChangeKind", "states": "EntryState", "reviews": "ReviewState"}
    for key, enum in enums.items():
        words = [fields[key]] if isinstance(fields[key], str) else fields[key]
        fields[key] = [from_word(enum, word, key) for word in words]
    if (box := fields.pop("box_m")) is not None:
        corners_m = numbers(box, "box_m")
        if corners_m.shape != (2, 3):
            raise invalid("box_m", f"must have the shape (2, 3), not {corners_m.shape}")
        fields["box"] = {"min_m": to_vector(corners_m[0]), "max_m": to_vector(corners_m[1])}
    return build("HistoryFilter", **fields)


def _doubts(site: str, reply: Message) -> list[str]:
    """Why a list with no entries might not mean that nothing changed."""
    doubts = [f"the history of {site!r} is behind: {reply.behind}"] if reply.behind else []
    if count := reply.flagged_session_count:
        doubts.append(f"the history of {site!r} leaves out flagged sessions: {count}")
    return doubts


def list_entries(connection: Connection, site: str, where: Filter | None) -> list[Entry]:
    pages = connection.pages("ListHistory", site, filter=_encode(where))
    warn(_doubts(site, pages[0]))
    return [decode_entry(entry) for page in pages for entry in page.entries]


def watch_entries(
    connection: Connection, site: str, where: Filter | None, revision: int, end_s: float
) -> Generator[Entry, None, None]:
    fields = {"filter": _encode(where), "after_revision": revision}
    known: list[str] = []
    with contextlib.closing(connection.follow("WatchHistory", site, lambda: fields)) as updates:
        for update in updates:
            doubts = _doubts(site, update)
            warn(doubt for doubt in doubts if doubt not in known)
            known = doubts
            yield from map(decode_entry, update.entries)
            fields["after_revision"] = update.revision
            if time.monotonic() >= end_s:
                return
