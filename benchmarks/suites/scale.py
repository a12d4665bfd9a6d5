"""Set-up time and memory on generated networks, and the start-up of the command."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fapdc
from benchmarks.harness import WORKERS, Row, Sheet, data, isolated


def network(links: int, overconstrained: bool) -> Row:
    problem = fapdc.generate("fap", size=links, overconstrained=overconstrained)
    result = fapdc.solve(problem, time_limit=10, workers=WORKERS, progress=False)
    first = next(point.seconds for point in result.history if point.objective is not None)
    return {"value": result.objective, "first plan": round(first, 2), "seconds": round(result.seconds, 2)}


def command(cache: str, *options: str) -> Row:
    """The wall time of the whole command, from the start of Python to its exit."""
    line = [Path(sys.executable).with_name("fapdc"), "solve", data("calma/scen06"), *options]
    began = time.perf_counter()
    subprocess.run(line, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, stdout=subprocess.DEVNULL)
    return {"seconds": round(time.perf_counter() - began, 2)}


def run(sheet: Sheet) -> None:
    for overconstrained in False, True:
        for links in 5_000, 10_000, 20_000:
            name = f"{links:,} links, {'overconstrained' if overconstrained else 'feasible'}"
            sheet.measure({"instance": name, "solver": "fapdc"}, isolated, network, links, overconstrained)
    with tempfile.TemporaryDirectory() as cache:
        runs = {"scen06, first run: compiling and 3 s of solving": command(cache, "--time-limit", "3")}
        runs["scen06, later run: to the first plan"] = command(cache, "--stop-at", "1e18")
    for name, row in runs.items():
        sheet.measure({"instance": name, "solver": "fapdc"}, dict, row)
