"""What a report holds, for one result and for a sweep."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .. import plot
from ..plot.deltas import exact_estimators
from ..plot.labels import ORDERS
from ..program import TorsampError
from ..result import Measured, Result
from ..sources import varied_keys
from ..table import Table
from . import verdict
from .numbers import ROWS, UNKNOWN, duration, number, with_error

TITLES = {"profiles": "Distribution", "sphere": "Whole sphere", "derivative": "Derivative",
          "balance": "Torque balance", "error-time": "Error against time",
          "error-bins": "Error against bin size", "error-map": "Error by time and bin size",
          "error-sphere": "Error on the sphere", "snapshot": "Snapshot",
          "order": "Order parameters", "trace": "Equilibration", "progress": "Error so far",
          "joint": "Position and orientation", "layers": "Layers",
          "error-joint": "Error of the joint density"}
FILES = ["summary.csv", "plan.csv",
         *(f"{name}.{kind}" for name in TITLES for kind in ("pdf", "png", "csv"))]

Grid = list[list[str]]  # a header, then rows


@dataclass
class Report:
    title: str
    points: Sequence[Result]
    findings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    plots: dict[str, plot.Plot] = field(default_factory=dict)  # by file name
    tables: dict[str, Table] = field(default_factory=dict)  # likewise
    grids: dict[str, tuple[str, Grid]] = field(default_factory=dict)  # the tables, for people

    def draw(self, name: str, figure: Callable[[], plot.Plot],
             excuse: type[Exception] = plot.NothingToDraw) -> None:
        """If the figure raises NothingToDraw or `excuse`, a note takes its place."""
        try:
            self.plots[name] = figure()
        except (plot.NothingToDraw, excuse) as reason:
            self.notes.append(f"there is no figure “{TITLES[name]}”: {reason}")


def _summary_table(result: Result) -> Table:
    summary = result.summary()
    value, se = np.array(list(summary.values())).T
    return Table(name=np.array(list(summary)), value=value, se=se)


def _entry(summary: dict[str, Measured], name: str) -> str:
    if name not in summary:
        return ""
    is_test = name in ("rhat", "drift")  # which has no error bar, and needs none
    value = summary[name].value
    return f"{value:.2f}" if is_test and math.isfinite(value) else with_error(summary[name])


def _summary_grid(result: Result) -> Grid:
    summary = result.summary()
    rows = [[f"{ROWS[name]}, {name}" if name in ROWS else name, _entry(summary, name),
             _entry(summary, name + "_torque")]
            for name in summary if not name.endswith("_torque")]
    grid = [["", "value", "from torques"], *rows]
    return [row[:2] for row in grid] if result.description.torques == "none" else grid


def _plan_grid(result: Result) -> Grid:
    plan = result.plan()
    exact = exact_estimators(plan, "a")
    return [["", "a in Δ = a/t", "gain", "best bins"], *(
        [name, "exact", UNKNOWN, ""] if name in exact else
        [name, with_error(Measured(a, se)), number(gain, 2) if a > 2 * se else UNKNOWN,
         "" if math.isnan(bins) else f"{bins:,.0f}"]
        for name, a, se, gain, bins
        in zip(*(plan[column] for column in ("estimator", "a", "a_se", "gain", "best_bins"))))]


def _of_one(result: Result, bins: int | None) -> Report:
    description = result.description
    report = Report(", ".join(source.name for source in result.sources[:3])
                    + ", …" * (len(result.sources) > 3), [result])
    if description.layers:
        report.draw("joint", lambda: plot.joint(result))
        report.draw("layers", lambda: plot.layer_profiles(result))
        report.draw("error-joint", lambda: plot.error_joint(result), TorsampError)
    report.draw("profiles", lambda: plot.profiles(result, bins=bins))
    if description.degree:
        report.draw("sphere", lambda: plot.sphere(result))
    report.draw("error-time", lambda: plot.error_time(result))
    report.draw("error-bins", lambda: plot.error_bins(result))
    report.draw("error-map", lambda: plot.error_map(result))
    report.draw("derivative", lambda: plot.derivative(result))
    report.draw("balance", lambda: plot.balance(result))
    if description.degree:  # a reference may serve for θ alone
        report.draw("error-sphere", lambda: plot.error_time(result, sphere=True), TorsampError)
    report.draw("snapshot", lambda: plot.snapshot(result))
    report.draw("trace", lambda: plot.trace(result))
    report.findings = verdict.findings(result)
    report.tables = {"summary": _summary_table(result), "plan": result.plan()}
    report.grids = {"summary": ("Summary", _summary_grid(result)),
                    "plan": ("Estimators", _plan_grid(result))}
    report.warnings, report.notes = list(result.warnings), result.notes + report.notes
    return report


def _points_grid(points: Sequence[Result]) -> Grid:
    summaries = [point.summary() for point in points]
    names = [name for name in ("energy", "pressure", "density", *ORDERS, "implied_temperature",
                               "rhat")
             if any(math.isfinite(s[name].value) and s[name].value != 0
                    for s in summaries if name in s)]
    return [["", "replicas", "time in all", *(ROWS.get(name, name) for name in names)], *(
        [point.label, f"{point.replicas:,}", duration(point.time, point.description),
         *(_entry(summary, name) for name in names)]
        for point, summary in zip(points, summaries))]


def _by_point(remarks: dict[str, list[str]]) -> list[str]:
    """Each remark once, behind the labels of the points that it concerns."""
    concerned: dict[str, list[str]] = {}
    for label, lines in remarks.items():
        for line in lines:
            concerned.setdefault(line, []).append(label)
    return [f"{'every point' if len(labels) == len(remarks) else '; '.join(labels)}: {line}"
            for line, labels in concerned.items()]


def _of_sweep(points: Sequence[Result], keys: list[str], bins: int | None) -> Report:
    report = Report("Sweep of " + (verdict.listed(keys) if len(keys) <= 3 else "several keys"),
                    points)
    report.draw("profiles", lambda: plot.sweep_profiles(points, bins=bins))
    report.draw("order", lambda: plot.sweep_order(points))
    report.draw("error-time", lambda: plot.sweep_error(points))
    report.findings = [f"The {len(points)} points differ in {verdict.listed(keys)}, so they are "
                       "overlaid. A report on one point alone has all of its figures.",
                       *verdict.symmetry(points[0])]
    report.findings += _by_point({point.label: verdict.shortfall(point) for point in points})
    report.tables = {"summary": Table.stack(
        "point", ((point.label, _summary_table(point)) for point in points))}
    report.grids = {"summary": ("Summary", _points_grid(points))}
    report.warnings = _by_point({point.label: point.warnings for point in points})
    report.notes += _by_point({point.label: point.notes for point in points})
    return report


def gather(points: Sequence[Result], bins: int | None) -> Report:
    sampled = [point for point in points if point.progress.sampled]
    if not sampled:
        points[0].summary()  # which fails, and says why there are no samples
    report = (_of_sweep(sampled, varied_keys(sampled), bins) if len(sampled) > 1
              else _of_one(sampled[0], bins))
    for point in points:
        if point not in sampled:
            report.notes.insert(0, f"{point.label} is left out: it has no samples")
            report.warnings += [f"{point.label}: {line}" for line in point.warnings]
    return report
