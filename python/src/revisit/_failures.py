"""Turns gRPC's failures into the package's errors."""
from typing import Any

import grpc

from . import _errors
from ._schema import message_class

_CLASSES = {
    "INVALID_ARGUMENT": _errors.InvalidInputError,
    "NOT_FOUND": _errors.NotFoundError,
    "ALREADY_EXISTS": _errors.ConflictError,
    "FAILED_PRECONDITION": _errors.ConflictError,
    "UNAUTHENTICATED": _errors.AccessError,
    "PERMISSION_DENIED": _errors.AccessError,
    "RESOURCE_EXHAUSTED": _errors.LimitError,
    "DEADLINE_EXCEEDED": _errors.TimedOutError,
    "UNAVAILABLE": _errors.UnavailableError,
    # A server that stops cancels its calls, and a proxy ends a dead server's with no status.
    "CANCELLED": _errors.UnavailableError,
    "UNKNOWN": _errors.UnavailableError,
}


def code_name(number: int) -> str:
    return next((str(code.name) for code in grpc.StatusCode if code.value[0] == number), "UNKNOWN")


def from_rpc(failure: Any, server: str) -> _errors.Error:
    info = message_class("ErrorInfo")()
    for key, value in failure.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            for detail in message_class("ErrorStatus").FromString(value).details:
                if detail.type_url.endswith("/google.rpc.ErrorInfo"):
                    info.ParseFromString(detail.value)
    code, message = failure.code().name, failure.details()
    kind = _CLASSES.get(code, _errors.Error)
    if kind is _errors.UnavailableError:
        message = f"the server at {server} is unavailable: {message}"
    elif kind is _errors.TimedOutError:
        message = f"the server at {server} did not finish a call within call_timeout_s"
    field, limit = (info.metadata.get(key, "") for key in ("field", "limit"))
    return kind(message, code=code, reason=info.reason, field=field, limit=limit)


def passes_with_time(error: _errors.Error) -> bool:
    is_asked_to_slow_down = error.limit in ("token_calls_per_second", "token_open_calls")
    return is_asked_to_slow_down or isinstance(error, _errors.UnavailableError)


def add_tls_hint(error: _errors.Error, server: str, has_tls: bool) -> None:
    """gRPC says little about a connection that one side began with TLS and the other without."""
    text = str(error)
    is_explained = server.startswith("unix:") or any(word in text for word in ("refused", "DNS"))
    if isinstance(error, _errors.UnavailableError) and not is_explained:
        more = ", with a certificate for this name from a trusted signer? does it want the client's"
        error.args = (f"{text} (does it serve TLS{more if has_tls else ''}?)",)
