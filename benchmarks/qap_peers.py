"""What the QAP methods are compared with: the paper's ADMM in dense float64, SCS, and SciPy's FAQ."""

import math
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.linalg import helmert
from scipy.optimize import quadratic_assignment
from threadpoolctl import threadpool_limits

from benchmarks.harness import WORKERS, Row
from fapdc.assign import Qap


def lifted(problem: Qap):
    """L, the orthonormal V-hat and the entries that the gangster constraints leave free."""
    n = len(problem.flow)
    v, same = helmert(n).T, np.eye(n, dtype=bool)
    face = np.pad(np.kron(v, v), (1, 0))
    face[:, 0] = np.r_[1, np.full(n * n, 1 / n)] / math.sqrt(2)
    free = np.pad(np.kron(same, same) | np.kron(~same, ~same), (1, 0), constant_values=True)
    return np.pad(np.kron(problem.flow, problem.distance), (1, 0)), face, free


def dense_admm(problem: Qap, goal: float, seconds: float) -> Row:
    """Equations (5) to (8) as in the paper, until the bound, rounded up as fapdc's is, reaches `goal`."""
    began, n, (cost, face, free) = time.perf_counter(), len(problem.flow), lifted(problem)
    scale, beta, bound = np.linalg.norm(cost) / n**2, n / 3, -math.inf
    cost, y, z, step = cost / scale, np.zeros(cost.shape), np.zeros(cost.shape), 0
    while bound < goal and time.perf_counter() - began < seconds:
        values, vectors = np.linalg.eigh(face.T @ (y + z / beta) @ face)
        root = face @ (vectors[:, values > 0] * np.sqrt(values[values > 0]))
        on_face = root @ root.T
        y = (on_face - (cost + z) / beta).clip(0, 1) * free
        y[0, 0] = 1
        z += 1.618 * beta * (y - on_face)
        if (step := step + 1) % 24 == 0:
            least = (cost + z)[0, 0] + (np.minimum(cost + z, 0) * free).ravel()[1:].sum()
            value = scale * (least - (n + 1) * np.linalg.eigvalsh(face.T @ z @ face)[-1])
            bound = max(bound, 2 * math.ceil(value / 2 - 1e-7))
    return {"bound": bound, "seconds": round(time.perf_counter() - began, 2)}


def scs(problem: Qap, seconds: float) -> Row:
    """The same relaxation through CVXPY. The value is SCS's estimate, and no proof."""
    import cvxpy as cp

    began, n, (cost, _, free) = time.perf_counter(), len(problem.flow), lifted(problem)
    y, scale = cp.Variable(cost.shape, PSD=True), np.linalg.norm(cost) / n**2
    sums = np.c_[-np.ones(2 * n), np.r_[np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))]]
    rules = [y[0, 0] == 1, y[~free] == 0, y >= 0, sums[1:] @ y == 0]  # sparse, where V-hat is dense
    model = cp.Problem(cp.Minimize(cp.sum(cp.multiply(cost / scale, y))), rules)
    model.solve(solver="SCS", eps=1e-5, time_limit_secs=seconds)
    return {"bound": round(model.value * scale, 2), "seconds": round(time.perf_counter() - began, 2)}


def _restarts(problem: Qap, until: float, seed: int) -> list[int]:
    options, best = {"P0": "randomized", "rng": np.random.default_rng(seed)}, None
    with threadpool_limits(1):
        while best is None or time.time() < until:
            found = quadratic_assignment(problem.flow, problem.distance, options=options if best else None)
            best = found if best is None or found.fun < best.fun else best
    return best.col_ind.tolist()


def faq(problem: Qap, seconds: float) -> Row:
    """The best of FAQ's runs from the barycentre and from random starts, on all the cores."""
    with ProcessPoolExecutor(WORKERS) as pool:
        found = pool.map(_restarts, [problem] * WORKERS, [time.time() + seconds] * WORKERS, range(WORKERS))
    return {"value": min(problem.check({"permutation": p}).objective for p in found), "seconds": seconds}
