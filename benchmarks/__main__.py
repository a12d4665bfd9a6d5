"""python -m benchmarks [SUITE ...] [--fresh [SOLVER]]

A suite goes on from the rows already in its CSV file. --fresh first drops them all, or one solver's.
"""

import argparse
import importlib
from pathlib import Path

from benchmarks.harness import Sheet

SUITES = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("[a-z]*.py"))

if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("suites", nargs="*", help=", ".join(SUITES))
    parser.add_argument("--fresh", nargs="?", const="")
    args = parser.parse_args()
    for name in args.suites or SUITES:
        if name not in SUITES:
            parser.error(f"unknown suite {name!r}; choose from: {', '.join(SUITES)}")
        importlib.import_module(f"benchmarks.suites.{name}").run(Sheet(name, args.fresh))
