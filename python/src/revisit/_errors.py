"""What the package raises, and how it warns."""
import os
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """Any failure. The attributes are as in docs/api.md, and empty where they are not known."""

    def __init__(
        self, message: str, *, code: str = "", reason: str = "", field: str = "", limit: str = ""
    ) -> None:
        super().__init__(message)
        self.code = code  # gRPC's, such as "NOT_FOUND".
        self.reason = reason  # The server's, such as "NO_SUCH_RESOURCE".
        self.field = field  # The argument or the request's field that is at fault.
        self.limit = limit  # The name of the server's limit that was reached.


class InvalidInputError(Error, ValueError):
    """An argument, a scan or a recording cannot be used."""


class NotFoundError(Error):
    """There is no such site, session, entry or map."""


class ConflictError(Error):
    """A name is in use for something else, or a session is in the wrong state."""


class AccessError(Error):
    """The token is missing or unknown, or does not allow the call."""


class LimitError(Error):
    """The call is past one of the server's limits, or the server is out of room."""


class UnavailableError(Error):
    """The server did not take the call for as long as it was tried."""


class TimedOutError(Error):
    """A call or a wait ran out of time. The work may still go on at the server."""


class JobError(Error):
    """A job failed or was cancelled."""


class CommandError(Error):
    """The `revisit` command is missing, or failed for a cause other than its input."""


class ResultWarning(UserWarning):
    """A reason to doubt a result, such as a history that lags behind its sessions."""


def invalid(field: str, fault: str) -> InvalidInputError:
    return InvalidInputError(f"{field}: {fault}", code="INVALID_ARGUMENT", field=field)


def warn(doubts: Iterable[str]) -> None:
    """Warns of each, at the line outside this package that led here."""
    level, frame = 1, sys._getframe()
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for doubt in doubts:
        warnings.warn(doubt, ResultWarning, stacklevel=level)
