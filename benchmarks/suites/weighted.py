"""The weighted CALMA instances: as published, shuffled, and the five parts of scen06."""

import random
from itertools import product

import fapdc
from benchmarks.fap_peers import PEERS
from benchmarks.harness import Sheet, data, records, solved
from fapdc.fap import FrequencyProblem

SEEDS, SECONDS = range(3), 10


def shuffled(problem: FrequencyProblem, seed: int) -> FrequencyProblem:
    """The same network with other ids, and with links, rules and the ends of each rule in another order."""
    rng = random.Random(seed)

    def mixed(items):
        return rng.sample(list(items), len(items))

    new = dict(zip(problem.allowed, mixed(range(len(problem.allowed))), strict=True))
    fields = {
        field: {new[name]: value for name, value in mixed(getattr(problem, field).items())}
        for field in ("allowed", "fixed", "current", "change_cost")
    }
    for field in "separations", "distances":
        fields[field] = [(*mixed([new[r.a], new[r.b]]), *r[2:]) for r in mixed(getattr(problem, field))]
    return problem.replace(**fields)


def run(sheet: Sheet) -> None:
    fapdc.solve(fapdc.generate("fap", overconstrained=True), iterations=50)  # loads the kernels
    weighted = [row for row in records("calma/") if row["objective"] == "interference"]
    for seed, record in product(SEEDS, weighted):
        problem, best = fapdc.read(data(record["path"])), int(record["value"])
        key = {"instance": problem.name, "record": best, "solver": "fapdc", "seed": seed}
        if "SUB" in problem.name:
            sheet.measure(key, solved, problem, time_limit=1, seed=seed, target=best)
            continue
        sheet.measure(key, solved, problem, time_limit=SECONDS, seed=seed)
        key["solver"] = "fapdc shuffled"
        sheet.measure(key, solved, shuffled(problem, seed), time_limit=SECONDS, seed=seed, target=best)
        for name, peer in PEERS.items():
            sheet.measure(key | {"solver": name}, peer, problem, SECONDS, seed)
