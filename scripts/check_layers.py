#!/usr/bin/python3
"""Fails if a file includes a header of a library that its own library does not link.

The linker cannot see that for a header with no source. usage: check_layers.py BUILD_DIR
"""

import re
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = re.compile(r'#include "([^"]+)"')


def read_layers(table: Path) -> tuple[dict[Path, str], dict[str, set[str]]]:
    """Each folder's library, and all that each library reaches. Lower ones come first."""
    library_of: dict[Path, str] = {}
    reach: dict[str, set[str]] = {}
    for line in table.read_text().splitlines():
        name, folders, links = line.split("\t")
        library_of.update({Path(folder).resolve(): name for folder in folders.split(";")})
        reach[name] = {name}.union(*(reach[link] for link in links.split(";") if link))
    return library_of, reach


def find_faults(library_of: dict[Path, str], reach: dict[str, set[str]]) -> Iterator[str]:
    for folder, library in library_of.items():
        for path in sorted([*folder.glob("*.h"), *folder.glob("*.cc")]):
            for header in INCLUDE.findall(path.read_text()):
                if not (ROOT / header).exists():
                    continue  # Generated, or a library's.
                owner = library_of.get((ROOT / header).parent, "no library")
                if owner not in reach[library]:
                    yield (
                        f"{path.relative_to(ROOT)}: {header} belongs to {owner}, "
                        f"which {library} does not link"
                    )


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(*read_layers(Path(sys.argv[1]) / "layers.txt"))) or None)
