"""Random frequency problems that are small enough to enumerate."""

from itertools import product

from hypothesis import strategies as st

from fapdc.fap import FrequencyProblem

WEIGHTS = st.sampled_from([0, 1, 2, 7, 1000, 0.25, 0.1])


@st.composite
def networks(draw, objective="interference"):
    step = draw(st.sampled_from([1, 1, 0.025]))
    base = 0 if step == 1 else 470
    frequency = st.integers(0, 6).map(lambda k: round(base + k * step, 3))
    distance = st.integers(0, 4).map(lambda k: round(k * step, 3))
    names = [f"t{k}" for k in range(draw(st.integers(2, 5)))]
    allowed = {name: draw(st.lists(frequency, min_size=1, max_size=4, unique=True)) for name in names}
    demand = draw(st.dictionaries(st.just("t0"), st.integers(0, 2)))
    ids = [f"t0/{k}" for k in range(demand["t0"])] + names[1:] if demand else names
    pair = st.tuples(*[st.sampled_from(sorted({*names, *ids}))] * 2).filter(
        lambda ends: ends[0] != ends[1] or ends[0] in demand
    )

    def rules(third, fourth, most):
        return [(*ends, x, y) for ends, x, y in draw(st.lists(st.tuples(pair, third, fourth), max_size=most))]

    return FrequencyProblem(
        allowed,
        rules(distance, st.one_of(st.none(), WEIGHTS, WEIGHTS), 10),
        distances=rules(distance, st.none() | WEIGHTS, 2),
        interference=rules(WEIGHTS, WEIGHTS, 6),
        channel_width=step,
        demand=demand,
        fixed={ids[-1]: allowed[names[-1]][0]} if draw(st.integers(0, 3)) == 3 else {},
        current=draw(st.dictionaries(st.sampled_from(ids), frequency, max_size=3)),
        change_cost=draw(WEIGHTS),
        objective=objective,
    )


def all_plans(problem):
    choices = product(*(problem.allowed[cell] for cell in problem.cell_of.values()))
    return (dict(zip(problem.cell_of, choice, strict=True)) for choice in choices)


def optimum(problem):
    """The best objective by enumeration, or None if no plan is feasible."""
    checks = map(problem.check, all_plans(problem))
    return min((check.objective for check in checks if check.feasible), default=None)
