"""Global minima with a proof, beside SCIP, and beside SciPy's methods, which give none."""

import time

import numpy as np
from scipy.optimize import dual_annealing, shgo

from benchmarks.functions import FUNCTIONS
from benchmarks.harness import Row, Sheet
from fapdc.smooth import minimize

SECONDS = 10


def ours(f, bounds, method: str, **options) -> Row:
    result = minimize(f, bounds, method=method, time_limit=SECONDS, progress=False, **options)
    return {
        "value": result.objective,
        "bound": result.bound,
        "status": result.status,
        "seconds": result.seconds,
    }


def scip(f, bounds) -> Row:
    """With the gap of 1e-4 that the comparison asks for; fapdc closes it to 1e-6 of the value."""
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/time": SECONDS, "limits/absgap": 1e-4})
    x, top = [model.addVar(lb=low, ub=high) for low, high in bounds], model.addVar(lb=None, obj=1)
    model.addCons(f(x, pyscipopt) <= top)
    model.optimize()
    return {
        "value": f(np.array([model.getVal(variable) for variable in x])) if model.getNSols() else None,
        "bound": model.getDualbound(),
        "status": "optimal" if model.getStatus() in ("optimal", "gaplimit") else "feasible",
        "seconds": round(model.getSolvingTime(), 3),
    }


def sampled(solver, f, bounds, **options) -> Row:
    began = time.perf_counter()
    return {"value": solver(f, bounds, **options).fun, "seconds": round(time.perf_counter() - began, 3)}


def run(sheet: Sheet) -> None:
    for method in "auto", "alphabb":  # loads the kernels
        ours(*FUNCTIONS["Branin"][:2], method)
    for name, (f, bounds, best) in FUNCTIONS.items():
        key = {"instance": name, "record": best}
        for method in "auto", "interval", "alphabb", "dca":
            sheet.measure(key | {"solver": method}, ours, f, bounds, method)
        sheet.measure(key | {"solver": "asa"}, ours, f, bounds, "asa", target=best + 1e-4)
        sheet.measure(key | {"solver": "SCIP"}, scip, f, bounds)
        sheet.measure(key | {"solver": "shgo"}, sampled, shgo, f, bounds, sampling_method="sobol", n=256)
        sheet.measure(key | {"solver": "dual_annealing"}, sampled, dual_annealing, f, bounds, seed=0)
