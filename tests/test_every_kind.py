"""Each kind goes the same way: generate, solve, check, plot, save, reload and continue."""

import json
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot as plt
from nbclient import NotebookClient

import fapdc
from fapdc.api import KINDS, kind_of
from fapdc.cli import main

SIZES = {"dsl": 2, "power": 4, "hubs": 8} | dict.fromkeys(
    ["fap", "milp", "routing", "ofdma", "qap", "assignment", "carpool"], 12
)


@pytest.mark.parametrize("kind", KINDS)
def test_from_the_command_line(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in [
        f"generate {kind} --size {SIZES[kind]} --out problem.json",
        "solve problem.json --iterations 40 --out result.json --plot result.png",
        "check problem.json result.json",
        "solve problem.json --iterations 1 --start result.json --out again.csv",
    ]:
        assert main(line.split()) == 0
    plt.close("all")
    result = fapdc.load("result.json", fapdc.read("problem.json"))
    assert json.loads(result.to_json()) == json.loads(Path("result.json").read_text())
    assert (
        Path("result.png").read_bytes()[1:4] == b"PNG" and len(Path("again.csv").read_text().splitlines()) > 1
    )
    assert (Path(__file__).parent / f"format1/{kind}.problem.json").exists()


@pytest.mark.parametrize(
    ("kind", "method"), [(kind, method) for kind in KINDS for method in kind_of(kind).methods]
)
def test_no_method_makes_a_start_worse(kind, method):
    problem = fapdc.read(Path(__file__).parent / f"format1/{kind}.problem.json")
    saved = fapdc.load(Path(__file__).parent / f"format1/{kind}.result.json")
    result = fapdc.solve(problem, method, start=saved, iterations=2)
    assert result.method == method and (result.objective - saved.objective) * (-1) ** problem.maximize <= 1e-9


def test_in_a_jupyter_kernel(tmp_path):
    cell = """problem = fapdc.generate({kind!r}, size={size})
result = fapdc.solve(problem, iterations=40)
result.plot(); result.save("result.json"); problem.save("problem.json")
assert fapdc.check("problem.json", fapdc.load("result.json")).feasible
result"""
    sources = [
        "%matplotlib inline\nimport fapdc",
        *(cell.format(kind=kind, size=SIZES[kind]) for kind in KINDS),
    ]
    sources.append("result = fapdc.smooth.minimize(lambda x: x @ x, [(-1, 2)] * 2)\nresult.plot()\nresult")
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(tmp_path)}}).execute()
    for done in notebook.cells[1:]:
        assert {"image/png", "text/html"} <= {
            form for output in done.outputs for form in output.get("data", {})
        }
