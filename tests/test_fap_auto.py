"""The default method against enumeration, and its promises about budgets."""

import itertools
import os
import signal
import threading
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_networks import networks, optimum

import fapdc
from fapdc.fap import FrequencyProblem, generate


def assert_proves(result, best):
    expected = ("infeasible", None, None) if best is None else ("optimal", best, best)
    assert (result.status, result.objective, result.bound) == expected


@settings(max_examples=200)
@given(networks())
def test_proves_what_enumeration_finds(problem):
    assert_proves(fapdc.solve(problem, iterations=200, workers=1), optimum(problem))


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_proves_dense_networks_that_presolve_cannot_finish(seed):
    rng = np.random.default_rng(seed)
    weights = [None, *[1, 3, 10, 100] * 3]
    rules = [(a, b, rng.integers(1, 4), rng.choice(weights)) for a, b in itertools.combinations(range(6), 2)]
    problem = FrequencyProblem([rng.choice(7, 4, replace=False) for _ in range(6)], rules)
    assert_proves(fapdc.solve(problem, iterations=200, workers=2), optimum(problem))


@settings(max_examples=40)
@given(networks())
def test_windows_find_the_optimum_too(problem):
    best = optimum(problem)
    with mock.patch("fapdc.fap.interference.suits_tables", return_value=False):
        result = fapdc.solve(problem, iterations=3, workers=1, target=best)
    assert result.objective == best
    assert best is None or result.bound <= best


def test_weights_with_many_digits_keep_the_bound_valid():
    rng = np.random.default_rng(0)
    pairs = itertools.combinations(range(6), 2)
    problem = FrequencyProblem([range(3)] * 6, [(a, b, 1, rng.random() * 10.0**a) for a, b in pairs])
    result, best = fapdc.solve(problem, iterations=50), optimum(problem)
    assert best * (1 - 1e-6) <= result.bound <= best == pytest.approx(result.objective)


def test_an_iteration_budget_repeats_exactly():
    problem = generate(300, overconstrained=True)
    first, second = (fapdc.solve(problem, iterations=6, seed=3, workers=2) for _ in range(2))
    assert (first.solution, first.bound) == (second.solution, second.bound)


def test_a_start_is_never_lost():
    problem = generate(300, overconstrained=True)
    good = fapdc.solve(problem, iterations=10)
    assert fapdc.solve(problem, iterations=1, seed=1, start=good).objective <= good.objective


def test_a_large_feasible_network_gets_a_plan():
    assert fapdc.solve(generate(4000), iterations=200).status == "optimal"


def test_thousands_of_channels():
    rules = [(a, b, 700, 1) for a, b in itertools.combinations(range(8), 2)]
    result = fapdc.solve(FrequencyProblem([range(5000)] * 8, rules), iterations=100, target=1)
    assert result.objective <= 1


def test_ctrl_c_returns_the_best_plan():
    problem = generate(400, overconstrained=True)
    fapdc.solve(problem, iterations=2)  # compiles
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    result = fapdc.solve(problem, time_limit=600)
    assert result.reason == "interrupted" and problem.check(result.solution).feasible
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
