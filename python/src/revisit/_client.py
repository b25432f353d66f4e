"""The calls of a server."""
import datetime
import os
from collections.abc import Generator, Iterable, Sequence
from typing import Literal

from numpy.typing import ArrayLike

from ._arrays import Cloud, is_cloud
from ._changes import ChangePoints, ChangeSet, Entry, decode_points, read_change_set
from ._channel import Tls, tls_from_environment
from ._connection import Connection, Patience
from ._errors import JobError, invalid, warn
from ._history import Filter, list_entries, watch_entries
from ._jobs import Options, deadline_s, option_texts, run_job, wait_for_job
from ._maps import Map, OccupancyGrid, read_map, to_grid
from ._scans import DepthScan, Scan, survey_tiles
from ._schema import Message, build, checked_name, from_word, to_timestamp
from ._sensors import DepthCamera, Lidar, encode_sensor
from ._session_writer import Session, SessionWriter, send_all

Placement = Literal["shared_frame", "exact"]
MapKind = Literal["current", "past", "static", "posterior", "occupancy"]


class Client:
    """A connection to a server. Its calls block, and may be made from many threads.

    `server`, `token` and `tls` default to the environment variables that the command reads.
    """

    def __init__(
        self,
        server: str | None = None,
        *,
        token: str | None = None,
        tls: Tls | None = None,
        retry_for_s: float = 60,
        first_contact_for_s: float = 60,
        call_timeout_s: float = 60,
    ) -> None:
        self._connection = Connection(
            server or os.environ.get("REVISIT_SERVER") or "127.0.0.1:50051",
            os.environ.get("REVISIT_TOKEN", "") if token is None else token,
            tls or tls_from_environment(),
            Patience(retry_for_s, first_contact_for_s, call_timeout_s),
        )

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def upload(
        self,
        site: str,
        session: str,
        scans: Iterable[Scan | DepthScan],
        *,
        sensors: Sequence[Lidar | DepthCamera] = (Lidar(),),
        robot: str = "",
        time: datetime.datetime | None = None,
        placement: Placement | None = None,
    ) -> Session:
        """Sends the scans as one session and seals it. The same call resumes a broken upload."""
        if is_cloud(scans):
            raise invalid("scans", "must be Scans; a cloud with no poses goes to upload_survey")
        opened = self._open(site, session, map(encode_sensor, sensors), robot, time, placement)
        return send_all(self._connection, opened, scans)

    def upload_survey(
        self,
        site: str,
        session: str,
        cloud: Cloud,
        *,
        colours: ArrayLike | None = None,
        robot: str = "",
        time: datetime.datetime | None = None,
        placement: Placement | None = None,
    ) -> Session:
        """Likewise for one cloud of the whole place, which shows surfaces but not free space."""
        tiles = survey_tiles(cloud, colours)
        sensor = build("Sensor", name="survey", kind="SENSOR_KIND_SURVEY")
        opened = self._open(site, session, [sensor], robot, time, placement)
        return send_all(self._connection, opened, tiles)

    def open_session(
        self,
        site: str,
        session: str,
        *,
        sensors: Sequence[Lidar | DepthCamera] = (Lidar(),),
        robot: str = "",
        time: datetime.datetime | None = None,
        placement: Placement | None = None,
    ) -> SessionWriter:
        """For scans that come one by one. It resumes the session that the same arguments made."""
        opened = self._open(site, session, map(encode_sensor, sensors), robot, time, placement)
        return SessionWriter(self._connection, opened)

    def wait(self, site: str, *, timeout_s: float | None = None) -> None:
        """Returns once the history has taken in the sessions that were sealed before the call."""
        end_s = deadline_s(timeout_s)
        if job := self._connection.call("GetSite", site).upkeep_job:
            wait_for_job(self._connection, site, job, end_s)

    def changes(self, site: str, where: Filter | None = None, *, wait: bool = True) -> list[Entry]:
        """The site's history, oldest first. A ResultWarning says if entries may be missing."""
        if wait:
            try:
                self.wait(site)
            except JobError as error:
                warn([f"the history of {site!r} was not brought up to date: {error}"])
        return list_entries(self._connection, site, where)

    def watch(
        self,
        site: str,
        where: Filter | None = None,
        *,
        after_revision: int = 0,
        for_s: float | None = None,
    ) -> Generator[Entry, None, None]:
        """Gives the entries edited since that revision, then each as it is made or edited."""
        return watch_entries(self._connection, site, where, after_revision, deadline_s(for_s))

    def points(self, entry: Entry) -> ChangePoints:
        """The thinned surfaces of an entry of the history."""
        if not isinstance(entry, Entry):
            raise invalid("entry", "must be an Entry; a ChangeSet has its own changes' points")
        pieces = self._connection.read("StreamEntryPoints", entry.site, entries=[entry.id])
        return decode_points(pieces)

    def compare(
        self,
        site: str,
        before: str,
        after: str,
        *,
        detector: str | None = None,
        options: Options | None = None,
        timeout_s: float | None = None,
    ) -> ChangeSet:
        """Finds the changes between two sealed sessions."""
        names = {"before": checked_name(before, "before"), "after": checked_name(after, "after")}
        comparison = build("Comparison", **names, detector=detector, options=option_texts(options))
        job = run_job(self._connection, site, timeout_s, comparison=comparison)
        found = read_change_set(self._connection, site, job.change_set)
        warn(found.warnings)
        return found

    def map(
        self,
        site: str,
        kind: MapKind = "current",
        *,
        at: datetime.datetime | None = None,
        options: Options | None = None,
        update: bool = True,
        timeout_s: float | None = None,
    ) -> Map:
        """Brings a map up to date and fetches it. Without `update`, fetches the last one made."""
        number = from_word("MapKind", "past" if at and kind == "current" else kind, "kind")
        if update:
            fields = {"at": to_timestamp(at, "at"), "options": option_texts(options)}
            mapping = build("Mapping", kind=number, **fields)
            run_job(self._connection, site, timeout_s, mapping=mapping)
        elif at or options:
            raise invalid("update", "`at` and `options` need it, since they shape a new map")
        found = read_map(self._connection, site, number)
        warn(found.warnings)
        return found

    def occupancy_grid(
        self,
        site: str,
        *,
        at: datetime.datetime | None = None,
        options: Options | None = None,
        update: bool = True,
        timeout_s: float | None = None,
    ) -> OccupancyGrid:
        """The occupancy map as a 2D array."""
        return to_grid(
            self.map(site, "occupancy", at=at, options=options, update=update, timeout_s=timeout_s)
        )

    def _open(
        self,
        site: str,
        session: str,
        sensors: Iterable[Message],
        robot: str,
        time: datetime.datetime | None,
        placement: Placement | None,
    ) -> Message:
        fields = {
            "session": checked_name(session, "session"),
            "robot": robot and checked_name(robot, "robot"),
            "visit_time": to_timestamp(time, "time"),
            "sensors": list(sensors),
            "placement": placement and from_word("Placement", placement, "placement"),
        }
        self._connection.call("CreateSite", site)
        return self._connection.call("CreateSession", site, **fields)
