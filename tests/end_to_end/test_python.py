"""The Python package, as a notebook uses it."""

import dataclasses
import os
import pickle
import re
import shutil
import subprocess
import sys

import matplotlib
import numpy as np
import pytest

import drawn
import harness
import torsamp  # drawn has put it on the path
from drawn import same
from torsamp.plot.bodies import draw_snapshot
from torsamp.plot.canvas import canvas
from torsamp.plot.deltas import follows_law
from torsamp.report.numbers import number, with_error


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return drawn.simulate("ideal-2d", tmp_path_factory.mktemp("python") / "run")


def test_arrays_are_the_programs_tables(run, tmp_path):
    result = torsamp.load(run, discard=10, reference="self")
    for found, words in [
            (result.profile(bins=np.int64(20), time=50.0, replica=0, derivative=True),
             "profile --bins 20 --time 50 --replica 0 --derivative"),
            (result.error(time=np.array([10., 20.]), bins="all"), "error --time 10,20 --bins all"),
            (result.balance(bins=10), "balance --bins 10"),
            (result.plan(target_error=1e-6), "plan --target-error 1e-6")]:
        assert same(found, harness.table(*words.split(), run, "--discard", 10)), words
        found.write_csv(tmp_path / "table.csv")
        assert same(found, harness.columns((tmp_path / "table.csv").read_text()))
    assert result.summary()["cos2"] == harness.summary(run, "--discard", 10)["cos2"]
    assert (result.replicas, result.time) == (4, 360)
    assert result.description.physics["system.model"] == "ideal-2d"

    result.balance(bins=10)["total"][:] = 7
    assert not np.any(result.balance(bins=10)["total"] == 7)


def test_a_result_keeps_the_study_as_it_was_and_runs_no_program(tmp_path, monkeypatch):
    run = drawn.simulate("ideal-2d", tmp_path / "run")
    before = harness.table("profile", run)
    result = torsamp.load(run)
    drawn.simulate("ideal-2d", run, sampling__time=200, ensemble__replicas=5)
    monkeypatch.setattr(subprocess, "Popen", None)
    assert same(result.profile(), before) and (result.replicas, result.time) == (4, 400)
    assert torsamp.load(run).time == 1000


def test_a_result_can_be_sent_to_another_process(run):
    result = torsamp.load(run, discard=10)
    copy = pickle.loads(pickle.dumps(result))
    assert same(copy.balance(bins=5), result.balance(bins=5))
    assert copy.description == result.description and copy.description.program_version


def test_the_manuals_example_runs(run, tmp_path):
    example = re.search(r"```python\n(.*?)```", (harness.ROOT / "docs/python.md").read_text(), re.S)
    (tmp_path / "run").symlink_to(run)
    subprocess.run([sys.executable, "-B", "-c", example[1]], cwd=tmp_path, check=True,
                   env={**os.environ, "PYTHONPATH": str(harness.ROOT / "analysis")})
    assert sorted(os.listdir(tmp_path)) == ["profiles.csv", "profiles.pdf", "profiles.png", "run"]


def test_a_plot_draws_its_table_and_leaves_the_users_style_alone(run):
    style = dict(dict.items(matplotlib.rcParams))
    result = torsamp.load(run)
    plot = torsamp.plot.profiles(result, times=[], bins=20)
    assert plot._repr_png_().startswith(b"\x89PNG")
    assert dict(dict.items(matplotlib.rcParams)) == style

    axes, profile = plot.figure.axes[0], result.profile(bins=20)
    assert [line.get_label() for line in axes.lines] == profile.estimators
    for line, band, name in zip(axes.lines, axes.collections, profile.estimators):
        assert line.get_color() == torsamp.plot.COLOURS[name]
        assert np.array_equal(line.get_ydata(), profile[name])
        assert band.get_paths()[0].vertices[:, 1].max() == pytest.approx(
            np.max(profile[name] + 2 * profile[name + "_se"]))
    assert np.allclose(axes.get_xticks(), np.arange(5) * np.pi / 4)
    assert [label.get_text() for label in axes.get_xticklabels()][3:] == ["3π/4", "π"]


@pytest.mark.parametrize("study", ["ideal-2d", "ideal-3d"])
def test_a_snapshot_has_the_stored_orientations(study, tmp_path):
    run = drawn.simulate(study, tmp_path / "run")
    ours = torsamp.load(run).snapshot(replica=2).table()
    theirs = harness.table("snapshot", run, "--replica", 2, "--format", "csv")
    for name in set(theirs) - set("xyz"):
        assert np.allclose(np.exp(1j * ours[name]), np.exp(1j * theirs[name]), atol=1e-6)


def test_spherocylinders_between_walls_cast_their_true_shadows(run):
    description = dataclasses.replace(torsamp.load(run).description, dimensions=3)
    frame = torsamp.Snapshot(np.full((3, 3), 5.), np.eye(3), np.full(3, 10.), length=6, width=1,
                             rectangular=False, rounded=True, walls=True)
    with canvas(3, 3) as figure:
        axes = figure.subplots()
        draw_snapshot(axes, frame, description)
    x, y = np.array([path.vertices for path in axes.collections[0].get_paths()[::3]]).T
    areas = np.abs(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1], axis=0)) / 2
    # The squares of the shadows of three perpendicular unit vectors add up to 2.
    assert np.sum(((areas - np.pi / 4) / 5) ** 2) == pytest.approx(2, rel=0.03)
    assert len(axes.patches) == 2


