"""Opens the gRPC channel, with or without TLS."""
import dataclasses
import os
import pathlib
from typing import Any

import grpc

from ._errors import invalid

Path = str | os.PathLike[str]

_OPTIONS = [
    ("grpc.enable_http_proxy", 0),  # It would be used even for loopback.
    ("grpc.enable_retries", 0),  # We retry, so gRPC need keep no copies.
    ("grpc.use_local_subchannel_pool", 1),
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 3000),
]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Tls:
    """Files in PEM form. With no `ca_file`, gRPC's default signers are trusted."""

    ca_file: Path | None = None
    certificate_file: Path | None = None  # The client's own, for a server that asks for one.
    key_file: Path | None = None


def tls_from_environment() -> Tls | None:
    ca, certificate, key = (os.environ.get(f"REVISIT_TLS_{end}") for end in ("CA", "CERT", "KEY"))
    is_asked_for = os.environ.get("REVISIT_TLS", "").lower() not in ("", "0", "false", "no", "off")
    if not (is_asked_for or ca or certificate or key):
        return None
    return Tls(ca_file=ca, certificate_file=certificate, key_file=key)


def _read_pem(path: Path | None, label: str, field: str) -> bytes | None:
    if not path:
        return None
    try:
        pem = pathlib.Path(path).read_bytes()
    except OSError as error:
        raise invalid(field, f"cannot read {path}: {error.strerror}") from None
    if f"{label}-----".encode() not in pem:
        raise invalid(field, f"{path} holds no {label} in PEM form")
    return pem


def open_channel(server: str, tls: Tls | None) -> Any:
    if tls is None:
        return grpc.insecure_channel(server, _OPTIONS)
    if not isinstance(tls, Tls):
        raise invalid("tls", "must be a revisit.Tls")
    if bool(tls.certificate_file) != bool(tls.key_file):
        raise invalid("tls", "a client's certificate and its key go together")
    credentials = grpc.ssl_channel_credentials(
        _read_pem(tls.ca_file, "CERTIFICATE", "tls.ca_file"),
        _read_pem(tls.key_file, "PRIVATE KEY", "tls.key_file"),
        _read_pem(tls.certificate_file, "CERTIFICATE", "tls.certificate_file"),
    )
    return grpc.secure_channel(server, credentials, _OPTIONS)
