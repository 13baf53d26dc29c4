"""Hard bodies from a study to the tables, where their cages are the estimator `torque`."""

import numpy as np
import pytest

from harness import STUDIES, columns, keys, summary, table, torsamp

DILUTE = STUDIES / "hard-dilute-rectangles.ini"


def run(study, output, *words, **values):
    return torsamp("run", study, "--output", output, *words, *keys(**values))


@pytest.fixture(scope="module")
def dilute(tmp_path_factory):
    output = tmp_path_factory.mktemp("hard") / "dilute"
    run(DILUTE, output, sampling__time="2e4", ensemble__replicas=16)
    return output


def test_dilute_rectangles_have_the_order_of_an_independent_code(dilute):
    found = summary(dilute)
    for name, value, error in (("cos2", 0.13865, 1.8e-4), ("cos4", 0.01012, 1e-4)):
        for row in (name, name + "_torque"):
            assert abs(found[row][0] - value) < 4.5 * np.hypot(found[row][1], error)
        assert found[name + "_torque"][1] < 5e-4


def test_cages_gain_on_counting_and_most_on_fine_bins(dilute):
    errors = table("error", dilute, "--time", "1000", "--bins", "20,1000")

    def delta(estimator, bins):
        return errors["delta"][(errors["estimator"] == estimator) & (errors["bins"] == bins)][0]
    assert delta("counting", 1000) > 400 * delta("torque", 1000)
    assert delta("counting", 20) > 8 * delta("torque", 20)
    assert delta("spectral", 1000) < 1.2 * delta("torque", 1000)


def test_the_contact_torque_closes_the_balance(dilute):
    found = table("balance", dilute, "--bins", 10)
    assert np.all(np.abs(found["total"]) < 5 * found["total_se"])
    # Neighbours help the field, by the excess of the order over that of free rotors, 0.124.
    share = found["internal"] @ found["external"] / (found["external"] @ found["external"])
    assert share == pytest.approx(0.13865 / 0.124 - 1, abs=0.03)


def test_what_hard_bodies_lack_is_explained(dilute):
    done = torsamp("summary", dilute)
    rows = columns(done.stdout)
    assert np.isnan(rows["value"][rows["name"] == "implied_temperature"][0])
    assert "hard bodies have no implied_temperature" in done.stderr
    assert "warning" not in done.stderr
    done = torsamp("profile", dilute)
    assert "torque_internal" not in done.stdout and "no torque_internal" in done.stderr
    assert columns(done.stdout)["torque"].min() > 0


def test_a_target_error_is_met_by_the_cages(dilute, tmp_path):
    run(DILUTE, tmp_path / "out", "--target-error", "3e-7", ensemble__replicas=8)
    found = table("profile", tmp_path / "out")
    assert np.sum(found["torque_se"] ** 2) * np.pi / 1000 < 4e-7
    assert summary(tmp_path / "out")["sampling_time"][0] < 8e6


@pytest.mark.parametrize("name, sweeps", [("hard-tetratic-rectangles", 4000),
                                          ("hard-spherocylinders", 1000)])
def test_counting_and_cages_agree_in_the_dense_studies(name, sweeps, tmp_path):
    run(STUDIES / f"{name}.ini", tmp_path / "out", sampling__equilibration=2000,
        sampling__time=sweeps, sampling__shortest=100, ensemble__replicas=4)
    found = table("profile", tmp_path / "out", "--bins", 10)
    assert np.abs(found["torque"] - found["counting"]).max() < 0.03 * found["counting"].max()
    assert "the torque balance fails" not in torsamp("summary", tmp_path / "out").stderr


@pytest.mark.parametrize("values, words", [
    ({"dynamics__method": "langevin"}, "hard bodies feel only impulses"),
    ({"walls__potential": "lj93"}, "lj93 is a soft wall"),
    ({"system__particles": 501}, "cannot fit"),
    ({"system__box": "20 200"}, "must be at least")])
def test_what_hard_bodies_cannot_do_is_refused(values, words, tmp_path):
    done = torsamp("run", DILUTE, "--output", tmp_path / "out", *keys(**values), status=2)
    assert words in done.stderr


@pytest.mark.parametrize("rows, walls, words", [
    ("50,50,0\n50,51.999,0", "none", "overlaps or touches another"),
    ("50,50,0\n50,52,0", "none", "overlaps or touches another"),
    ("0.5,50,0\n99.5,50,1.5", "none", "overlaps or touches another"),
    ("50,50,0\n50,4,1.5", "contact", "particle 1 overlaps or touches a wall")])
def test_a_start_with_an_overlap_is_refused(rows, walls, words, tmp_path):
    (tmp_path / "start.csv").write_text(f"x,y,phi\n{rows}\n")
    given = keys(system__start=tmp_path / "start.csv", system__particles=2, walls__potential=walls)
    assert words in torsamp("run", DILUTE, "--output", tmp_path / "out", *given, status=2).stderr
