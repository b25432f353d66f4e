"""Judges a case's reports against its truth, by the rules in docs/field.md."""
import dataclasses

import numpy as np
from scipy.spatial import KDTree

from cases import Case, Mask, Points, TrueChange
from reports import Report

POINT_REACH_M = 0.02
MIN_SHARE_COVERED = 0.25  # Of a true change's points.
BOX_MARGIN_M = 0.25
MIN_SHARE_EXPLAINED = 0.3  # Of a report's points.
MIN_SPREAD_POINTS = 20
MIN_SPREAD_SHARE = 1 / 3  # Of a box's diagonal.


@dataclasses.dataclass(frozen=True)
class Verdict:
    finders: list[Report | None]  # For each true change, the report that found it.
    false_ids: list[int]

    def sharing(self) -> int:
        """How many true changes were found by the same report as another."""
        keys = [(report.kind, report.id) for report in self.finders if report]
        return sum(keys.count(key) > 1 for key in keys)


def within_reach(points_m: Points, others_m: Points) -> Mask:
    distances_m, _ = KDTree(others_m).query(points_m, distance_upper_bound=POINT_REACH_M)
    return distances_m < POINT_REACH_M


def finder_by_points(change: TrueChange, reports: list[Report]) -> Report | None:
    """Several reports may cover a change together. The one that covers most is its finder."""
    candidates = [report for report in reports if report.kind == change.kind]
    covered = np.array([within_reach(change.points_m, one.points_m) for one in candidates])
    if not candidates or covered.any(axis=0).mean() < MIN_SHARE_COVERED:
        return None
    return candidates[covered.sum(axis=1).argmax()]


def is_explained_by_points(report: Report, case: Case) -> bool:
    explained = np.zeros(len(report.points_m), bool)
    for change in case.changes:
        explained |= within_reach(report.points_m, change.points_m)
    for box in case.ignored:
        explained |= box.holds(report.points_m)
    return bool(explained.mean() >= MIN_SHARE_EXPLAINED)


def fits_box(report: Report, change: TrueChange) -> bool:
    if report.kind != change.kind:
        return False
    held_m = report.points_m[change.box.holds(report.points_m, BOX_MARGIN_M)]
    if len(held_m) / len(report.points_m) >= MIN_SHARE_EXPLAINED:
        return True
    # A report that takes in several things has only a small share in each one's box.
    if len(held_m) < MIN_SPREAD_POINTS:
        return False
    spread_m = np.linalg.norm(held_m.max(axis=0) - held_m.min(axis=0))
    return bool(spread_m > MIN_SPREAD_SHARE * change.box.diagonal_m())


def finder_by_box(change: TrueChange, reports: list[Report]) -> Report | None:
    return next((report for report in reports if fits_box(report, change)), None)


def is_explained_by_boxes(report: Report, case: Case) -> bool:
    return any(fits_box(report, change) for change in case.changes) or any(
        box.holds(report.points_m, BOX_MARGIN_M).mean() >= MIN_SHARE_EXPLAINED
        for box in case.ignored
    )


def judge(case: Case, reports: list[Report]) -> Verdict:
    finder = finder_by_points if case.by_points else finder_by_box
    is_explained = is_explained_by_points if case.by_points else is_explained_by_boxes
    return Verdict(
        finders=[finder(change, reports) for change in case.changes],
        false_ids=sorted({report.id for report in reports if not is_explained(report, case)}),
    )
