"""python -m benchmarks [SUITE ...] [--fresh] [--only SOLVER] [--scheduler ADDRESS]

A suite goes on from the rows already in its CSV file. --fresh measures them again.
"""

import argparse
import importlib
from contextlib import nullcontext
from pathlib import Path

from benchmarks.harness import Sheet, finds_suites
from fapdc.core.cluster import connected

SUITES = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("[a-z]*.py"))

if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("suites", nargs="*", help=", ".join(SUITES))
    parser.add_argument("--fresh", action="store_true")
    parser.add_argument("--only", default="", metavar="SOLVER", help="the solvers whose names begin so")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="spread the runs over this Dask cluster")
    args = parser.parse_args()
    if unknown := set(args.suites) - set(SUITES):
        parser.error(f"unknown suite {unknown.pop()!r}; choose from: {', '.join(SUITES)}")
    with connected(args.scheduler) if args.scheduler else nullcontext() as client:
        if client and not finds_suites(client):
            parser.error("start the scheduler and its workers in the clone, with `python -m dask`")
        for name in args.suites or SUITES:
            suite, sheet = (
                importlib.import_module(f"benchmarks.suites.{name}"),
                Sheet(name, args.fresh, args.only, client),
            )
            suite.run(sheet)
            while sheet.collect():  # some runs depend on the rows before them
                suite.run(sheet)
