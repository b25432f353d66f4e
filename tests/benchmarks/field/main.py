"""Scores `revisit diff` on a folder of real pairs with known changes. See docs/field.md."""
import argparse
import collections
import dataclasses
import pathlib
import sys
import tempfile

from cases import BadCase, Case, read_cases
from reports import Refused, run_diff
from scoring import judge

REVISIT = pathlib.Path(__file__).resolve().parents[3] / "build/bin/revisit"
MAX_FAULTS_SHOWN = 6


@dataclasses.dataclass
class Tally:
    pairs: int = 0
    right: int = 0
    refused: int = 0
    changes: int = 0
    found: int = 0
    false_alarms: int = 0
    sharing: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*map(sum, zip(dataclasses.astuple(self), dataclasses.astuple(other))))

    def __str__(self) -> str:
        text = (
            f"right {self.right}/{self.pairs}, refused {self.refused}, "
            f"found {self.found}/{self.changes}, false alarms {self.false_alarms}"
        )
        if not self.changes:
            return text
        return f"{text}, F1 {2 * self.found / (self.found + self.changes + self.false_alarms):.2f}"


def score(revisit: pathlib.Path, case: Case, out: pathlib.Path) -> tuple[Tally, list[str]]:
    """The case's tally, and its faults in words."""
    tally = Tally(pairs=1, changes=len(case.changes))
    try:
        verdict = judge(case, run_diff(revisit, case, out))
    except Refused as reason:
        tally.refused = 1
        return tally, [str(reason)]
    missed = [change for change, by in zip(case.changes, verdict.finders) if by is None]
    faults = [f"missed {change.what}" for change in missed]
    faults += [f"false #{change_id}" for change_id in verdict.false_ids]
    tally.right = int(not faults)
    tally.found = tally.changes - len(missed)
    tally.false_alarms = len(verdict.false_ids)
    tally.sharing = verdict.sharing()
    return tally, faults


def print_groups(groups: dict[str, Tally]) -> None:
    print()
    for name, tally in sorted(groups.items()):
        print(f"{name:<27} {tally}")
    print(f"{'all':<27} {sum(groups.values(), Tally())}")
    if (tables := groups.get("tabletop")) and tables.found:
        share = f"{tables.sharing} of {tables.found} ({tables.sharing / tables.found:.0%})"
        print(f"\ntabletop objects found that share a report with another: {share}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench field", description=__doc__)
    parser.add_argument("folders", metavar="DIR", type=pathlib.Path, nargs="+", help="the cases")
    parser.add_argument("--revisit", type=pathlib.Path, default=REVISIT, help="the program")
    parser.add_argument("--keep", type=pathlib.Path, help="a folder to keep each case's result in")
    arguments = parser.parse_args()
    if not arguments.revisit.is_file():
        parser.error(f"there is no program {arguments.revisit}")
    try:
        cases = [case for folder in arguments.folders for case in read_cases(folder)]
    except BadCase as error:
        parser.error(str(error))

    groups: dict[str, Tally] = collections.defaultdict(Tally)
    for case in cases:
        with tempfile.TemporaryDirectory() as scratch:
            out = (arguments.keep or pathlib.Path(scratch)) / case.name
            tally, faults = score(arguments.revisit.resolve(), case, out)
        groups[case.group] += tally
        if len(faults) > MAX_FAULTS_SHOWN:
            faults[MAX_FAULTS_SHOWN:] = [f"{len(faults) - MAX_FAULTS_SHOWN} more"]
        print(f"{case.name:<27} {tally}" + (f": {'; '.join(faults)}" if faults else ""), flush=True)
    print_groups(groups)
    return 0


if __name__ == "__main__":
    sys.exit(main())
