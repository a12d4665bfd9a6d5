"""Routing and hub location against enumeration, and the readers of networks."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fapdc
from fapdc.cli import main
from fapdc.network import Hubs, Multicast, Paths

NODE = st.integers(0, 3)
SAMPLES = {
    "rcsp1.txt": "3 2 1\n0\n9\n1\n2\n3\n1 2 5 1\n2 3 6 2",
    "b.stp": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 5\nEND\nSECTION Terminals\nT 3\nT 1\nEND",
    "snd.txt": "?SNDlib native\nNODES (\n A ( 1 2 )\n B ( 2 3 )\n)\nLINKS (\n L ( A B ) 9 0 0 1 ( )\n)",
    "net.gml": 'graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 dist 4 ] ]',
    "net.graphml": "\n".join(nx.generate_graphml(nx.Graph([("A", "B", {"cost": 2})]))),
}


@st.composite
def networks(draw):
    """With zero weights, loops, parallel arcs and unreachable nodes."""
    arcs = draw(st.lists(st.tuples(NODE, NODE), min_size=3, max_size=11))

    def values(choices):
        return [draw(st.sampled_from(choices)) for _ in arcs]

    return {
        "arcs": arcs,
        "nodes": range(4),
        "cost": values([0, 1, 2, 5, 0.3]),
        "metrics": {"delay": values([0, 1, 3]), "loss": values([0, 0.1, 0.1, 1]), "width": values([5, 5, 1])},
        "limits": draw(
            st.fixed_dictionaries({}, optional={"delay": st.integers(0, 6), "loss": st.just(0.19)})
        ),
        "floors": draw(st.sampled_from([{}, {}, {"width": 2}])),
    }


def simple_routes(problem, source, target):
    graph = nx.MultiDiGraph([(a, b, k, {}) for k, (a, b) in enumerate(problem.arcs)])
    graph.add_nodes_from(problem.nodes)
    return [[key for *_, key in path] for path in nx.all_simple_edge_paths(graph, source, target)]


def assert_exact(problem, choices):
    def solution(routes):
        return {
            "arcs": routes,
            "paths": [[problem.arcs[r[0]][0], *(problem.arcs[a][1] for a in r)] for r in routes],
        }

    values = [check.objective for check in map(problem.check, map(solution, choices)) if check.feasible]
    best = (max if problem.maximize else min)(values, default=None)
    for method in "auto", "highs", "bbdca":
        result = fapdc.solve(problem, method, iterations=2000, workers=1)
        assert result.status == ("optimal" if values else "infeasible")
        assert result.objective == pytest.approx(best)


@settings(max_examples=200)
@given(
    networks(), st.sampled_from([1, 1, 2]), st.booleans(), st.sampled_from(["cost", "count", "feasibility"])
)
def test_paths_agree_with_enumeration(fields, count, shared, objective):
    problem = Paths(source=0, target=1, count=count, shared=shared, objective=objective, **fields)
    routes = simple_routes(problem, 0, 1)
    sizes = range(sum(a == 0 for a, _ in problem.arcs) + 1) if objective == "count" else [count]
    assert_exact(problem, [list(chosen) for size in sizes for chosen in combinations(routes, size)])


@settings(max_examples=200)
@given(networks(), st.integers(1, 2), st.sampled_from([None, 1, 2]), st.sampled_from(["tree", "path"]))
def test_trees_agree_with_enumeration(fields, groups, capacity, per):
    asked = [{"source": 0, "targets": [1, 2]}, {"source": 0, "targets": [1], "limits": {"delay": 3}}][:groups]
    problem = Multicast(groups=asked, capacity=capacity, capacity_per=per, **fields)
    options = [simple_routes(problem, request.source, request.target) for request in problem.requests]
    assert_exact(problem, map(list, product(*options)))


def best_layout(problem):
    """Every split of five nodes into two areas, every choice of hubs, and the shortest legal route."""
    (demand,), costs = problem.demands, []
    graph, u, v = nx.DiGraph(), demand["source"], demand["target"]
    graph.add_nodes_from(range(5))
    graph.add_weighted_edges_from(
        (int(i), int(j), c) for (i, j, _), c in zip(problem.arcs, demand["cost"], strict=True)
    )

    def distance(nodes, a, b):
        return nx.single_source_dijkstra_path_length(graph.subgraph(nodes), a).get(b, np.inf)

    for small in map(set, combinations(range(5), 2)):
        area = {node: small if node in small else set(range(5)) - small for node in range(5)}
        for hubs in map(set, combinations(range(5), problem.max_hubs)):
            if hubs & small and hubs - small:
                for a, b in product(hubs & area[u], hubs & area[v]):
                    if (u not in hubs or a == u) and (v not in hubs or b == v):
                        across = distance(area[u], u, a) + distance(hubs, a, b) + distance(area[v], b, v)
                        costs.append(distance(area[u], u, v) if v in area[u] else across)
    return demand["amount"] * min(costs)


@settings(max_examples=40)
@given(
    st.lists(
        st.sampled_from([(i, j) for i in range(5) for j in range(5) if i != j and (i, j) != (0, 4)]),
        min_size=5,
        unique=True,
    ),
    st.data(),
)
def test_hubs_agree_with_enumeration(ends, data):
    cost = [data.draw(st.integers(0, 5)) for _ in ends]
    demand = {"source": 0, "target": 4, "amount": 2, "cost": cost}
    problem = Hubs(5, [[*arc, 9] for arc in ends], [demand], 2, 3, max_hubs=2)
    best = best_layout(problem)
    for method in "auto", "highs":
        result = fapdc.solve(problem, method, iterations=10, workers=1)
        assert (result.status, result.objective) == (
            ("optimal", best) if best < np.inf else ("infeasible", None)
        )


@pytest.mark.filterwarnings("ignore:no coordinates")
@settings(max_examples=500)
@given(
    st.sampled_from(list(SAMPLES)),
    st.floats(0, 1),
    st.sampled_from([0, 1, 3, 999]),
    st.text('019 -.e"[(<\na', max_size=3),
)
def test_damage_gives_a_problem_or_an_input_error(tmp_path, name, where, cut, junk):
    at, request = int(where * len(SAMPLES[name])), {"source": "A", "targets": "B"} if name[0] in "sn" else {}
    (tmp_path / name).write_text(SAMPLES[name][:at] + junk + SAMPLES[name][at + cut :])
    try:
        assert fapdc.read(tmp_path / name, **request).arcs
    except fapdc.InputError as error:
        assert name in str(error)


@pytest.mark.parametrize(
    "line", ["milp", "routing", "routing --option model=many --size 30", "hubs --size 9"]
)
def test_every_kind_from_the_command_line(tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    assert main(f"generate {line} --out p.json".split()) == 0
    assert main(["solve", "p.json", "--iterations", "20", "--out", "r.json", "--plot", "r.png"]) == 0
    assert main(["solve", "p.json", "--iterations", "1", "--start", "r.json", "--out", "r.csv"]) == 0
    assert main(["check", "p.json", "r.json"]) == 0


def test_a_node_without_coordinates_is_placed_with_a_warning():
    graph = nx.path_graph("ABC")
    nx.set_node_attributes(graph, {"A": {"lat": 0, "lon": 0}, "C": {"lat": 0, "lon": 2}})
    with pytest.warns(UserWarning, match="no coordinates for 'B'"):
        problem = fapdc.network.from_graph(graph, "A", "C", cost="length")
    assert fapdc.solve(problem).objective == pytest.approx(222.4, abs=0.1)


def test_public_networks(data, capsys):
    request = ["--source", "Gdansk", "--target", "Krakow", "--limit", "delay=5", "--paths", "2"]
    assert main(["solve", str(data / "networks/polska.txt"), *request]) == 0
    assert "Gdansk > Warsaw > Krakow" in capsys.readouterr().out
    tree = fapdc.read(data / "networks/Geant2012.graphml", source="NL", targets=["PT", "GR"])
    gml = fapdc.read(data / "networks/topozoo-Abilene.gml", source="New York", targets="Seattle")
    assert [fapdc.solve(problem).status for problem in (tree, gml)] == ["optimal"] * 2
    values = [
        fapdc.solve(data / name).objective
        for name in ("rcsp/rcsp5.txt", "rcsp/rcsp14.txt", "steinlib/b01.stp")
    ]
    assert values == [100, None, 82]
