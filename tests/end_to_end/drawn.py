"""Small runs to draw, and a reader of the report's page."""

import sys
from html.parser import HTMLParser

from harness import ROOT, STUDIES, keys, torsamp

sys.path.insert(0, str(ROOT / "analysis"))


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
