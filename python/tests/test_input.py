"""What goes in comes back with its names and every digit."""

import datetime
import math

import numpy
import pandas
import pytest

import vinestore
from helpers import edges_of, vertices_of

NAMES = ["NA", "007", "7", "12.0", "12", "nan", "None", "#1", "%", "=1+1", "-x", 'a "b"', "a,b;c", "é 中", "two\nlines"]


def test_table_keeps_names_and_digits(store, rng):
    weights = rng.random(len(NAMES) - 1) * 10.0 ** rng.integers(-300, 300, len(NAMES) - 1)
    table = pandas.DataFrame({"source": NAMES[:-1], "target": NAMES[1:], "weight": weights})
    dataset = store.import_table("-odd name", table)
    assert edges_of(dataset) == {frozenset((u, v)): w for u, v, w in table.to_numpy()}
    bars = dataset.barcode(0)
    assert set(bars.creator) == set(NAMES)
    assert sorted(bars.death) == sorted([*weights, math.inf])
    assert sorted(dataset.vines(0).death) == sorted(bars.death)


def test_columns_of_other_types(store):
    table = pandas.DataFrame({
        "who": pandas.Categorical(["a", "b", "a"]), "whom": [2.0, 2**53 - 1.0, None],
        "when": pandas.to_datetime(["2024-01-31 09:30:00.25"] * 3).tz_localize("Asia/Tokyo"),
    }).set_index("when")
    flags = {"columns": {"u": "who", "v": "whom", "t": "when"}, "window": datetime.timedelta(minutes=5)}
    with pytest.raises(vinestore.InputError, match=r"(?s)row 2.*skip_incomplete=True"):
        store.import_table("calls", table, **flags)
    with pytest.warns(vinestore.Note):
        calls = store.import_table("calls", table, skip_incomplete=True, **flags)
    start = table.index[0].timestamp()
    assert set(vertices_of(calls)) == {"a", "b", "2", str(2**53 - 1)}
    assert calls.diagram(0).tolist() == [[start, start + 300]] * 2
    assert len(calls.barcode(alive_at=table.index[0] + pandas.Timedelta("1min"))) == 2


def test_rows_without_a_header_and_appends(store):
    calls = store.import_table("calls", [(0, "a", "b"), (1, "b", "c")], columns="t,u,v", window=10)
    calls.append([(2, "a", "c")], label="later")
    assert calls.diagram(1, frame="later").tolist() == [[2, 10]]
    assert calls.diagram(1, frame=0).shape == (0, 2)


def test_declared_nodes(store):
    table = pandas.DataFrame({"u": ["a"], "v": ["b"], "weight": [1.5]})
    dataset = store.import_table("graph", table, nodes=["a", "b", "NA"])
    dataset.append(pandas.DataFrame({"u": ["b"], "v": ["c"], "weight": [2.5]}))
    assert set(vertices_of(dataset)) == {"a", "b", "c", "NA"}


def test_square_table_is_a_matrix(store, matrices):
    names = NAMES[:7]
    dataset = store.import_table("square", pandas.DataFrame(matrices[0], names, names))
    assert edges_of(dataset) == {frozenset((names[i], names[j])): matrices[0, i, j] for i in range(7) for j in range(i)}
    assert (store.import_graph("array", matrices[0]).diagram(1) == dataset.diagram(1)).all()


@pytest.mark.parametrize("form", [numpy.asarray, numpy.asfortranarray, list, iter, lambda a: a.astype(">f8")])
def test_arrays_of_matrices(store, matrices, form):
    brain = store.import_frames("brain", form(matrices[:4]), format="matrix")
    brain.extend(form(matrices[4:]))
    for k, matrix in enumerate(matrices):
        assert edges_of(brain, frame=k) == {
            frozenset((str(i), str(j))): matrix[i, j] for i in range(7) for j in range(i)}


def test_masked_images(store):
    images = numpy.ma.masked_equal(numpy.array([[[1, 9, 2]], [[1, 0, 2]]], dtype="uint8"), 0)
    movie = store.import_frames("movie", images, format="grid")
    assert [d.tolist() for d in movie.diagrams(0)] == [[[1, math.inf], [2, 9]], [[1, math.inf], [2, math.inf]]]


