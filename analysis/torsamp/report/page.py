"""The HTML page. It holds its style and images, and has no script."""

from __future__ import annotations

import base64
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from ..plot import Plot
from ..plot.style import COLUMN
from ..result import Result
from .contents import TITLES, Grid, Report
from .numbers import counted, number
from .verdict import headline

RELOAD = 4  # seconds after which a browser loads a live page again


@dataclass
class Live:
    """Where a study that is being watched stands."""

    over: bool
    fraction: float = 1  # of all steps
    replicas: int = 0
    running: int = 0
    done: int = 0
    waiting: int = 0  # the points of a sweep that have not begun
    saved: tuple[float, int] = (0, 0)  # the sampling time, and the replicas that blew up
    errors: list[float] = field(default_factory=list)  # Δ at each look so far
    followed: str = ""  # the estimate whose Δ that is
    at_target: bool = False  # whether --target-error has stopped every run
    problem: str = ""  # why the figures are missing or old
    watched: bool = True


def _list(lines: Sequence[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"


def _section(name: str, title: str, body: str) -> str:
    return f'<section id="{name}">\n<h2>{title}</h2>\n{body}\n</section>'


def _links(name: str, kinds: Sequence[str]) -> str:
    links = " ".join(f'<a href="{name}.{kind}">{kind.upper()}</a>' for kind in kinds)
    return f'<span class="files">{links}</span>'


def _figure(name: str, plot: Plot, folder: Path) -> str:
    image = base64.b64encode((folder / f"{name}.png").read_bytes()).decode()
    size = "wide" if plot.figure.get_figwidth() > COLUMN else "narrow"
    return (f'<figure id="{name}" class="{size}">'
            f'<img alt="{TITLES[name]}" src="data:image/png;base64,{image}">\n'
            f"<figcaption><b>{TITLES[name]}.</b> {escape(plot.caption)} "
            f"{_links(name, ('pdf', 'png', 'csv'))}</figcaption></figure>")


def _table(name: str, title: str, grid: Grid) -> str:
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in grid[0])
    rows = "\n".join(f'<tr><th scope="row">{escape(first)}</th>'
                     + "".join(f"<td>{escape(cell)}</td>" for cell in rest) + "</tr>"
                     for first, *rest in grid[1:])
    return (f'<div class="{"wide" if len(grid[0]) > 4 else "narrow"}"><table id="{name}">'
            f"<caption><b>{title}.</b> {_links(name, ['csv'])}</caption>\n"
            f"<thead><tr>{head}</tr></thead><tbody>\n{rows}\n</tbody></table></div>")


def _study(point: Result, alone: bool) -> str:
    sources = "".join(f"<li><code>{escape(str(source))}</code></li>" for source in point.sources)
    body = f'<ul class="sources">{sources}</ul><pre>{escape(point.description.study)}</pre>'
    if len(point.sources) > 1:
        body += "<p>This is the first source's. The others may differ in length and seed.</p>"
    return body if alone else f"<details><summary>{escape(point.label)}</summary>{body}</details>"


def _progress(live: Live) -> str:
    if live.over:
        state = "The study is over." + " It has reached its target error." * live.at_target
    elif not live.watched:
        state = "This page is no longer kept current."
    elif live.running:
        state = f"{counted(live.running, 'replica')} running."
    else:
        state = "Nothing is running; waiting for the study to go on."
    lines = [f"{100 * live.fraction:.1f} % of all steps; {live.done:,} of "
             f"{counted(live.replicas, 'replica')} done. {state}"]
    if live.waiting:
        lines.append(f"{counted(live.waiting, 'point')} of the sweep yet to begin.")
    if live.errors:
        first, last = number(live.errors[0], 2), number(live.errors[-1], 2)
        lines.append(f"The pooled {live.followed} has Δ = {last}"
                     + f"; it was {first} at the first look" * (len(live.errors) > 1) + ".")
    if live.problem:
        lines.append(f"The samples cannot be drawn yet: {live.problem}.")
    lines.append(time.strftime("As of %Y-%m-%d %H:%M:%S %Z."))
    return (f'<section id="live"><progress aria-label="progress" value="{live.fraction:.4f}">'
            f"</progress><p>{escape(' '.join(lines))}</p></section>")


def _sections(report: Report, folder: Path) -> list[str]:
    grade, verdict = headline(report.points, len(report.warnings))
    figures = "\n".join(_figure(name, report.plots[name], folder)
                        for name in sorted(report.plots, key=lambda name: name != "progress"))
    tables = "\n".join(_table(name, *grid) for name, grid in report.grids.items())
    warned = f'<div id="warnings">{_list(report.warnings)}</div>' if report.warnings else ""
    return [
        f'<section id="verdict" class="{grade}"><p>{escape(verdict)}</p>'
        f"{warned}{_list(report.findings)}</section>",
        _section("figures", "Figures", f'<div class="grid">\n{figures}\n</div>'),
        _section("numbers", "Numbers", "<p>± is one standard error. A dash or a question mark "
                 f'stands where the data cannot tell.</p>'
                 f'<div class="grid">\n{tables}\n</div>'),
        _section("notes", "Notes", _list(report.notes)) if report.notes else "",
        _section("study", "Study", "\n".join(_study(point, len(report.points) == 1)
                                             for point in report.points))]


def render(report: Report | None, folder: Path, files: Iterable[str], live: Live | None) -> str:
    """The page for a report whose images are in this folder. It claims these files as its own.

    A study that is being watched may have no report yet.
    """
    title = escape(report.title if report else "Waiting for samples")
    versions = dict.fromkeys(p.description.program_version for p in report.points) if report else {}
    return "\n".join(filter(None, [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta name="torsamp-files" content="{" ".join(sorted(files))}">',
        f'<meta http-equiv="refresh" content="{RELOAD}">'
        if live and live.watched and not live.over else "",
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title} – torsamp report</title>",
        f"<style>\n{Path(__file__).with_name('page.css').read_text('utf-8')}</style>",
        f"</head>\n<body>\n<header><p>torsamp report</p><h1>{title}</h1></header>\n<main>",
        _progress(live) if live and (live.replicas or live.waiting) else "",
        *(_sections(report, folder) if report else []), "</main>",
        f"<footer>Sampled with torsamp {escape(', '.join(versions))}.</footer>" if report else "",
        "</body>\n</html>\n"]))
