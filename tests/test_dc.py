"""The DC toolkit against enumeration and direct solves, and its file reader."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

import fapdc
from fapdc.dc import Milp, minimize, project_capped_simplex, project_simplex

MPS = """NAME pack
ROWS
 N value
 L weight
COLUMNS
 M1 'MARKER' 'INTORG'
 tent value -6 weight 5
 stove value -5 weight 4
 M2 'MARKER' 'INTEND'
 water value -0.5 weight 1
RHS
 rhs weight 7
BOUNDS
 UP b tent 1
 UP b stove 1
 UP b water 1.5
ENDATA
"""


@st.composite
def programs(draw):
    binary, free, rows = draw(st.integers(1, 5)), draw(st.integers(0, 2)), draw(st.integers(0, 4))
    small = st.integers(-5, 5)
    upper = draw(arrays(float, rows, elements=small, fill=st.nothing())) + 2
    return Milp(
        draw(arrays(float, binary + free, elements=small, fill=st.nothing())) / draw(st.sampled_from([1, 8])),
        draw(arrays(float, (rows, binary + free), elements=small, fill=st.nothing())),
        row_lower=upper - draw(st.sampled_from([0, 4, 1000])),
        row_upper=upper,
        upper=3,
        binary=np.arange(binary + free) < binary,
        offset=draw(small),
        objective=draw(st.sampled_from(["min", "max"])),
    )


def optimum(p):
    """Enumerate the 0-1 variables, and leave the rest to SciPy."""
    sign, values, a = -1 if p.maximize else 1, [], p.matrix.toarray()
    for choice in product([0, 1], repeat=p.binary.sum()):
        bounds = [(x, x) for x in choice] + [(0, 3)] * (~p.binary).sum()
        found = linprog(sign * p.cost, np.r_[a, -a], np.r_[p.row_upper, -p.row_lower], bounds=bounds)
        values += [found.fun] if found.success else []
    return sign * min(values) + p.offset if values else None


@settings(max_examples=120)
@given(
    programs(), st.sampled_from(["mixed", "best-first", "depth-first"]), st.sampled_from(["quadratic", "min"])
)
def test_methods_agree_with_enumeration(program, search, penalty):
    best = optimum(program)
    options = {
        "bb": {"search": search},
        "bbdca": {"search": search, "penalty": penalty},
        "highs": {},
        "auto": {},
    }
    for method, own in options.items():
        result = fapdc.solve(program, method, iterations=200, **own)
        assert result.status == ("infeasible" if best is None else "optimal")
        assert result.objective == pytest.approx(best, abs=1e-5)
    guess, sign = fapdc.solve(program, "dca", iterations=100, penalty=penalty), -1 if program.maximize else 1
    assert guess.solution is None or sign * guess.bound - 1e-6 <= sign * best <= sign * guess.objective + 1e-6
    assert best is None or guess.status != "infeasible"


@given(programs())
def test_programs_survive_saving(tmp_path, program):
    program.replace(upper=None).save(tmp_path / "program.json")
    assert fapdc.read(tmp_path / "program.json") == program.replace(upper=None)


@pytest.mark.parametrize("method", ["dca", "bb", "bbdca"])
def test_general_integers_are_refused_by_name(method):
    program = Milp([-1, -1], [[2, 3]], row_upper=7.5, integer=True, upper=[1, 9], names=["flag", "crates"])
    with pytest.raises(fapdc.InputError, match="'crates' is a general integer"):
        fapdc.solve(program, method)
    assert fapdc.solve(program).objective == -2


@given(arrays(float, st.integers(1, 8), elements=st.floats(-1e6, 1e6)), st.floats(0, 5))
def test_the_two_simplex_projections_agree(y, total):
    x = project_simplex(y, total)
    assert x.min() >= 0 and x.sum() == pytest.approx(total, abs=1e-9)
    assert project_capped_simplex(y, total, cap=np.inf) == pytest.approx(x, abs=1e-6)


@pytest.mark.parametrize("variant", ["plain", "boosted", "extrapolated"])
@given(st.floats(-3, 3), st.sampled_from([1e-6, 1, 1e6]))
def test_the_defaults_work_from_any_start_at_any_scale(variant, x0, scale):
    result = minimize(lambda x: scale * (x**4 - x**2 - x), x0, variant=variant)
    assert result.solution["x"] == pytest.approx(0.8846, abs=1e-3)
    assert (np.diff(result.details["values"]) <= 1e-12 * scale).all()


@settings(max_examples=300)
@given(st.integers(0, len(MPS)), st.sampled_from([0, 1, 4, 999]), st.text("019 -.eNL\na", max_size=3))
def test_damage_gives_a_problem_or_an_input_error(tmp_path, at, cut, junk):
    (tmp_path / "pack.mps").write_text(MPS[:at] + junk + MPS[at + cut :])
    try:
        assert fapdc.read(tmp_path / "pack.mps").cost.size
    except fapdc.InputError as error:
        assert "pack.mps" in str(error)


def test_a_letter_cut_in_two_by_fixed_columns_is_an_input_error(tmp_path):
    text = "NAME N\nROWS\n N cost\n L room\nCOLUMNS\n    a costx 6éroom 5\nRHS\n    rhs room 7\nENDATA\n"
    (tmp_path / "pack.mps").write_text(text, "utf-8")
    with pytest.raises(fapdc.InputError, match="outside ASCII") as caught:
        fapdc.read(tmp_path / "pack.mps")
    assert caught.value.line == 6


def test_public_programs(data):
    assert all(
        fapdc.read(path).binary.any() for path in (data / "miplib").glob("*.mps") if path.stem != "air03"
    )
    result = fapdc.solve(data / "miplib/p0033.mps", "bbdca", iterations=100_000)
    assert (result.status, result.objective) == ("optimal", 3089)
