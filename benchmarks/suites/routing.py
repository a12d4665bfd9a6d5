"""Paths, trees and hubs: the public sets, and generated networks at the sizes of Ta's thesis."""

import time

import fapdc
from benchmarks.harness import Row, Sheet, data, isolated, records, solved

PATH = {"size": 7000, "arcs": 25_000, "metrics": 100}
MANY = {"model": "many", "size": 2400, "arcs": 5000, "groups": 100}
LARGE = {  # kind, the generator's options, seconds
    **{
        f"one path, 7,000 nodes, 100 limits #{seed}": ("routing", PATH | {"seed": seed}, 10)
        for seed in range(4)
    },
    "one path, the same with limits from 65": ("routing", PATH | {"limit": 65}, 10),
    "100 groups, as in Table 2.9": ("routing", MANY, 60),
    "100 groups, capacities and limits binding": ("routing", MANY | {"capacity": 3, "limit": 110}, 30),
    "hubs, 100 nodes, 50 demands": ("hubs", {"size": 100, "demands": 50}, 30),
}
TREES = [
    (14, 20, 2),
    (50, 100, 2),
    (50, 100, 3),
    (50, 100, 4),
    (100, 200, 3),
    (100, 200, 4),
    (200, 400, 4),
    (300, 600, 4),
]
HUBS = [(9, 26, 3), (9, 46, 3), (9, 64, 3), (10, 32, 3), (10, 46, 3), (10, 72, 3), (15, 72, 3), (15, 120, 3)]
HUBS += [(20, 126, 3), (20, 126, 5), (20, 210, 3), (20, 210, 5), (25, 320, 3), (25, 320, 5)]


def warmed(kind: str, options: dict, seconds: float) -> Row:
    small = (
        {"size": 30, "model": options.get("model", "path"), "limit": 25}
        if kind == "routing"
        else {"size": 30}
    )
    fapdc.solve(fapdc.generate(kind, **small), iterations=2)
    return solved(fapdc.generate(kind, **options), time_limit=seconds)


def thesis_sized() -> dict[str, fapdc.Problem]:
    trees = {
        f"multicast {n}/{m}/{k} #{seed}": fapdc.generate(
            "routing", model="multicast", size=n, arcs=m, targets=k, seed=seed
        )
        for n, m, k in TREES
        for seed in range(6)
    }
    return trees | {
        f"hubs {n}/{m}/{k}": fapdc.generate("hubs", size=n, arcs=m, demands=k, seed=m) for n, m, k in HUBS
    }


def cspy(problem: fapdc.network.Paths) -> Row:
    """cspy's bidirectional labelling, with 30 s. Its first resource must grow, so it counts hops."""
    import networkx as nx
    import numpy as np
    from cspy import BiDirectional

    names = {problem.source: "Source", problem.target: "Sink"}
    graph = nx.DiGraph(n_res=len(problem.limits) + 1)
    for k, (a, b) in enumerate(problem.arcs):
        if b != problem.source and a != problem.target:
            used = np.array([1, *(problem.metrics[name][k] for name in problem.limits)])
            graph.add_edge(names.get(a, a), names.get(b, b), weight=problem.cost[k], res_cost=used)
    upper = [len(problem.nodes), *problem.limits.values()]
    search = BiDirectional(graph, upper, [0] * len(upper), time_limit=30, bounds_pruning=True)
    began = time.perf_counter()
    search.run()
    seconds, back = round(time.perf_counter() - began, 4), {name: node for node, name in names.items()}
    check = problem.check({"paths": [[back.get(node, node) for node in search.path or ()]]})
    return {"value": check.objective if check.feasible else None, "seconds": seconds}


def run(sheet: Sheet) -> None:
    fapdc.solve(data("rcsp/rcsp5.txt"))  # loads the kernels
    for record in records("rcsp/") + records("steinlib/"):
        problem, key = (
            fapdc.read(data(record["path"])),
            {"instance": record["path"], "record": record["value"]},
        )
        for method in ("auto", "highs") if "rcsp" in record["path"] else ("auto",):
            sheet.measure(key | {"solver": method}, solved, problem, method, time_limit=30)
        if "rcsp" in record["path"]:
            sheet.measure(key | {"solver": "cspy"}, cspy, problem)
    for name, (kind, options, seconds) in LARGE.items():
        sheet.measure({"instance": name, "solver": "auto"}, isolated, warmed, kind, options, seconds)
    for name, problem in thesis_sized().items():
        sheet.measure({"instance": name, "solver": "highs"}, solved, problem, "highs", time_limit=20)
        best = next(row["value"] for row in sheet.rows if (row["instance"], row["solver"]) == (name, "highs"))
        if best not in (None, ""):
            sheet.measure(
                {"instance": name, "solver": "dca"}, solved, problem, "dca", time_limit=10, target=float(best)
            )
