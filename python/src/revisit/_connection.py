"""The channel under a Client, with its deadlines and retries, which are those of the C++ SDK."""
import contextlib
import dataclasses
import itertools
import random
import time
import urllib.parse
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any

import grpc

from . import _failures
from ._channel import Tls, open_channel
from ._errors import Error, TimedOutError, UnavailableError, invalid
from ._schema import METHODS, Message, build, checked_name, message_class

_FIRST_PAUSE_S = 0.1
_LONGEST_PAUSE_S = 3.0
_SLOWEST_LINK_BYTES_PER_S = 16_000
_PAGE_SIZE = 1000

_jitter = random.SystemRandom()  # Leaves the sequence of a seeded program alone.


@dataclasses.dataclass(frozen=True)
class Patience:
    retry_for_s: float
    first_contact_for_s: float
    call_timeout_s: float


class Connection:
    """Every method that it is asked to call must be safe to repeat."""

    def __init__(self, server: str, token: str, tls: Tls | None, patience: Patience) -> None:
        if not all(" " < letter <= "~" for letter in token):
            raise invalid("token", "has a space or another character that no token has")
        self._server, self._has_tls, self._patience = server, tls is not None, patience
        self._authorization = [("authorization", f"Bearer {token}")] if token else []
        self._channel = open_channel(server, tls)
        self._has_answered = self._is_closed = False

    def close(self) -> None:
        self._is_closed = True
        self._channel.close()

    def call(self, method: str, site: str, **fields: Any) -> Message:
        request = self._request(method, site, fields)
        return self._retry(method, site, lambda send: send(request))

    def pages(self, method: str, site: str, **fields: Any) -> list[Message]:
        pages = [self.call(method, site, page_size=_PAGE_SIZE, **fields)]
        while token := pages[-1].next_page_token:
            pages.append(self.call(method, site, page_size=_PAGE_SIZE, page_token=token, **fields))
        return pages

    def read(self, method: str, site: str, **fields: Any) -> list[Message]:
        """A whole stream. One that breaks is read again from its start."""
        request = self._request(method, site, fields)
        return list(self._retry(method, site, lambda send: list(send(request))))

    def write(self, method: str, site: str, pieces: Sequence[Message]) -> Message:
        extra_s = sum(piece.ByteSize() for piece in pieces) / _SLOWEST_LINK_BYTES_PER_S
        return self._retry(method, site, lambda send: send(iter(pieces)), extra_s)

    def follow(
        self, method: str, site: str, fields: Callable[[], dict[str, Any]]
    ) -> Generator[Message, None, None]:
        """A stream without end. Whenever it is cut, it is opened anew with the latest fields."""

        def begin(send: Any) -> tuple[Any, list[Message]]:
            stream = send(self._request(method, site, fields()))
            return stream, list(itertools.islice(stream, 1))

        while True:
            stream, first = self._retry(method, site, begin)
            try:
                yield from itertools.chain(first, stream)
            except grpc.RpcError as failure:
                error = _failures.from_rpc(failure, self._server)
                if not isinstance(error, (UnavailableError, TimedOutError)):
                    raise error from None
            finally:
                stream.cancel()
            time.sleep(_FIRST_PAUSE_S)

    @staticmethod
    def _request(method: str, site: str, fields: dict[str, Any]) -> Message:
        return build(f"{method}Request", site=checked_name(site, "site"), **fields)

    def _sender(self, method: str, site: str, timeout_s: float) -> Callable[[Any], Any]:
        if self._is_closed:
            raise Error("the client is closed")
        rpc = METHODS[method]
        sides = (rpc.client_streaming, rpc.server_streaming)
        stub = getattr(self._channel, "_".join("stream" if many else "unary" for many in sides))(
            f"/revisit.v1.Revisit/{method}",
            request_serializer=lambda request: request.SerializeToString(),
            response_deserializer=message_class(rpc.output_type.rpartition(".")[2]).FromString,
        )
        metadata = [("revisit-site", urllib.parse.quote(site, safe="")), *self._authorization]
        return lambda request: stub(request, timeout=timeout_s, metadata=metadata)

    def _retry(
        self, method: str, site: str, attempt: Callable[[Any], Any], extra_s: float = 0
    ) -> Any:
        pauses = None
        while True:
            try:
                reply = attempt(self._sender(method, site, self._patience.call_timeout_s + extra_s))
                self._has_answered = True
                return reply
            except grpc.RpcError as failure:
                error = _failures.from_rpc(failure, self._server)
            self._has_answered |= bool(error.reason)
            pauses = pauses or self._pauses_s()
            if not _failures.passes_with_time(error) or (pause_s := next(pauses, None)) is None:
                if not self._has_answered:
                    _failures.add_tls_hint(error, self._server, self._has_tls)
                raise error
            self._pause(pause_s)

    def _pauses_s(self) -> Iterator[float]:
        patience_s = self._patience.retry_for_s
        if not self._has_answered:
            patience_s = min(patience_s, self._patience.first_contact_for_s)
        end_s, pause_s = time.monotonic() + patience_s, _FIRST_PAUSE_S
        while (left_s := end_s - time.monotonic()) > 0:
            # With jitter, so that a fleet does not return to a restarted server in step.
            yield min(left_s, _jitter.uniform(pause_s / 2, pause_s))
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)

    def _pause(self, pause_s: float) -> None:
        wake_s = time.monotonic() + pause_s
        # A channel gets on with connecting only while some call waits on it.
        with contextlib.suppress(grpc.RpcError, ValueError):  # The latter if it has been closed.
            check = self._channel.unary_unary("/grpc.health.v1.Health/Check")
            check(b"", timeout=pause_s, wait_for_ready=True)
        time.sleep(max(0, wake_s - time.monotonic()))
