"""Small runs to draw, and a reader of the report's page."""

import os
import re
import shutil
import sys
from html.parser import HTMLParser

import numpy as np
import pytest

from harness import ROOT, STUDIES, TORSAMP, UNSANITIZED, keys, torsamp

sys.path.insert(0, str(ROOT / "analysis"))
os.environ["TORSAMP"] = TORSAMP  # the package takes the library that belongs to this program


def simulate(study, output, **values):
    """A run of a fraction of a second."""
    values = {"sampling__equilibration": 10, "sampling__time": 100, "sampling__bins": 100,
              "ensemble__replicas": 4, **values}
    torsamp("run", STUDIES / f"{study}.ini", "-o", output, *keys(**values))
    return output


def bodies(study, output, **values):
    """A moment of one of the paper's systems."""
    return simulate(study, output, **{"sampling__equilibration": 0.02, "sampling__time": 0.02,
                                      "ensemble__replicas": 2, **values})


def same(ours, theirs):
    """Whether two tables are equal to the last bit."""
    return list(ours) == list(theirs) and all(
        np.array_equal(ours[name], theirs[name], equal_nan=ours[name].dtype.kind == "f")
        for name in ours)


def example_with(text):
    """The first of the manual's examples in Python that holds this text."""
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)
    return next(example for example in examples if text in example)


def chromium(folder):
    """The words that start a browser without a window, which keeps its files in this folder."""
    if not shutil.which("chromium") and "CI" not in os.environ:
        pytest.skip("chromium is not installed")
    return [*UNSANITIZED, "chromium", "--headless", "--disable-gpu", "--disable-quic",
            "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync",
            *(["--no-sandbox"] if os.geteuid() == 0 else []), f"--user-data-dir={folder}/profile"]


class Page(HTMLParser):
    """Its tags as (name, attributes), and the text inside each element that has an id."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self._open = [], {}, []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if "id" in dict(attrs):
            self._open.append((tag, dict(attrs)["id"]))

    def handle_endtag(self, tag):
        if self._open and self._open[-1][0] == tag:
            self._open.pop()

    def handle_data(self, data):
        for _, name in self._open:
            self.text[name] = self.text.get(name, "") + data

    def ids(self, tag):
        return [found["id"] for name, found in self.tags if name == tag and "id" in found]

    @property
    def grade(self):
        return next(found["class"] for _, found in self.tags if found.get("id") == "verdict")


def report(output, *arguments, **options):
    done = torsamp("report", *arguments, "-o", output, **options)
    assert done.stdout == f"{output}/index.html\n"
    assert all(line.startswith(("note: ", "warning: ")) for line in done.stderr.splitlines())
    return Page((output / "index.html").read_text())