def test_array_follows_the_nodes_of_its_graph(store, rng):
    networkx = pytest.importorskip("networkx")
    graph = networkx.path_graph(["z", "NA", 10, 9, (0, 1)])
    graph.add_node("007")
    values = rng.normal(size=(4, 6))
    store.import_frames("series", values[:2], graph=graph).extend(values[2])
    with pytest.raises(vinestore.InputError, match="pass that graph"):
        store["series"].extend(values[3:])
    store["series"].extend(values[3:], graph=graph)
    for k, row in enumerate(values):
        assert vertices_of(store["series"], frame=k) == dict(zip(map(str, graph), row))
    numbered = store.import_frames("numbered", values, graph=networkx.empty_graph(6))
    assert vertices_of(numbered) == dict(zip("012345", values[3]))


def test_wide_table_is_labelled_by_its_index(store):
    days = pandas.DataFrame({"b": [1.0, 5], "007": [2, None]}, index=pandas.date_range("2024-03-01", periods=2))
    series = store.import_frames("days", days, graph=pandas.DataFrame({"from": ["007"], "to": ["b"]}))
    assert vertices_of(series, frame="2024-03-02") == {"b": 5, "007": 2}


def test_networkx_graphs(store, rng):
    networkx = pytest.importorskip("networkx")
    first = networkx.Graph()
    first.add_weighted_edges_from(zip(NAMES, NAMES[1:], rng.random(len(NAMES))), weight="length")
    first.add_node("alone")
    want = {frozenset((u, v)): w for u, v, w in first.edges(data="length")}
    single = store.import_graph("single", first, weight="length")
    series = store.import_frames("series", {"mon": first, "tue": networkx.Graph()}, weight="length")
    series.extend([networkx.cycle_graph(3)])
    for dataset in (single, series):
        assert edges_of(dataset, frame=0) == want
        assert set(vertices_of(dataset, frame=0)) == set(first)
    assert [len(d) for d in series.diagrams(0)] == [len(first), 0, 3]
    assert series.barcode(frame="tue").empty


def test_extended_persistence_of_many_graphs(store, rng):
    networkx, gudhi = pytest.importorskip("networkx"), pytest.importorskip("gudhi")
    graphs = [networkx.gnm_random_graph(5 + k, 8 + k, seed=k) for k in range(12)]
    for graph in graphs:
        networkx.set_node_attributes(graph, dict(zip(graph, rng.random(len(graph)))), "height")
    series = store.import_frames("shapes", graphs, node_value="height", extended=True)
    for t, kind in enumerate(["ordinary", "relative", "extended+", "extended-"]):
        for graph, got in zip(graphs, series.diagrams(t % 2, type=kind)):
            tree = gudhi.SimplexTree()
            for edge in graph.edges:
                tree.insert(edge, max(graph.nodes[v]["height"] for v in edge))
            for v, height in graph.nodes(data="height"):
                tree.insert([v], height)
            tree.extend_filtration()
            want = sorted(sorted(bar) for _, bar in tree.extended_persistence()[t])
            got, want = (numpy.reshape(sorted(numpy.round(bars, 9).tolist()), (-1, 2)) for bars in (got, want))
            numpy.testing.assert_allclose(got, want, atol=1e-8)


def test_files(store, tmp_path):
    for day, weight in [(2, 1), (10, 3)]:
        (tmp_path / f"day{day}.csv").write_text(f"u,v,weight\na,b,{weight}\n")
    series = store.import_frames("days", ["day10.csv", tmp_path / "day2.csv"])
    assert [d.tolist() for d in series.diagrams(0, infinite="drop")] == [[[0, 1]], [[0, 3]]]
    assert store.import_file("one", "day2.csv").diagram(0, infinite=5).tolist() == [[0, 5], [0, 1]]


@pytest.mark.parametrize("frames", [[], [numpy.eye(2), numpy.eye(3)], [["a", "b"], ["c", None]], 3j * numpy.eye(2)])
def test_bad_frames_are_refused(store, frames):
    with pytest.raises(vinestore.InputError):
        store.import_frames("bad", frames, format="matrix")
    assert "bad" not in store
