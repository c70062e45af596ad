"""Filled triangles, and bars without vines."""

import warnings

import numpy
import pandas
import pytest

import vinestore


def squares(*diagonals):
    """The square a b c NA is a hole from 4 to the weight of its diagonal, if that is greater."""
    sides = [("a", "b", 1), ("b", "c", 2), ("c", "NA", 3), ("a", "NA", 4)]
    rows = [(frame, *edge) for frame, weight in enumerate(diagonals) for edge in [*sides, ("a", "c", weight)]]
    return pandas.DataFrame(rows, columns=["frame", "u", "v", "value"])


@pytest.mark.parametrize("at_import", [{}, {"fill": True}, {"fill": True, "no_vines": True}])
def test_diagrams_are_gudhis(store, rng, at_import):
    gudhi = pytest.importorskip("gudhi")
    points = rng.normal(size=(3, 25, 2))
    matrices = numpy.linalg.norm(points[:, :, None] - points[:, None], axis=-1)
    clouds = store.import_frames("clouds", matrices, format="matrix", **at_import)
    with warnings.catch_warnings():
        warnings.simplefilter("error", vinestore.Note)
        diagrams = clouds.diagrams(1, fill=not at_import)
    assert len(diagrams) == 3
    for matrix, diagram in zip(matrices, diagrams):
        tree = gudhi.RipsComplex(distance_matrix=matrix).create_simplex_tree(2)
        tree.compute_persistence(2)
        assert diagram.tolist() == sorted(tree.persistence_intervals_in_dimension(1).tolist()) != []


def test_a_vine_with_its_cells_and_loops(store):
    series = store.import_frames("series", squares(2.5, 6, 7, 2.5), fill=True)
    hole = series.vines(1, cells=True)
    assert hole.vine.dtype == "int64" and hole.vine.nunique() == 1
    assert hole[["frame", "birth", "death"]].values.tolist() == [[1, 4, 6], [2, 4, 7]]
    assert set(hole.creator[0]) == {"a", "NA"} and set(hole.destroyer[0]) == {"a", "c"}
    pandas.testing.assert_frame_equal(series.vines(cells=True).iloc[:, :6], series.vines())
    assert list(series.vines(1, to=0, cells=True)) == list(hole)

    loops = series.cycles(hole.vine[0], from_=0)
    assert list(loops) == ["frame", "version", "vine", "u", "v"]
    assert loops.groupby("frame").u.apply(set).to_dict() == {frame: {"a", "b", "c", "NA"} for frame in (1, 2)}
    with pytest.raises(vinestore.InputError, match="no cycle"):
        series.cycles(hole.vine[0], from_=3)


def test_a_missing_vine_is_na(store):
    series = store.import_frames("series", squares(2.5, 6))
    with pytest.warns(vinestore.Note, match="no vines"):
        tables = [series.barcode(fill=True), series.vines(fill=True), series.vines(fill=True, cells=True)]
    for table in tables:
        assert table.vine.dtype == "Int64" and table.vine.isna().tolist() == (table.dim == 1).tolist()
    assert series.cycles(fill=True).bar.tolist() == [0] * 4
    assert list(series.cycles(fill=True, frame=0)) == ["vine", "u", "v", "bar"]
    assert store.import_frames("unrelated", squares(6), no_vines=True).barcode().vine.isna().all()
