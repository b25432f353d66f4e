"""Starts the server's jobs and waits for them."""
import contextlib
import math
import time
import uuid
from collections.abc import Mapping
from typing import Any

from ._connection import Connection
from ._errors import JobError, TimedOutError
from ._failures import code_name
from ._schema import Message, to_word

Options = Mapping[str, str | float | bool]


def option_texts(options: Options | None) -> dict[str, str]:
    return {
        name: str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in (options or {}).items()
    }


def deadline_s(timeout_s: float | None) -> float:
    return math.inf if timeout_s is None else time.monotonic() + timeout_s


def wait_for_job(connection: Connection, site: str, job_id: str, end_s: float) -> Message:
    """Returns the job once it has succeeded. The time is checked as often as the server speaks."""
    updates = connection.follow("WatchJob", site, lambda: {"job": job_id})
    with contextlib.closing(updates):
        while True:
            job = next(updates)
            state = to_word("JobState", job.state)
            if state == "succeeded":
                return job
            if state == "failed":
                message = f"job {job_id} failed: {job.error.message}"
                raise JobError(message, code=code_name(job.error.code))
            if state == "cancelled":
                raise JobError(f"job {job_id} was cancelled", code="CANCELLED")
            if time.monotonic() >= end_s:
                raise TimedOutError(f"job {job_id} is still {state}", code="DEADLINE_EXCEEDED")


def run_job(connection: Connection, site: str, timeout_s: float | None, **work: Any) -> Message:
    end_s = deadline_s(timeout_s)
    job = connection.call("StartJob", site, request_id=uuid.uuid4().hex, **work)
    return wait_for_job(connection, site, job.id, end_s)
