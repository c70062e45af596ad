"""Filled images and volumes."""

import numpy
import pytest

import vinestore


@pytest.mark.parametrize("shape, neighbours", [((9, 11), 8), ((7, 8, 6), 26)])
@pytest.mark.parametrize("at_import", [False, True])
def test_diagrams_are_gudhis(store, rng, shape, neighbours, at_import):
    gudhi = pytest.importorskip("gudhi")
    frames = rng.integers(40, size=(2, *shape)).astype(float)
    grids = store.import_frames("grids", frames, format="grid", neighbours=neighbours, fill=at_import)
    complexes = [gudhi.CubicalComplex(top_dimensional_cells=frame) for frame in frames]
    for cubes in complexes:
        cubes.compute_persistence(2)
    for dim in range(len(shape)):
        wanted = [sorted(cubes.persistence_intervals_in_dimension(dim).tolist()) for cubes in complexes]
        assert [sorted(diagram.tolist()) for diagram in grids.diagrams(dim, fill=True)] == wanted and all(wanted)
    assert grids.summary(fill=True).dim.tolist() == 2 * list(range(len(shape)))


def test_a_void_has_a_vine_and_a_tunnel_has_none(store):
    frames = numpy.ones((2, 3, 3, 3))
    frames[:, :, 1, 1] = [[3, 9, 4], [3, 7, 4]]
    cube = store.import_frames("cube", frames, format="grid", fill=True)
    with pytest.warns(vinestore.Note, match="tunnels have no vines"):
        vines = cube.vines()
    assert vines.dim.tolist() == [0, 1, 2] * 2 and vines.vine.isna().tolist() == [False, True, False] * 2
    assert cube.components(vine=vines.vine[2]).vertex.tolist() == ["1,1,1"]
    assert cube.cycles().bar.tolist() == [0] * 8
    assert cube.distances(2, pairs="all").tolist() == [[0, 2], [2, 0]]
    with pytest.raises(vinestore.InputError, match="no dimension 2"):
        store.import_frames("image", frames[:, 0], format="grid", fill=True).diagram(2)
