"""The client of revisit, which tells a robot fleet what changed in a place."""
import pkgutil

from ._arrays import Cloud
from ._changes import Change, ChangePoints, ChangeSet, Entry
from ._channel import Tls
from ._client import Client
from ._diff import diff
from ._errors import (
    AccessError,
    CommandError,
    ConflictError,
    Error,
    InvalidInputError,
    JobError,
    LimitError,
    NotFoundError,
    ResultWarning,
    TimedOutError,
    UnavailableError,
)
from ._history import Filter
from ._maps import Map, OccupancyGrid
from ._scans import DepthScan, Scan
from ._sensors import DepthCamera, Lidar
from ._session_writer import Session, SessionWriter

# Stubs that protoc makes are named revisit.v1. Without this, the package would hide them.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "AccessError",
    "Change",
    "ChangePoints",
    "ChangeSet",
    "Client",
    "Cloud",
    "CommandError",
    "ConflictError",
    "DepthCamera",
    "DepthScan",
    "Entry",
    "Error",
    "Filter",
    "InvalidInputError",
    "JobError",
    "Lidar",
    "LimitError",
    "Map",
    "NotFoundError",
    "OccupancyGrid",
    "ResultWarning",
    "Scan",
    "Session",
    "SessionWriter",
    "TimedOutError",
    "Tls",
    "UnavailableError",
    "diff",
]
