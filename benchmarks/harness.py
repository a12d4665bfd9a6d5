"""What all suites share: the public data, its records, and a CSV file that a run can go on from."""

import csv
import os
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import fapdc

WORKERS = 2
Row = dict[str, Any]


def data(name: str = "") -> Path:
    if "FAPDC_DATA" not in os.environ:
        sys.exit("Set FAPDC_DATA to the folder of public instances.")
    return Path(os.environ["FAPDC_DATA"], name)


def records(prefix: str) -> list[dict[str, str]]:
    """The rows of records.csv whose path begins with `prefix`."""
    with data("records.csv").open() as file:
        return [row for row in csv.DictReader(file) if row["path"].startswith(prefix)]


def solved(problem: fapdc.Problem, method: str = "auto", **options: Any) -> Row:
    """The figures of one run. `found` is the time at which its best solution was found."""
    result = fapdc.solve(problem, method, workers=WORKERS, progress=False, **options)
    found = next(point.seconds for point in result.history if point.objective == result.objective)
    return {
        "value": fapdc.check(problem, result).objective if result.solution else None,
        "bound": result.bound,
        "status": result.status,
        "found": round(found, 2) if result.solution else None,
        "seconds": round(result.seconds, 4 if result.seconds < 1 else 2),
    }


def _with_memory(function: Callable[..., Row], *args: Any) -> Row:
    row = function(*args)
    status = Path("/proc/self/status")  # on Linux, ru_maxrss starts from the parent's peak
    if status.exists():
        return row | {"megabytes": int(status.read_text().split("VmHWM:")[1].split()[0]) // 1000}
    return row | {"megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 10**6}


def isolated(function: Callable[..., Row], *args: Any) -> Row:
    """`function(*args)` in a new process, with that process's peak memory."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_memory, function, *args).result()


def finds_suites(client: Any) -> bool:
    """Whether the scheduler and all its workers can import the suites."""

    def found() -> bool:  # a local function travels as code, and needs no import to arrive
        return find_spec("benchmarks") is not None

    return bool(client.run_on_scheduler(found)) and all(client.run(found).values())


class Sheet:
    """The rows of one suite, saved after each measurement. With a Dask client, its workers measure them."""

    def __init__(self, name: str, fresh: bool = False, only: str = "", client: Any = None) -> None:
        self.only, self.client, self.waiting = only, client, []
        self.path = Path(__file__).with_name("results") / f"{name}.csv"
        rows = list(csv.DictReader(self.path.read_text().splitlines())) if self.path.exists() else []
        self.rows: list[Row] = [row for row in rows if not (fresh and row["solver"].startswith(only))]

    def measure(self, key: Row, function: Callable[..., Row], /, *args: Any, **options: Any) -> None:
        """Add the row that `function` gives, unless one with this key is there already."""
        if not key["solver"].startswith(self.only):
            return
        if any(all(str(row.get(name)) == str(value) for name, value in key.items()) for row in self.rows):
            return
        if self.client:
            self.waiting.append((key, self.client.submit(partial(function, *args, **options), pure=False)))
        else:
            self._add(key | function(*args, **options))

    def collect(self) -> int:
        """Wait for the rows that the cluster is measuring, and return their number."""
        waiting, self.waiting = self.waiting, []
        for key, future in waiting:
            self._add(key | future.result())
        return len(waiting)

    def _add(self, row: Row) -> None:
        self.rows.append(row)
        print(*self.rows[-1].values(), flush=True)
        self.path.parent.mkdir(exist_ok=True)
        with (draft := self.path.with_suffix(".part")).open("w", newline="") as file:
            columns = list({name: None for row in self.rows for name in row})
            writer = csv.DictWriter(file, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(self.rows)
        draft.replace(self.path)
