"""`torsamp report` on each kind of source, and its page in a browser."""

import json
import os
import shutil
import subprocess

import numpy as np
import pytest

from drawn import Page, bodies, chromium, report, same, simulate
from harness import STUDIES, columns, keys, table, torsamp

import torsamp as package  # drawn has put it on the path
from torsamp.report.verdict import findings, headline

FIGURES = ["profiles", "error-time", "error-bins", "error-map", "derivative", "balance", "snapshot",
           "trace"]
ODD_NAME = "-a <img src=x> & $HOME $x^$ 'é'"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return simulate("ideal-2d", tmp_path_factory.mktemp("report") / ODD_NAME,
                    sampling__time=1000, ensemble__replicas=8)


@pytest.fixture(scope="module")
def folder(run):
    (run / "numpy.py").write_text("raise SystemExit('a file of the user was run')")
    report(run / "report", run, cwd=run)
    return run / "report"


def test_every_figure_is_saved_beside_the_programs_own_numbers(run, folder):
    assert Page((folder / "index.html").read_text()).ids("figure") == FIGURES
    assert sorted(os.listdir(folder)) == sorted([
        "index.html", "summary.csv", "plan.csv",
        *(f"{name}.{kind}" for name in FIGURES for kind in ("pdf", "png", "csv"))])
    for name in FIGURES:
        pdf = (folder / f"{name}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf

    drawn = columns((folder / "profiles.csv").read_text())
    assert np.unique(drawn["time"]).tolist() == [10, 100, 1000]
    for name, values in table("profile", run, "--time", 10).items():
        assert np.array_equal(drawn[name][drawn["time"] == 10], values, equal_nan=True)
    assert np.array_equal(columns((folder / "error-time.csv").read_text())["delta"],
                          table("error", run, "--reference", "exact")["delta"])


def test_the_page_has_the_verdict_and_the_study_and_keeps_text_as_text(run, folder):
    page = Page((folder / "index.html").read_text())
    assert page.grade == "sound" and "warnings" not in page.text
    assert "8 replicas sampled 8,000 τ in all" in page.text["verdict"]
    assert "Exact here, to rounding: torque_internal" in page.text["verdict"]
    assert "model = ideal-2d" in page.text["study"] and str(run) in page.text["study"]
    for tag, found in page.tags:
        assert tag not in ("script", "link")
        assert found.get("src", "data:").startswith("data:")
        assert "href" not in found or (folder / found["href"]).is_file()


PROBE = """<script>addEventListener("load", () => {
  const found = {
    images: [...document.images].map(i => [i.naturalWidth, i.width / i.height
                                           - i.naturalWidth / i.naturalHeight]),
    requests: performance.getEntriesByType("resource").length,
    overflow: document.documentElement.scrollWidth - innerWidth,
    verdict: document.querySelector("#verdict").getBoundingClientRect().bottom,
    columns: new Set([...document.images].map(i => i.x)).size,
    heading: document.querySelector("h1").innerText};
  document.body.id = "probe";
  document.body.textContent = JSON.stringify(found);
});</script>"""


@pytest.mark.parametrize("width, columns_of_figures", [(1280, 2), (500, 1)])
def test_the_page_alone_works_in_a_browser(folder, tmp_path, width, columns_of_figures):
    alone = tmp_path / "page.html"
    alone.write_text((folder / "index.html").read_text().replace("</head>", PROBE + "</head>"))
    shown = subprocess.run(
        [*chromium(tmp_path), f"--window-size={width},900", "--dump-dom", alone.as_uri()],
        capture_output=True, text=True, timeout=300, check=True)
    found = json.loads(Page(shown.stdout).text["probe"])
    assert len(found["images"]) == len(FIGURES)
    assert all(pixels >= 1000 and abs(stretch) < 0.03 for pixels, stretch in found["images"])
    assert found["requests"] == 0 and found["overflow"] <= 0
    assert 0 < found["verdict"] < 700
    assert found["columns"] == columns_of_figures
    assert found["heading"] == ODD_NAME


def test_one_block_of_one_replica_claims_nothing_and_refreshes_a_report(folder, tmp_path):
    output = shutil.copytree(folder, tmp_path / "report")
    (output / "mine.txt").write_text("mine")
    page = report(output, bodies("dilute-rectangles", tmp_path / "run", ensemble__replicas=1))
    assert page.grade != "sound" and "times as long" not in page.text["verdict"]
    assert page.ids("figure") == ["profiles", "derivative", "balance", "snapshot", "trace"]
    assert "too few to tell Δ" in page.text["notes"]
    assert not (output / "error-time.pdf").exists()
    assert (output / "mine.txt").read_text() == "mine"


def test_a_merged_monte_carlo_run_over_the_whole_sphere(tmp_path):
    run = simulate("ideal-3d", tmp_path / "run", dynamics__method="monte-carlo",
                   sampling__interval=1, sampling__shortest=10, sampling__time=1000,
                   sampling__degree=2, system__field="-3*ux^2")
    torsamp("merge", run, "-o", tmp_path / "all.h5")
    page = report(tmp_path / "report", tmp_path / "all.h5", "--discard", 100)
    assert {"sphere", "error-sphere", *FIGURES} == set(page.ids("figure"))
    assert "3,600 sweeps" in page.text["verdict"]
    assert page.grade == "warned" and "too low" in page.text["warnings"]
    cells = columns((tmp_path / "report" / "sphere.csv").read_text())
    peak = np.argmax(cells["torque"])
    assert abs(np.sin(cells["theta"][peak]) * np.cos(cells["phi"][peak])) > 0.99


def test_an_import_without_torques(tmp_path):
    directions = np.random.default_rng(1).normal(size=(40, 50, 3))
    (tmp_path / "flat.dump").write_text("".join(
        f"ITEM: TIMESTEP\n{10 * step}\nITEM: NUMBER OF ATOMS\n50\nITEM: BOX BOUNDS pp pp pp\n"
        + "0 9\n" * 3 + "ITEM: ATOMS id mux muy muz\n"
        + "".join(f"{k + 1} {x} {y} {z}\n" for k, (x, y, z) in enumerate(frame))
        for step, frame in enumerate(directions)))
    torsamp("import", tmp_path / "flat.dump", "-o", tmp_path / "flat.h5", "--temperature", 1,
            "--bins", 20)
    page = report(tmp_path / "report", tmp_path / "flat.h5")
    assert page.grade == "untested" and "cannot test the torque balance" in page.text["verdict"]
    assert "profiles" in page.ids("figure") and "mux" in page.text["study"]
    assert "no torques were sampled" in page.text["notes"]
    assert "an import keeps no positions" in page.text["notes"]


def test_the_verdict_repeats_every_warning_that_is_stored(tmp_path):
    random = np.random.default_rng(2)
    for name, share in (("a.h5", 1), ("b.h5", 0.5)):
        sampler = package.Sampler(1, bins=10)
        for axes, torques in random.normal(size=(30, 2, 50, 3)):
            sampler.add_frame(axes, np.cross(axes, torques) + share * axes)
        sampler.save(tmp_path / name)
    stored = package.load(tmp_path / "a.h5", tmp_path / "b.h5").description.warnings
    assert len(stored) == 2 and all("own axes" in line for line in stored)
    page = report(tmp_path / "report", tmp_path / "a.h5", tmp_path / "b.h5")
    assert page.grade == "warned" and "No fault" not in page.text["verdict"]
    assert all(line in page.text["verdict"] for line in stored)


def test_a_nematic_is_reported_about_its_director_and_with_its_trace(tmp_path):
    (tmp_path / "study.ini").write_text(
        "[system]\nmodel = gay-berne\nparticles = 200\ndensity = 0.34\ntemperature = 1.25\n"
        "start = aligned\n[dynamics]\nmethod = md\ntime-step = 2e-3\n[sampling]\n"
        "frame = director\nequilibration = 2\ntime = 4\ninterval = 0.04\nshortest = 0.2\n"
        "bins = 40\n[ensemble]\nreplicas = 2\n")
    run = tmp_path / "run"
    torsamp("run", tmp_path / "study.ini", "-o", run)
    page = report(tmp_path / "report", run, "--discard", 1)
    assert "About the director, ⟨P₂⟩ = 0." in page.text["verdict"]
    assert "director of all the others" in page.text["profiles"]
    drawn = columns((tmp_path / "report" / "trace.csv").read_text())
    assert drawn["time"].min() == -2 and same(drawn, table("trace", run))
    axes = package.plot.trace(package.load(run)).figure.axes[1]
    assert axes.get_ylabel() == "order $S$"
    assert np.array_equal(axes.collections[0].get_segments()[1][:, 1],
                          drawn["instant_order"][drawn["replica"] == 1])


def test_layers_give_a_map_profiles_and_errors(tmp_path):
    run = simulate("ideal-2d", tmp_path / "run", system__box="5 5", walls__potential="lj93",
                   system__field="0.5*y - 0.2*y*cos(phi)^2", dynamics__method="monte-carlo",
                   sampling__interval=1, sampling__shortest=10, sampling__time=400,
                   sampling__layers=40, sampling__bins=48)
    page = report(tmp_path / "report", run, "--reference=self")
    assert page.ids("figure")[:3] == ["joint", "layers", "error-joint"]
    assert "The forces imply kT" in page.text["verdict"] and "walls" in page.text["snapshot"]
    cells = table("profile", run, "--joint=40,48")
    assert same(columns((tmp_path / "report" / "joint.csv").read_text()), cells)
    assert same(columns((tmp_path / "report" / "layers.csv").read_text()), table("layers", run))

    image = package.plot.joint(package.load(run)).figure.axes[0].images[0]
    assert image.get_extent() == pytest.approx((0, 5, 0, np.pi)) and image.origin == "lower"
    cell = np.argmax(cells["counting"])
    assert image.get_array()[int(cells["angle"][cell] / np.pi * 48),
                             int(cells["position"][cell] * 8)] == cells["counting"][cell]


def test_hard_bodies_in_layers_are_tested_by_their_cages_and_can_be_symmetrized(tmp_path):
    run = simulate("hard-dilute-rectangles", tmp_path / "run", sampling__equilibration=500,
                   sampling__time=2000, sampling__shortest=100, sampling__layers=10,
                   sampling__bins=20, ensemble__replicas=8)
    page = report(tmp_path / "report", run, "--symmetrize")
    assert "hard bodies have no implied_temperature_force" in page.text["notes"]
    assert "needs forces" not in page.text["notes"]
    assert "With --symmetrize" in page.text["verdict"] and "mirror" in page.text["profiles"]
    drawn = columns((tmp_path / "report" / "profiles.csv").read_text())["counting"][-20:]
    assert drawn == pytest.approx(drawn[::-1])
    assert same(columns((tmp_path / "report" / "joint.csv").read_text()),
                table("profile", run, "--joint=10,20"))
    with pytest.warns(package.TorsampWarning, match="nothing pins the layers"):
        grade, sentence = headline([package.load(run)], warnings=0)
    assert grade == "sound" and "counting and cages" in sentence


def test_a_sixfold_director_is_reported_with_its_own_order_parameter(tmp_path):
    random = np.random.default_rng(3)
    for temperature in (1, 2):
        sampler = package.Sampler(temperature, dimensions=2, bins=60, frame="director",
                                  director_fold=6)
        for angles in random.vonmises(0, 3 / temperature, size=(30, 40)) / 6:
            sampler.add_frame(angles + np.pi / 3 * random.integers(6, size=40))
        sampler.save(tmp_path / f"{temperature}.h5")
    points = package.load_sweep(tmp_path / "1.h5", tmp_path / "2.h5")
    assert any(line.startswith("About the director, ⟨cos 6φ⟩ = 0.") for line in findings(points[0]))
    colder, hotter = package.plot.sweep_order(points).table["cos6"]
    assert colder > hotter > 0.3


def test_a_sweep_is_overlaid_and_what_can_be_pooled_is(tmp_path):
    sweep = tmp_path / "sweep"
    for temperature in (10, 0.5):
        simulate("ideal-2d", sweep / f"system.temperature={temperature}",
                 system__temperature=temperature)
    torsamp("run", STUDIES / "ideal-2d.ini", "-o", sweep / "system.temperature=3",
            *keys(system__temperature=3, sampling__bins=100, sampling__equilibration=10),
            "--max-wall-time", 1e-9, status=75)
    more = simulate("ideal-2d", tmp_path / "more", system__temperature=0.5, ensemble__seed=2)
    page = report(sweep / "report", sweep, more)
    assert page.ids("figure") == ["profiles", "order", "error-time"]
    assert "temperature = 3" in page.text["notes"] and "no samples" in page.text["notes"]
    rows = columns((sweep / "report" / "summary.csv").read_text())
    replicas = rows["name"] == "replicas"
    assert list(zip(rows["point"][replicas], rows["value"][replicas])) == [
        ("temperature = 0.5", 8), ("temperature = 10", 4)]


def test_bad_input_gets_one_line_and_changes_nothing(run, tmp_path):
    def refused(*arguments, output=tmp_path / "report", **options):
        done = torsamp("report", *arguments, "-o", output, status=2, **options)
        assert done.stderr.startswith("torsamp: error: ") and done.stderr.count("\n") == 1
        assert not (tmp_path / "report").exists()
        return done.stderr

    mine = tmp_path / "balance.csv"
    mine.write_text("mine")
    assert "no such file" in refused(tmp_path / "missing")
    assert str(mine) in refused(mine)
    assert "7" in refused(run, "--bins", 7)
    assert "not a directory" in refused(run, output=mine / "below")
    assert "--force" in refused(run, output=tmp_path)
    assert "TORSAMP_PYTHON" in refused(run, env={**os.environ, "TORSAMP_PYTHON": "/bin/false"})
    assert os.listdir(tmp_path) == ["balance.csv"] and mine.read_text() == "mine"
