"""python -m benchmarks [SUITE ...] [--fresh] [--only SOLVER]

A suite goes on from the rows already in its CSV file. --fresh measures them again.
"""

import argparse
import importlib
from pathlib import Path

from benchmarks.harness import Sheet

SUITES = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("[a-z]*.py"))

if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("suites", nargs="*", help=", ".join(SUITES))
    parser.add_argument("--fresh", action="store_true")
    parser.add_argument("--only", default="", metavar="SOLVER", help="the solvers whose names begin so")
    args = parser.parse_args()
    for name in args.suites or SUITES:
        if name not in SUITES:
            parser.error(f"unknown suite {name!r}; choose from: {', '.join(SUITES)}")
        importlib.import_module(f"benchmarks.suites.{name}").run(Sheet(name, args.fresh, args.only))
