"""The 0-1 methods on MIPLIB 3, and DCA beside dccp."""

import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import lsq_linear

import fapdc
from benchmarks.harness import Row, Sheet, data, records, solved
from fapdc.dc import minimize, project_ball

SECONDS = {"dca": 5, "bbdca": 120, "highs": 120, "auto": 120}
HARD = {"p0282", "p0548", "pk1", "stein45"}  # the complete methods get 10 s on these
SIZE = 20


def dc_programs() -> dict[str, tuple[dict, Callable]]:
    """Each as arguments of `minimize`, and as a function from cvxpy and a variable to a dccp problem."""
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(30, SIZE)), rng.normal(size=30)
    inverse = np.linalg.pinv(a)

    def fit(x):
        return np.sum((a @ x - b) ** 2)

    def indefinite(cp, x):
        t = cp.Variable()
        return cp.Problem(
            cp.Minimize(cp.sum_squares(a @ x - b) - 8 * t), [cp.abs(x) <= 1, t <= cp.sum_squares(x)]
        )

    return {
        "largest |Ax| on a ball": (
            {"f": lambda x: -np.linalg.norm(a @ x), "subgradient": lambda x: a.T @ (a @ x)}
            | {"convex_step": lambda y: y / np.linalg.norm(y), "project": project_ball},
            lambda cp, x: cp.Problem(cp.Minimize(-cp.norm(a @ x)), [cp.norm(x) <= 1]),
        ),
        "largest |Ax - b|² on a box": (
            {"f": lambda x: -fit(x), "subgradient": lambda x: a.T @ (a @ x - b)}
            | {"convex_step": np.sign, "bounds": (-1, 1)},
            lambda cp, x: cp.Problem(cp.Minimize(-cp.sum_squares(a @ x - b)), [cp.abs(x) <= 1]),
        ),
        "|Ax - b|² - 8|x|² on a box": (
            {"f": lambda x: fit(x) - 8 * x @ x, "gradient": lambda x: 2 * a.T @ (a @ x - b) - 16 * x}
            | {"bounds": (-1, 1), "variant": "extrapolated"},
            indefinite,
        ),
        "the same, split as dccp splits it": (
            {"f": lambda x: fit(x) - 8 * x @ x, "subgradient": lambda x: 16 * x, "bounds": (-1, 1)}
            | {"convex_step": lambda y: lsq_linear(a, b + y @ inverse / 2, (-1, 1), "bvls").x},
            indefinite,
        ),
    }


def best_of_three(solve: Callable[[], np.ndarray], f: Callable) -> Row:
    """The first call pays for imports, so the quickest counts."""
    times = []
    for _ in range(3):
        began, x = time.perf_counter(), solve()
        times.append(time.perf_counter() - began)
    return {"value": round(float(f(x)), 4), "status": "feasible", "seconds": round(min(times), 5)}


def ours(arguments: dict) -> Row:
    def solve():
        return np.array(minimize(x0=np.full(SIZE, 0.1), tolerance=1e-5, **arguments).solution["x"])

    return best_of_three(solve, arguments["f"])


def theirs(arguments: dict, model: Callable) -> Row:
    import cvxpy
    import dccp  # noqa: F401 (registers the method)

    def solve():
        x = cvxpy.Variable(SIZE, value=np.full(SIZE, 0.1))
        model(cvxpy, x).solve(method="dccp", seed=0, tau_ini=10)  # its default penalty is too low
        return x.value

    return best_of_three(solve, arguments["f"])


def run(sheet: Sheet) -> None:
    for record in records("miplib/"):
        problem = fapdc.read(data(record["path"]))
        for method, seconds in SECONDS.items():
            key = {"instance": problem.name, "record": record["value"], "solver": method}
            limit = min(seconds, 10) if problem.name in HARD else seconds
            target = float(record["value"]) + 1e-6 if method == "dca" else None
            sheet.measure(key, solved, problem, method, time_limit=limit, target=target)
    for name, (arguments, model) in dc_programs().items():
        sheet.measure({"instance": name, "solver": "minimize"}, ours, arguments)
        sheet.measure({"instance": name, "solver": "dccp"}, theirs, arguments, model)