def test_a_flat_distribution_is_drawn_flat_and_claims_no_gain(tmp_path):
    from torsamp.report.verdict import findings, headline

    result = torsamp.load(drawn.simulate("ideal-2d", tmp_path / "run", system__field=0))
    low, high = torsamp.plot.profiles(result, times=[]).figure.axes[0].get_ylim()
    assert low < 0.97 / np.pi and high > 1.03 / np.pi
    assert "being exact here: torque" in torsamp.plot.error_time(result).caption
    assert headline([result], 0)[0] == "untested"
    assert not re.search("times as long|imply", " ".join(findings(result)))


def test_every_style_that_is_drawn_has_its_entry_and_no_key_shows(run):
    result = torsamp.load(run, reference="self")
    for draw in (torsamp.plot.profiles, torsamp.plot.error_time, torsamp.plot.error_bins,
                 torsamp.plot.derivative, torsamp.plot.balance):
        figure = draw(result).figure
        entries = [line for legend in figure.legends for line in legend.get_lines()]
        drawn_styles = {line.get_linestyle() for axes in figure.axes for line in axes.lines}
        assert drawn_styles - {"None"} <= {line.get_linestyle() for line in entries}
        texts = [text.get_text() for legend in figure.legends for text in legend.get_texts()]
        assert "±2 standard errors" in texts and not any("_" in text for text in texts)


def test_the_law_is_drawn_only_where_the_error_follows_it():
    time = np.array([1., 2, 5, 10, 20, 50, 100, 200, 500])

    def follows(delta, relative_error=0.1):
        rows = torsamp.Table(time=time, delta=delta, delta_se=relative_error * delta)
        return time[follows_law(rows, delta[-1] * time[-1])].tolist()

    assert follows(3 / time) == time.tolist()
    assert follows(3 / np.maximum(time, 20)) == [20, 50, 100, 200, 500]
    assert follows(np.full(9, 0.3)) == follows(np.full(9, 0.3), relative_error=2) == []
    assert follows(3 / time ** 0.3) == []


def test_a_failed_diagnostic_is_a_warning(tmp_path):
    run = drawn.simulate("ideal-2d", tmp_path / "run", dynamics__method="brownian",
                         dynamics__time_step=0.1, system__field="-3*cos(phi)^2")
    result = torsamp.load(run)
    with pytest.warns(torsamp.TorsampWarning, match="torque balance"):
        result.summary()
    assert any("torque balance" in line for line in result.warnings)
    printed = harness.torsamp("profile", run).stderr.splitlines()
    assert [f"warning: {line}" for line in result.profile().warnings] == [
        line for line in printed if line.startswith("warning: ")]


def test_what_differs_is_kept_apart(run, tmp_path):
    other = drawn.simulate("ideal-2d", tmp_path / "other", system__field="cos(2*phi)")
    with pytest.raises(torsamp.TorsampError, match="differ in system.field"):
        torsamp.load(run, other)
    points = torsamp.load_sweep(other, run, other)
    assert [point.label for point in points] == ["field = -0.5*cos(phi)^2", "field = cos(2*phi)"]
    points[0].label = "=$\\nonsense$"
    plot = torsamp.plot.sweep_order(points)
    plot.save(tmp_path / "order")
    assert plot.table["cos2"][0] > 0 > plot.table["cos2"][1]
    legend = torsamp.plot.sweep_profiles(points).figure.legends[0]
    assert legend.get_texts()[1].get_text() == r"$V_\mathrm{ext}$ = cos(2*phi)"
    assert (tmp_path / "order.csv").read_text().splitlines()[1].startswith("'=$")

    solid = drawn.simulate("ideal-3d", tmp_path / "solid")
    with pytest.raises(torsamp.TorsampError, match="cannot be overlaid"):
        torsamp.plot.sweep_profiles(torsamp.load_sweep(run, solid))


def test_damage_is_named_and_can_be_skipped(run, tmp_path):
    copy = shutil.copytree(run, tmp_path / "run")
    cut = tmp_path / "cut.h5"
    for path in (cut, copy / "study.h5", min((copy / "replicas").glob("*.h5"))):
        path.write_bytes((run / "study.h5").read_bytes()[:500])
    with pytest.raises(torsamp.TorsampError, match="study.h5"):
        torsamp.load(copy)
    with pytest.warns(torsamp.TorsampWarning, match="cut.h5"):
        assert torsamp.load(cut, copy, skip_damaged=True).replicas == 3


@pytest.mark.parametrize("value, se, text", [
    (0.141013, 0.000123, "0.14101 ± 0.00012"), (-2.47351, 0.0015, "−2.4735 ± 0.0015"),
    (-1e-5, 0.02, "0.000 ± 0.020"), (45123, 1890, "45,100 ± 1,900"), (16000, 0, "16,000"),
    (2.81e-6, 3e-7, "(2.81 ± 0.30) × 10⁻⁶"), (0.25, np.nan, "0.25 ± ?"), (np.nan, np.nan, "–")])
def test_numbers_keep_the_digits_that_their_error_allows(value, se, text):
    assert with_error(torsamp.Measured(value, se)) == text


def test_rounded_numbers_read_back_within_their_rounding():
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")
    random = np.random.default_rng(1)
    for value in [*(random.normal(size=500) * 10.0 ** random.integers(-9, 9, 500)), 1e7, 999.96]:
        text = re.sub("^10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "1 × 10", number(value)).replace(" × 10", "e")
        assert float(text.translate(plain)) == pytest.approx(value, rel=0.0051)
