"""The HTML page. It holds its style and images, and has no script."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..plot import Plot
from ..plot.style import COLUMN
from ..result import Result
from .contents import TITLES, Grid, Report
from .folder import listing
from .verdict import headline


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


def render(report: Report, folder: Path) -> str:
    """The page for a report whose other files are in this folder."""
    grade, verdict = headline(report.points, len(report.warnings))
    versions = ", ".join(dict.fromkeys(p.description.program_version for p in report.points))
    figures = "\n".join(_figure(name, plot, folder) for name, plot in report.plots.items())
    tables = "\n".join(_table(name, *grid) for name, grid in report.grids.items())
    sections = [
        f'<section id="verdict" class="{grade}"><p>{escape(verdict)}</p>'
        f"{_list(report.findings)}</section>",
        _section("warnings", "Warnings", _list(report.warnings)) if report.warnings else "",
        _section("figures", "Figures", f'<div class="grid">\n{figures}\n</div>'),
        _section("numbers", "Numbers", "<p>± is one standard error. A dash or a question mark "
                 f'stands where the data cannot tell.</p>'
                 f'<div class="grid">\n{tables}\n</div>'),
        _section("notes", "Notes", _list(report.notes)) if report.notes else "",
        _section("study", "Study", "\n".join(_study(point, len(report.points) == 1)
                                             for point in report.points))]
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">', listing(folder),
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(report.title)} – torsamp report</title>",
        f"<style>\n{Path(__file__).with_name('page.css').read_text('utf-8')}</style>",
        f"</head>\n<body>\n<header><p>torsamp report</p><h1>{escape(report.title)}</h1></header>",
        "<main>", *filter(None, sections), "</main>",
        f"<footer>Sampled with torsamp {escape(versions)}.</footer>\n</body>\n</html>\n"])
