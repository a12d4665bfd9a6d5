"""Power control, DSL and OFDMA against grids and enumeration."""

import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fapdc
from fapdc.cli import main
from fapdc.radio import Dsl, Ofdma, Power, binder
from fapdc.radio.levels import allocate

SEEDS = st.integers(0, 10**6)
LANCASTER = "Instance: 1\nnoise\n[1e-6, 2e-6]\ndemand\n[20, 3.5]\n"


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([None, 0.8]), st.sampled_from([0, 0, 0.5, 2]), st.sampled_from([1, 1e-10]))
def test_power_control_against_a_grid(seed, total, target, unit):
    rng = np.random.default_rng(seed)
    gain, weights = rng.exponential(size=(2, 2)) * (rng.random((2, 2)) > 0.1), rng.integers(3, size=2)
    problem = Power(
        unit * gain, unit * 0.05, 1, weights=weights, total_power=total, min_rate=[target, target / 2]
    )
    grid = np.reshape(np.meshgrid(*[np.r_[0, np.geomspace(1e-3, 1, 150)]] * 2), (2, -1)).T
    rates = np.log2(1 + np.diag(gain) * grid / (0.05 + np.diag(gain[:, ::-1]) * grid[:, ::-1]))
    values = (rates @ weights)[(rates >= problem.min_rate).all(axis=1) & (grid.sum(axis=1) <= (total or 2))]
    best = fapdc.solve(problem, iterations=60, gap=1e-3)
    if len(values):
        assert values.max() <= best.bound + 1e-9 and values.max() <= best.objective * 1.002
    for method in "dca", "scale", "gp", "wmmse":
        result = fapdc.solve(problem, method, iterations=300)
        assert (result.solution is None) == (result.status == "infeasible") == (best.status == "infeasible")
        assert result.solution is None or result.objective <= best.bound + 1e-6


@settings(max_examples=25)
@given(SEEDS, st.sampled_from([None, 0.4]))
def test_no_dsl_method_beats_the_bound_of_osb(seed, mask):
    rng = np.random.default_rng(seed)
    gain = rng.exponential(size=(4, 2, 2)) * (0.2 + np.eye(2)) * (rng.random((4, 2, 2)) > 0.1)
    problem = Dsl(gain, 0.01, [1, rng.integers(3)], weights=rng.random(2), mask=mask, gap=2)
    bound = fapdc.solve(problem, "osb", iterations=100).bound
    for method in "auto", "dca", "scale", "iwf", "siw", "isb":
        assert fapdc.solve(problem, method, iterations=300).objective <= bound * (1 + 1e-9)


@pytest.mark.parametrize("method", ["auto", "dca", "scale", "iwf", "siw", "isb", "osb"])
def test_target_rates(method):
    lines = binder([600, 1200], bands_mhz=[(3.75, 3.9), (8.5, 8.65)], weights=[1, 0])
    lone = fapdc.solve(lines.replace(weights=[0, 1]), "dca").objective
    result = fapdc.solve(lines.replace(min_rate=[0, 0.6 * lone]), method, iterations=20_000)
    assert 0.6 <= lines.rates(result.solution)[1] / lone * (1 + 1e-9) < 0.7
    assert fapdc.solve(lines.replace(min_rate=[0, 1.1 * lone]), method).status == "infeasible"


@settings(max_examples=60)
@given(SEEDS, st.sampled_from(["efficiency", "rate"]), st.sampled_from([1e-5, 1, 10]), st.integers(1, 3))
def test_ofdma_against_enumeration(seed, objective, noise, users):
    rng = np.random.default_rng(seed)
    demand = rng.random(users) * rng.integers(2, size=users) * 8 * np.log2(1 + 6 / noise) / users
    problem = Ofdma(noise * rng.uniform(0.1, 2, 4), demand, objective=objective)
    found = filter(None, (allocate(problem, np.array(user)) for user in np.ndindex((users,) * 4)))
    best = max((problem.check(solution).objective for solution, _ in found), default=None)
    result = fapdc.solve(problem, iterations=500)
    assert result.status == ("infeasible" if best is None else "optimal")
    assert (result.objective or 0) == pytest.approx(best or 0, rel=2e-6)
    relaxed = fapdc.solve(problem, "cutting-plane", iterations=30)
    assert best is None or relaxed.bound >= best * (1 - 1e-6)


@given(st.integers(0, len(LANCASTER)), st.sampled_from([0, 1, 3, 99]), st.text("019 -.,e[]\na", max_size=3))
def test_damage_gives_a_problem_or_an_input_error(tmp_path, at, cut, junk):
    (tmp_path / "cell.txt").write_text(LANCASTER[:at] + junk + LANCASTER[at + cut :])
    try:
        assert fapdc.read(tmp_path / "cell.txt").noise.all()
    except fapdc.InputError as error:
        assert "cell.txt" in str(error)


@pytest.mark.parametrize("kind", ["power", "dsl", "ofdma"])
def test_every_kind_from_the_command_line(tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    assert main(["generate", kind, "--out", "p.json"]) == 0
    assert main(["solve", "p.json", "--iterations", "20", "--out", "r.json", "--plot", "r.png"]) == 0
    assert main(["solve", "p.json", "--iterations", "1", "--start", "r.json", "--out", "r.csv"]) == 0
    assert main(["check", "p.json", "r.json"]) == 0


def test_public_optima(data):
    channels = np.load(data / "sum-rate/channels.npy")
    for row in list(csv.DictReader((data / "sum-rate/optima.csv").read_text().splitlines()))[:700:35]:
        gain = channels[int(row["channel"]), : int(row["users"]), : int(row["users"])]
        result = fapdc.solve(Power(gain, 0.01, 1), iterations=5000)
        assert result.status == "optimal" and -1e-4 < result.objective - float(row["sum_rate"]) < 0.0101
    result = fapdc.solve(data / "ofdma/random_15_3_0.85.txt", iterations=5000)
    assert result.status == "optimal" and result.objective == pytest.approx(20.88616, rel=1e-5)
