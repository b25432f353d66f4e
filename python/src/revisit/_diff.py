"""Compares two visits with no server, through the installed command."""
import os
import pathlib
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from typing import Any

from ._arrays import Cloud, is_cloud
from ._changes import ChangeSet
from ._channel import Path
from ._diff_files import read_result, write_cloud, write_scans
from ._errors import CommandError, InvalidInputError, invalid, warn
from ._jobs import Options, option_texts
from ._scans import Scan

_BAD_INPUT_STATUS = 2
_WARNING = "warning: "


def diff(
    before: Path | Cloud | Iterable[Scan],
    after: Path | Cloud | Iterable[Scan],
    *,
    detector: str | None = None,
    options: Options | None = None,
    flags: Sequence[str] = (),
    out: Path | None = None,
    command: Path = "revisit",
) -> ChangeSet:
    """Finds what changed, in the frame of `before`.

    Each visit is a recording's path, one cloud of the whole place, or a lidar's Scans. `flags` are
    further words for `revisit diff`. With `out`, its report and other files are kept there.
    """
    if isinstance(flags, str):
        raise invalid("flags", "must be a list of words")
    with tempfile.TemporaryDirectory(prefix="revisit-") as scratch:
        result = pathlib.Path(out or pathlib.Path(scratch, "result")).absolute()
        words = [os.fspath(command), "diff"]
        words += _recording(before, pathlib.Path(scratch, "before"))
        words += _recording(after, pathlib.Path(scratch, "after"))
        words += [f"--out={result}", *([f"--detector={detector}"] if detector else [])]
        words += [f"--set={name}={text}" for name, text in option_texts(options).items()]
        notes = _run([*words, *flags])
        found = read_result(result)
    # Doubts about a recording are printed, but are not in the result's files.
    printed = [line.removeprefix(_WARNING) for line in notes if line.startswith(_WARNING)]
    found.warnings.extend(doubt for doubt in printed if doubt not in found.warnings)
    warn(found.warnings)
    return found


def _recording(visit: Any, place: pathlib.Path) -> list[str]:
    """The words that name it. An absolute path cannot be taken for a flag."""
    if isinstance(visit, (str, os.PathLike)):
        if not os.fspath(visit):
            raise invalid(place.name, "the path is empty")
        return [str(pathlib.Path(visit).absolute())]
    if is_cloud(visit):
        write_cloud(place.with_suffix(".ply"), visit, None, place.name)
        return [str(place.with_suffix(".ply"))]
    if not isinstance(visit, Iterable):
        raise invalid(place.name, f"must be a path, a cloud or Scans, not {type(visit).__name__}")
    write_scans(place, visit, place.name)
    return [str(place), f"--{place.name}-points-frame=sensor"]


def _run(words: list[str]) -> list[str]:
    """Returns the lines of the command's stderr."""
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        advice = "install revisit, or give its path as `command`"
        raise CommandError(f"cannot run {words[0]}: {error.strerror}; {advice}") from None
    notes = done.stderr.decode(errors="replace").strip()
    if done.returncode == 0:
        return notes.splitlines()
    # The cause comes after the notes on what was read.
    cause = f"\n{notes}".rpartition("\nrevisit: ")[2].strip()
    if done.returncode == _BAD_INPUT_STATUS:
        raise InvalidInputError(cause, code="INVALID_ARGUMENT")
    raise CommandError(f"{words[0]} ended with status {done.returncode}: {cause}")
