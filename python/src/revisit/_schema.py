"""The API's messages, built at import. Code from protoc would suit only some protobuf versions."""
import datetime
import functools
import importlib.resources
from typing import Any

from google.protobuf import (
    any_pb2,
    descriptor_pb2,
    descriptor_pool,
    duration_pb2,
    field_mask_pb2,
    message_factory,
    timestamp_pb2,
)

from ._errors import invalid

Message = Any  # Its class exists only at run time, so none leaves the package.

_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
_MAX_NAME_BYTES = 200
_FILES = descriptor_pb2.FileDescriptorSet.FromString(
    importlib.resources.files("revisit").joinpath("api.binpb").read_bytes()
).file
METHODS = {rpc.name: rpc for file in _FILES for service in file.service for rpc in service.method}


def _load_pool() -> Any:
    # A pool of our own, so that a program may also import stubs of another version of the API.
    pool: Any = descriptor_pool.DescriptorPool()
    for module in (any_pb2, duration_pb2, field_mask_pb2, timestamp_pb2):
        pool.AddSerializedFile(module.DESCRIPTOR.serialized_pb)
    for file in _FILES:  # protoc puts each after those that it imports.
        pool.AddSerializedFile(file.SerializeToString())
    return pool


_POOL = _load_pool()
# Protobuf 4.22 brought the function, and 6 took away the method.
_class_of = getattr(message_factory, "GetMessageClass", None) or getattr(
    message_factory.MessageFactory(_POOL), "GetPrototype"
)


@functools.cache
def message_class(name: str) -> Any:
    return _class_of(_POOL.FindMessageTypeByName(f"revisit.v1.{name}"))


def build(name: str, /, **fields: Any) -> Message:
    """A field that is None is left out, and a dict stands for a message."""
    message = message_class(name)()
    for field, value in fields.items():  # One by one, since protobuf's errors name no field.
        try:
            if value is not None:
                message.MergeFrom(message_class(name)(**{field: value}))
        except (TypeError, ValueError) as error:
            raise invalid(field, str(error)) from None
    return message


def _words(enum: str) -> dict[int, str]:
    unspecified, *values = _POOL.FindEnumTypeByName(f"revisit.v1.{enum}").values
    prefix = unspecified.name.removesuffix("UNSPECIFIED")
    return {value.number: value.name.removeprefix(prefix).lower() for value in values}


def to_word(enum: str, number: int) -> str:
    """CHANGE_KIND_ADDED is "added". A value that only a newer server knows is "unknown"."""
    return _words(enum).get(number, "unknown")


def from_word(enum: str, word: str, field: str) -> int:
    numbers = {known: number for number, known in _words(enum).items()}
    if word not in numbers:
        raise invalid(field, f"must be one of {', '.join(numbers)}, not {word!r}")
    return numbers[word]


def to_timestamp(time: datetime.datetime | None, field: str) -> dict[str, int] | None:
    if time is None:
        return None
    if not isinstance(time, datetime.datetime) or time.utcoffset() is None:
        raise invalid(field, "must be a datetime with a time zone")
    since = time - _EPOCH
    return {"seconds": since.days * 86_400 + since.seconds, "nanos": since.microseconds * 1000}


def from_timestamp(stamp: Message) -> datetime.datetime:
    return _EPOCH + datetime.timedelta(seconds=stamp.seconds, microseconds=stamp.nanos // 1000)


def checked_name(name: str, field: str) -> str:
    try:
        if isinstance(name, str) and 0 < len(name.encode()) <= _MAX_NAME_BYTES:
            return name
    except UnicodeEncodeError:
        pass
    raise invalid(field, f"must be UTF-8 text of 1 to {_MAX_NAME_BYTES} bytes")
