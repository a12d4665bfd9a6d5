"""QAPLIB: the bounds of Oliveira, Wolkowicz and Xu's Table 1, the best known solutions, and the auction."""

import time

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

import fapdc
from benchmarks.harness import Row, Sheet, data, records, solved
from benchmarks.qap_peers import dense_admm, faq, scs
from fapdc.assign import Assignment
from fapdc.assign.methods import admm

# The paper's bounds, with its rows for kra30a and tho30 put right.
TABLE_1 = {
    "esc16a": 64, "esc16b": 290, "esc16c": 154, "esc16d": 13, "esc16e": 27, "esc16g": 25, "esc16h": 977,
    "esc16i": 12, "esc16j": 8, "had12": 1652, "had14": 2724, "had16": 3720, "had18": 5358, "had20": 6922,
    "kra30a": 86838, "kra30b": 87858, "kra32": 85775, "nug12": 568, "nug14": 1011, "nug15": 1141,
    "nug16a": 1600, "nug16b": 1219, "nug17": 1708, "nug18": 1894, "nug20": 2507, "nug21": 2382, "nug22": 3529,
    "nug24": 3402, "nug25": 3626, "nug27": 5130, "nug28": 5026, "nug30": 5950, "rou12": 235528,
    "rou15": 350217, "rou20": 695181, "scr12": 31410, "scr15": 51140, "scr20": 106803, "tai12a": 224416,
    "tai15a": 377101, "tai17a": 476525, "tai20a": 671675, "tai25a": 1096657, "tai30a": 1706871,
    "tho30": 143576,
}  # fmt: skip
DENSE_SAMPLE = ["esc16a", "had16", "nug12", "nug15", "nug20", "rou15", "scr15", "tai15a", "tai20a"]
FAQ_SAMPLE = ["bur26a", "chr25a", "esc32a", "lipa90b", "tai100b"]  # and wherever auto misses the record
SECONDS = 10


def bounded(problem: fapdc.Problem, goal: float) -> Row:
    """`admm`, stopped from outside once its bound reaches the goal."""

    @fapdc.method
    def until_goal(problem, run):
        prove = run.prove

        def watched(bound):
            prove(bound)
            run.interrupted = bound >= goal

        run.prove = watched
        admm.__wrapped__(problem, run)

    return solved(problem, until_goal, time_limit=200) | {"found": None}


def sparse_problem(n: int, degree: int = 10) -> Assignment:
    """Random pairs with costs up to 1,000, around one permutation that makes the problem feasible."""
    rng = np.random.default_rng(0)
    columns = np.c_[rng.permutation(n), rng.integers(n, size=(n, degree - 1))].ravel()
    return Assignment(coo_array((rng.integers(1, 1001, n * degree), (np.arange(n).repeat(degree), columns))))


def scipy_matching(problem: Assignment) -> Row:
    began = time.perf_counter()
    tuples = np.transpose(min_weight_full_bipartite_matching(problem.cost))
    seconds = round(time.perf_counter() - began, 2)
    return {"value": problem.check({"tuples": tuples}).objective, "seconds": seconds}


def run(sheet: Sheet) -> None:
    for method in "auto", "admm":  # loads the kernels
        fapdc.solve(fapdc.generate("qap", size=12), method, time_limit=1)
    fapdc.solve(sparse_problem(10))
    for record in records("qaplib/"):
        problem, best = fapdc.read(data(record["path"])), int(record["value"])
        name, goal = problem.name, TABLE_1.get(problem.name)
        key = {"instance": name, "record": best, "paper": goal or ""}
        if len(problem.flow) <= 100:
            sheet.measure(key | {"solver": "auto"}, solved, problem, time_limit=SECONDS, target=best)
        ours = [row for row in sheet.rows if (row["instance"], row["solver"]) == (name, "auto")]
        if name in FAQ_SAMPLE or any(float(row["value"]) > best for row in ours):
            sheet.measure(key | {"solver": "SciPy FAQ"}, faq, problem, SECONDS)
            sheet.measure(key | {"solver": "dca"}, solved, problem, "dca", time_limit=2, target=best)
        if goal:
            sheet.measure(key | {"solver": "admm"}, bounded, problem, goal)
        if name in DENSE_SAMPLE:
            sheet.measure(key | {"solver": "dense ADMM"}, dense_admm, problem, goal, 60)
        if name in ("nug12", "nug15"):
            sheet.measure(key | {"solver": "SCS"}, scs, problem, 60)
    large, key = sparse_problem(100_000), {"instance": "100,000 x 100,000, 10 pairs a row"}
    sheet.measure(key | {"solver": "auction"}, solved, large, "auction")
    sheet.measure(key | {"solver": "SciPy matching"}, scipy_matching, large)
