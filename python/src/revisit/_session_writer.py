"""Uploads one session in batches, and resumes one that was broken off."""
import dataclasses
import datetime
import time
import zlib
from collections.abc import Iterable, Iterator

from ._connection import Connection
from ._errors import ConflictError, Error, InvalidInputError, invalid
from ._scans import DepthScan, Scan, encode_scan
from ._schema import Message, build, from_timestamp, to_word

_PIECE_BYTES = 1 << 20
_BATCH_BYTES = 4 << 20
_BATCH_AGE_S = 2.0


@dataclasses.dataclass(frozen=True, kw_only=True)
class Session:
    """A visit that has been uploaded whole."""

    site: str
    name: str
    robot: str
    time: datetime.datetime  # When it began.
    scan_count: int
    size_bytes: int


class SessionWriter:
    """Comes from Client.open_session. It is for one thread, and its calls block."""

    def __init__(self, connection: Connection, session: Message) -> None:
        self._connection, self._session = connection, session
        self._names = {"site": session.site, "session": session.name}
        self._stored_count: int = session.scan_count
        self._unsent: list[tuple[Message, bytes]] = []
        self._oldest_unsent_s = 0.0

    @property
    def scan_count(self) -> int:
        """The index of the next scan. At first, how far an earlier run got."""
        return self._stored_count + len(self._unsent)

    def add(self, scan: Scan | DepthScan) -> None:
        """Takes a copy of the scan, after flushing the earlier ones if they are large or old.

        If it raises, the scan was not taken. So an outage does not make memory grow.
        """
        encoded = _encode(scan, self.scan_count)
        is_full = sum(len(data) for _, data in self._unsent) >= _BATCH_BYTES
        if is_full or time.monotonic() - self._oldest_unsent_s >= _BATCH_AGE_S:
            self.flush()
        if not self._unsent:
            self._oldest_unsent_s = time.monotonic()
        self._unsent.append(encoded)

    def flush(self) -> None:
        """Puts the scans on the server's disk. If it raises, they are kept for the next try.

        One that the server finds invalid is reported once and dropped.
        """
        if not self._unsent:
            return
        try:
            reply = self._connection.write("UploadScans", self._session.site, list(self._pieces()))
        except InvalidInputError:
            self._drop_refused_scan()
            raise
        if reply.scan_count < self.scan_count:
            raise Error("the server holds fewer scans than were sent", code="DATA_LOSS")
        self._stored_count, self._unsent = self.scan_count, []

    def seal(self) -> Session:
        """Flushes, and makes the session ready for detection."""
        self.flush()
        sealed = self._connection.call(
            "SealSession", **self._names, session_uid=self._session.uid, scan_count=self.scan_count
        )
        return Session(
            site=sealed.site,
            name=sealed.name,
            robot=sealed.robot,
            time=from_timestamp(sealed.visit_time),
            scan_count=sealed.scan_count,
            size_bytes=sealed.size_bytes,
        )

    def _pieces(self) -> Iterator[Message]:
        head = {**self._names, "session_uid": self._session.uid}
        for index, (scan, data) in enumerate(self._unsent, self._stored_count):
            head.update(index=index, scan=scan)
            for start in range(0, len(data) or 1, _PIECE_BYTES):
                yield build("UploadScansRequest", **head, data=data[start : start + _PIECE_BYTES])
                head = {}

    def _drop_refused_scan(self) -> None:
        # The server keeps the scans before an invalid one, so its count tells which that was.
        try:
            now = self._connection.call("GetSession", **self._names)
        except Error:
            return  # The next flush is refused again.
        kept = now.scan_count - self._stored_count
        if now.uid == self._session.uid and 0 <= kept < len(self._unsent):
            self._stored_count, self._unsent = now.scan_count, self._unsent[kept + 1 :]


def _encode(scan: Scan | DepthScan, index: int) -> tuple[Message, bytes]:
    try:
        return encode_scan(scan)
    except InvalidInputError as error:
        error.args = (f"scan {index}: {error}",)
        raise


def send_all(
    connection: Connection, session: Message, scans: Iterable[Scan | DepthScan]
) -> Session:
    """Checks the scans that the session holds against the first of these, and sends the rest."""

    def conflict(difference: str) -> ConflictError:
        message = f"session {session.name!r} holds another recording ({difference})"
        return ConflictError(f"{message}; choose another name or delete it", code="ALREADY_EXISTS")

    pages = connection.pages("ListScans", session.site, session=session.name)
    stored = [listed for page in pages for listed in page.scans]
    is_sealed = to_word("SessionState", session.state) == "sealed"
    writer, count = SessionWriter(connection, session), 0
    for scan in scans:
        if count < session.scan_count:
            description, data = _encode(scan, count)
            if description != stored[count].scan or zlib.crc32(data) != stored[count].data_crc32:
                raise conflict(f"scan {count} differs")
        elif is_sealed:
            raise conflict(f"it was sealed with {count} scans")
        else:
            writer.add(scan)
        count += 1
    if count < session.scan_count:
        raise conflict(f"{session.scan_count} scans, not {count}")
    if count == 0:
        raise invalid("scans", "there are none")
    return writer.seal()
