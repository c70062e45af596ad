import inspect
import math
import urllib.request

import numpy
import pandas
import pytest

import vinestore


@pytest.fixture
def brain(store, matrices):
    return store.import_frames("brain", matrices, format="matrix")


def spanning_weights(matrix):
    """Prim's algorithm."""
    inside, weights = [0], []
    while len(inside) < len(matrix):
        weight, v = min((matrix[u, v], v) for u in inside for v in range(len(matrix)) if v not in inside)
        inside.append(v)
        weights.append(weight)
    return sorted(weights)


def test_diagrams_and_summaries(brain, matrices):
    diagrams, summary = brain.diagrams(0), brain.summary(0)
    assert [sorted(d[:, 1]) for d in diagrams] == [[*spanning_weights(m), math.inf] for m in matrices]
    assert summary.longest.tolist() == [spanning_weights(m)[-1] for m in matrices]
    assert [d.tolist() for d in brain.diagrams(0, from_=1, to=4, every=2)] == [diagrams[k].tolist() for k in (1, 3, 4)]
    assert brain.diagram(0, frame=summary.frame[3]).tolist() == diagrams[3].tolist()
    assert brain.betti(0, from_=0, grid=(0, 1, 2)).betti.tolist() == [7, 1] * 6
    assert brain.barcode(frame=2.5).attrs["frame"] == 2.5


def test_birth_is_never_above_death(store):
    images = numpy.array([[[5, 1, 3]], [[2, 2, 2]]])
    peaks = store.import_frames("peaks", images, format="grid", descending=True)
    assert [d.tolist() for d in peaks.diagrams(0)] == [[[-5, math.inf], [-3, -1]], [[-2, math.inf]]]
    assert peaks.diagram(0, frame=0, infinite=0).tolist() == [[-5, 0], [-3, -1]]
    both = store.import_frames("both", images, format="grid", extended=True)
    assert [d.tolist() for d in both.diagrams(1)] == [[[1, 3]], []]


def test_distances_agree_with_gudhi(brain):
    gudhi = pytest.importorskip("gudhi")
    diagrams = brain.diagrams(0)
    want = numpy.array([[gudhi.bottleneck_distance(a, b) for b in diagrams] for a in diagrams])
    numpy.testing.assert_allclose(brain.distances(0, pairs="all"), want, atol=1e-12)
    numpy.testing.assert_allclose(brain.distances(0), numpy.diag(want, 1))
    assert brain.distance(1, 0, 0, other=brain.fork("fork", at=4)) == pytest.approx(want[1, 4])


def test_diagrams_fit_scikit_learn(brain):
    representations = pytest.importorskip("gudhi.representations")
    assert representations.Landscape(2, 5).fit_transform(brain.diagrams(0, infinite="drop")).shape == (6, 10)


def test_the_tables_of_a_triangle(store):
    table = pandas.DataFrame({"u": list("abc"), "v": list("bca"), "weight": [1, 2, 3]})
    triangle = store.import_table("triangle", table)
    assert triangle.barcode(1).to_numpy().tolist() == [[3, 1, 3, math.inf, "closed-open", ("a", "c"), None]]
    assert set(triangle.cycles(3).u) == set("abc")
    assert triangle.components(1.5).groupby("component").vertex.agg("".join).tolist() == ["ab", "c"]
    assert triangle.forest("spanning").value.tolist() == [1, 2]
    assert len(triangle.forest()) == 5
    triangle.tag("start")
    triangle.switch([4, 3])
    triangle.switch(numpy.int64(0))
    triangle.update(table[:2])
    ended = triangle.diff("start", "head").query("change == 'ended'")
    assert ended.death_a.tolist() == [math.inf] and ended.death_b.isna().all()
    assert triangle.log()["tags"].to_numpy().tolist() == [["start", 0]]
    triangle.untag("start")
    assert triangle.info()["head"] == 4 and triangle.log()["tags"].empty
    with pytest.warns(vinestore.Note, match="plain switches"):
        assert len(triangle.diagrams(1)) == 5


def test_the_papers_method_gives_the_same_bars(store):
    contacts = pandas.DataFrame({"u": list("abac"), "v": list("bccd"), "start": [1, 2, 3, 4], "end": [9, 8, 7, 6]})
    auto, paper = (store.import_table(name, contacts) for name in ("auto", "paper"))
    position = auto.filtration().query("v.notna()").index[1]
    auto.switch(position)
    paper.switch(position, method="paper")
    assert paper.info()["head"] == 1 and paper.barcode().equals(auto.barcode())
    with pytest.raises(vinestore.Error, match="auto, paper"):
        paper.switch(position, method="fast")


def test_diagrams_of_versions_within_one_frame_stay_apart(store):
    path = store.import_table("path", pandas.DataFrame({"u": list("ab"), "v": list("bc"), "weight": [1, 2]}))
    path.switch([0, 1])
    path.update(pandas.DataFrame({"u": ["a"], "v": ["b"], "weight": [5]}))
    path.switch([0])
    diagrams = path.diagrams(0, every=1)
    assert [len(diagram) for diagram in diagrams] == [3, 3, 3, 2, 2]
    assert [sorted(d.tolist()) for d in diagrams] == [sorted(path.diagram(0, at=v).tolist()) for v in range(5)]


def test_pictures(brain, tmp_path):
    assert "<svg" in brain.plot("vines", dim=0)._repr_svg_()
    picture = brain.plot("diagram", "bars.png")
    assert picture._repr_png_()[:4] == b"\x89PNG" and picture.data == (tmp_path / "bars.png").read_bytes()
    with pytest.raises(vinestore.InputError):
        picture.save("bars.pdf")


def test_viewer(brain, store):
    with store.view() as viewer:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(viewer.url + "api/v1/datasets") as answer:
            assert b"brain" in answer.read()
    with pytest.raises(vinestore.NotFoundError):
        vinestore.open("nothing.db").view()


def test_care_and_errors(brain, store, tmp_path):
    store.archive("all.vine")
    copy = vinestore.open("copy.db")
    assert list(copy) == []
    copy.restore("all.vine")
    assert copy["brain"].vines().equals(brain.vines())
    with pytest.raises(vinestore.InputError, match="already exists"):
        copy.restore("all.vine")
    with pytest.raises(vinestore.InputError, match="no_such"):
        brain.barcode(no_such=1)
    store.drop("brain")
    store.compact()
    with pytest.raises(KeyError, match='^there is no dataset "brain"'):
        store["brain"]
    with open("copy.db", "r+b") as file:
        file.write(bytes(8192))
    with pytest.raises(vinestore.DamagedError):
        copy.check()
    copy.repair("repaired.db")
    assert list(vinestore.open("repaired.db")) == ["brain"]


def test_every_method_has_a_docstring():
    for kind in (vinestore.Store, vinestore.Dataset, vinestore.Picture, vinestore.Viewer):
        for name, method in inspect.getmembers(kind, inspect.isfunction):
            assert name.startswith("_") or method.__doc__, name
