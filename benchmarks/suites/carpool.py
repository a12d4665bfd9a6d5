"""Car pooling: a day's plan on the coordinates of the CMT instances, and live matching in Luxembourg City."""

import re
import time

import numpy as np

import fapdc
from benchmarks.harness import Row, Sheet, data, solved
from fapdc.carpool import Dispatcher, Roads, read_roads


def workplace(name: str) -> fapdc.Problem:
    """The generator's rules, on an instance's coordinates and with its depot as the workplace."""
    block = re.split("NODE_COORD_SECTION|DEMAND_SECTION", data(f"cvrp/{name}.vrp").read_text())[1]
    return fapdc.generate("carpool", positions=np.array(block.split(), float).reshape(-1, 3)[:, 1:])


def live(roads: Roads, seed: int, drivers: int = 140, employees: int = 300) -> Row:
    """The scenario of section 7.4 of the thesis. The times include everything after reading the map."""
    rng = np.random.default_rng(seed)
    work, homes = (49.6116, 6.1319), rng.choice(roads.nodes, employees).tolist()
    alone = Dispatcher(roads, work)
    for k, home in enumerate(homes):
        alone.add_driver(k, home, seats=0)
    fronts = [alone.front(k) for k in range(employees)]

    began, pool, seconds, sizes = time.perf_counter(), Dispatcher(roads, work), [], []
    for k, (home, front) in enumerate(zip(homes, fronts, strict=True)):
        if k < drivers:
            limits = {"earliest": rng.uniform(420, 450), "max_time": 2 * front[0].time + 5}
            pool.add_driver(k, home, seats=int(rng.integers(2, 5)), **limits)
        else:
            earliest = rng.uniform(420, 450)
            limits = {"earliest": earliest, "latest": rng.uniform(earliest + 30, 540)}
            pool.add_rider(k, home, penalty=2 * front[-1].cost, **limits)
    while pool.drivers:
        start, seen = time.perf_counter(), []
        pool.match(rule=lambda trip, seen=seen: seen.append(trip) or trip.cost)
        seconds.append(time.perf_counter() - start)
        sizes.append(len(seen))
    return {
        "ms a driver": round(1000 * (time.perf_counter() - began) / drivers, 2),
        "ms a match": round(1000 * np.mean(seconds), 2),
        "ms at worst": round(1000 * max(seconds), 1),
        "trips a front": round(np.mean(sizes), 1),
        "riders served": employees - drivers - len(pool.riders),
    }


def run(sheet: Sheet) -> None:
    fapdc.solve(fapdc.generate("carpool"))  # loads the kernels
    for problem in map(workplace, ["CMT1", "CMT2", "CMT3", "CMT4", "CMT5"]):
        for method in "auto", "dca", "bbdca", "highs":
            key = {"instance": f"{len(problem.cost) - 1} employees", "solver": method}
            sheet.measure(key, solved, problem, method, time_limit=10)
    large = fapdc.generate("carpool", size=1000)
    sheet.measure({"instance": "1,000 employees", "solver": "auto"}, solved, large, time_limit=55)
    roads = read_roads(data("roads/lust.legacy.scenario.osm"))
    live(roads, 0, 3, 30)
    for seed in range(3):
        sheet.measure({"instance": f"Luxembourg City, seed {seed}", "solver": "live"}, live, roads, seed)
