"""Power control, DSL and OFDMA. A row sums up a set of runs: how many met the aim, and their times."""

import csv
from statistics import mean, median

import numpy as np

import fapdc
from benchmarks.harness import Row, Sheet, data, isolated, solved
from fapdc.radio import Power, binder

CUTS = ["", "type1", "type2", "type1,type2", "mc", "type1,type2,mc"]
WEIGHTS = [0.5, 1, 2, 3, 4, 6, 8, 12, 20, 50]  # of the long line


def summary(results: list[fapdc.Result], met: list[bool]) -> Row:
    seconds = [result.seconds for result in results]
    return {"met": sum(met), "of": len(met), "median": round(median(seconds), 4), "worst": max(seconds)}


def sum_rates(keep=lambda users, channel: True) -> list[tuple[Power, float]]:
    channels, rows = (
        np.load(data("sum-rate/channels.npy")),
        csv.reader(data("sum-rate/optima.csv").read_text().splitlines()[1:]),
    )
    chosen = [(int(k), int(c), float(best)) for k, c, best in rows if keep(int(k), int(c))]
    return [(Power(channels[c, :k, :k], 0.01, 1), best) for k, c, best in chosen]


def reached(method: str, cases: list[tuple[Power, float]]) -> Row:
    results = [fapdc.solve(problem, method, time_limit=0.05, target=best - 0.01) for problem, best in cases]
    return summary(
        results, [result.objective >= best - 0.01 for result, (_, best) in zip(results, cases, strict=True)]
    )


def proved(problems: list[fapdc.Problem], gap: float, method: str = "auto", /, **options) -> Row:
    results = [fapdc.solve(problem, method, **options) for problem in problems]
    return summary(results, [result.gap is not None and result.gap <= gap for result in results])


def near_far(method: str, optimal: list[fapdc.Result]) -> Row:
    results = [fapdc.solve(best.problem, method) for best in optimal]
    gaps = [1 - result.objective / best.objective for result, best in zip(results, optimal, strict=True)]
    return summary(results, [gap <= 0.005 for gap in gaps]) | {"value": f"{max(gaps):.3%} at worst"}


def large_binder(method: str) -> Row:
    fapdc.solve(binder([300, 400], bands_mhz=[(1, 1.1)]), method)
    problem = binder(np.linspace(300, 1500, 25), bands_mhz=[(0.0043125, 17.6683125)])
    row = solved(problem, method, time_limit=9)
    return {"value": f"{row['value'] / 1e6:.4f} Mbit/s", "median": row["seconds"]}


def gap_left(problems: list[fapdc.Problem], cuts: str) -> Row:
    results = [fapdc.solve(problem, "cutting-plane", cuts=cuts, time_limit=3) for problem in problems]
    gaps = [result.bound / fapdc.solve(result.problem, gap=1e-3).objective - 1 for result in results]
    return {"value": f"{mean(gaps):.2%}", "median": round(median(result.seconds for result in results), 2)}


def run(sheet: Sheet) -> None:
    def measure(instance: str, solver: str, *call, **options) -> None:
        sheet.measure({"instance": instance, "solver": solver}, *call, **options)

    fapdc.solve(fapdc.generate("power", size=4), iterations=50)  # loads the kernels
    for method in "auto", "dca", "wmmse":
        measure("sum rate: within 0.01 of the optimum in 50 ms", method, reached, method, sum_rates())
    twelve = [problem for problem, _ in sum_rates(lambda users, channel: users == 12 and channel < 25)]
    measure("sum rate, 12 users, the first 25 channels: proved in 10 s", "auto", proved, twelve, 1e-6)
    cells = [fapdc.solve(fapdc.generate("power", size=500, seed=seed), "dca") for seed in range(5)]
    measure(
        "CDMA cell, 500 users: converged", "dca", summary, cells, [r.reason == "converged" for r in cells]
    )
    optimal = [fapdc.solve(binder([600, 1200], weights=[1, weight]), "osb") for weight in WEIGHTS]
    measure(
        "near-far VDSL: within 0.1% of its bound", "osb", summary, optimal, [r.gap <= 1e-3 for r in optimal]
    )
    for method in "dca", "scale", "isb", "iwf":
        measure("near-far VDSL: within 0.5% of osb", method, near_far, method, optimal)
    for method in "auto", "dca", "scale":
        measure("25 lines, 4,096 tones, 9 s", method, isolated, large_binder, method)
    files = sorted(data("ofdma").glob("[46]_*.txt"))
    lancaster = [fapdc.read(f"{path}#{k}") for path in files for k in range(1, 11)]
    measure("Lancaster: proved within 0.1%", "auto", proved, lancaster, 1e-3, gap=1e-3)
    for method in "auto", "branch-and-cut":
        measure(
            "random_15_3_0.85: proved",
            method,
            proved,
            [fapdc.read(data("ofdma/random_15_3_0.85.txt"))],
            1e-6,
            method,
        )
    for cuts in CUTS:
        measure(
            "4_0.85#1 and 6_0.85#1: gap left in 3 s",
            cuts or "(34) alone",
            gap_left,
            lancaster[20:71:50],
            cuts,
        )
