"""20 robots on 4 sites, with bad sessions, rude callers, retention, backups and kills."""
import argparse
import contextlib
import os
import pathlib
import sys
import tempfile

from soak import Plan, Soak, Usage

DAY_S = 60


def print_day(day: int, usage: Usage) -> None:
    figures = f"{usage.memory_mib:.0f} MiB of memory, {usage.open_files} open files"
    print(f"day {day + 1}: {figures}, {usage.disk_mib:.0f} MiB on disk", flush=True)


def judge(soak: Soak) -> bool:
    histories = soak.histories()
    equal = sum(bool(calm) and calm == troubled for calm, troubled in histories)
    growth = soak.growth()
    print(f"{soak.kills} kills, {soak.bad_sessions} bad sessions")
    print(f"{sum(len(calm) for calm, _ in histories)} entries")
    print(f"the latest backup restores {soak.restore_latest_backup()}")
    # A visit's surface, imprint and notes stay for good, so the disk cannot be quite level.
    figures = [
        ("histories that differ from the undisturbed ones", len(histories) - equal, 0),
        ("growth of memory in the last quarter, MiB", growth.memory_mib, 64),
        ("growth of open files", growth.open_files, 32),
        ("growth of the disk, as a share of uploads", growth.disk_mib / growth.uploaded_mib, 0.15),
    ]
    for name, measured, most in figures:
        print(f"{name}: {measured:.3g} (at most {most}){'' if measured <= most else ' MISSED'}")
    return all(measured <= most for _, measured, most in figures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=os.environ.get("SOAK_MINUTES", "20"))
    parser.add_argument("--seed", type=int, default=os.environ.get("SOAK_SEED", "1"))
    arguments = parser.parse_args()
    if arguments.minutes < 4:
        parser.error("the soak needs 4 minutes or more")
    plan = Plan(days=arguments.minutes * 60 // DAY_S, day_s=DAY_S, seed=arguments.seed)
    with tempfile.TemporaryDirectory() as folder:
        with contextlib.closing(Soak(pathlib.Path(folder), plan)) as soak:
            soak.run(print_day)
            return 0 if judge(soak) else 1


if __name__ == "__main__":
    sys.exit(main())
