"""Files of every released format keep opening, and damaged ones are refused cleanly."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_networks import networks

import fapdc

SAVED = Path(__file__).parent / "format1"
JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "north", "span"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(["north", "x"]), inner),
    max_leaves=6,
)


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.problem.json")), ids=lambda path: path.name)
def test_format_1_opens(path):
    problem = fapdc.read(path)
    result = fapdc.load(str(path).replace(".problem", ".result"), problem)
    verdict = fapdc.check(problem, result)
    assert verdict.feasible and verdict.objective == pytest.approx(result.objective)


@given(networks())
def test_problems_survive_saving(tmp_path, problem):
    problem.save(tmp_path / "problem.json")
    assert fapdc.read(tmp_path / "problem.json") == problem


@settings(max_examples=400)
@given(st.sampled_from(sorted(SAVED.glob("*.json"))), st.integers(0, 99), JUNK)
def test_a_damaged_field_is_read_or_refused(tmp_path, path, index, junk):
    fields = json.loads(path.read_text())
    fields[list(fields)[index % len(fields)]] = junk
    (damaged := tmp_path / "damaged.json").write_text(json.dumps(fields))
    try:
        if ".problem" in path.name:
            assert repr(fapdc.read(damaged))
        else:
            assert isinstance(fapdc.check(str(path).replace(".result", ".problem"), damaged), fapdc.Check)
    except fapdc.InputError as error:
        assert "damaged.json" in str(error)
