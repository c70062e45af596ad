"""Signals, clouds, sparse matrices and images as frames, against plain NumPy, and the ways to pick and slice them."""

import numpy
import pandas
import pytest
from helpers import edges_of, labels_of, vertices_of

import vinestore


def weights(matrix, names=None):
    names = names or [str(i) for i in range(len(matrix))]
    return pytest.approx({frozenset((names[i], names[j])): matrix[i][j] for i in range(len(matrix)) for j in range(i)})


def distances(cloud, box=numpy.inf):
    apart = abs(cloud[:, None] - cloud[None])
    return numpy.linalg.norm(numpy.minimum(apart, box - apart), axis=-1)


def test_signals_keep_their_names_and_labels(store, rng):
    table = pandas.DataFrame(rng.random((12, 3)), pandas.date_range("2024-01-01", periods=12), ["b", "NA", "007"])
    brain = store.import_frames("brain", table, format="signals", window=5, step=4)
    assert edges_of(brain, frame=1) == weights(1 - table[4:9].corr().to_numpy(), list(table))
    brain.extend(table.set_axis(range(100, 112))[["007", "b", "NA"]])
    assert labels_of(brain) == ["2024-01-01", "2024-01-05", "100", "104"]
    assert edges_of(brain, label=104) == edges_of(brain, label=pandas.Timestamp("2024-01-05"))

    plain = store.import_frames("plain", table.to_numpy().T, format="signals", window=5, time_axis=-1)
    assert len(plain) == 8 and edges_of(plain, frame=4) == weights(1 - table[4:9].corr().to_numpy())


@pytest.mark.parametrize("axes", [2, 4])
def test_clouds_of_any_sizes(store, rng, axes):
    clouds = [rng.random((size, axes)) for size in (4, 0, 6, 4)]
    flock = store.import_frames("flock", dict(zip("abcd", clouds)), format="points", box=1)
    flock.extend(clouds[2:])
    flock.extend(numpy.stack([clouds[0], clouds[3]]))
    assert labels_of(flock) == ["a", "b", "c", "d", "", "", "", ""]
    for frame, cloud in enumerate([*clouds, *clouds[2:], clouds[0], clouds[3]]):
        assert edges_of(flock, frame=frame) == weights(distances(cloud, box=1))


def test_clouds_in_tables_are_read_by_their_headers(store, rng):
    cloud = rng.random((3, 2))
    named = pandas.DataFrame(cloud, pandas.Index(list("abc"), name="id"), ["x", "y"])
    clouds = {2020: named.rename_axis(None), 2021: named.reset_index()[:2][["y", "id", "x"]]}
    flock = store.import_frames("flock", clouds, format="points")
    assert edges_of(flock, label=2020) == weights(distances(cloud), list("abc"))
    assert edges_of(flock, label=2021) == weights(distances(cloud[:2]), list("ab"))
    flock.extend([pandas.DataFrame(cloud, list("pqr"))], format="points")
    assert edges_of(flock) == weights(distances(cloud), list("pqr"))
    bare = store.import_frames("bare", [named.reset_index(drop=True), pandas.DataFrame(cloud[:2])], format="points")
    assert edges_of(bare, frame=0) == weights(distances(cloud)) and edges_of(bare) == weights(distances(cloud[:2]))


def test_axes_channels_and_masks(store, rng):
    def pixels(image):
        return {f"{row},{column}": image[row, column] for row, column in zip(*numpy.nonzero(mask))}

    images, mask = rng.random((3, 4, 5)), rng.random((4, 5)) < 0.7
    last = numpy.moveaxis(images, 0, -1)
    movie = store.import_frames("movie", last, format="grid", time_axis=-1, mask=mask)
    movie.extend(last)
    movie.extend(list(images))  # The items of a list are frames, whatever the dataset remembers.
    assert len(movie) == 9 and all(vertices_of(movie, frame=k) == pixels(images[1]) for k in (1, 4, 7))

    runs = store.import_frames("runs", [last, last[..., :2]], format="grid", time_axis=-1, mask=mask)
    assert len(runs) == 5 and vertices_of(runs) == pixels(images[1])

    numpy.save("colour.npy", numpy.stack([images, 2 * images, 3 * images], axis=-1))
    numpy.save("mask.npy", mask)
    green = store.import_frames("green", "colour.npy", format="grid", channel=1, mask="mask.npy")
    assert vertices_of(green) == pixels(2 * images[2])


def test_files_keep_their_order_on_request(store, tmp_path):
    for day in ("mon", "fri"):
        (tmp_path / day).write_text("u,v,weight\na,b,1\n")
    assert labels_of(store.import_frames("days", ["mon", "fri"])) == ["fri", "mon"]
    assert labels_of(store.import_frames("days", ["mon", "fri"], keep_order=True, overwrite=True)) == ["mon", "fri"]


def test_rolling_correlations(store, rng):
    table = pandas.DataFrame(rng.random((6, 3)), pandas.date_range("2024-01-01", periods=6), list("cab"))
    brain = store.import_frames("brain", 1 - table.rolling(4).corr())
    assert labels_of(brain) == list(table.index.astype(str)) and edges_of(brain, frame=2) == {}
    assert edges_of(brain, frame=3) == weights(1 - table[:4].corr().to_numpy(), list("cab"))


def test_condensed_and_bare_matrices(store, matrices):
    condensed = [matrix[numpy.triu_indices(7, 1)] for matrix in matrices]
    for frames in (condensed, numpy.array(condensed), pandas.DataFrame(condensed), pandas.DataFrame(matrices[-1])):
        assert edges_of(store.import_frames("brain", frames, format="matrix", overwrite=True)) == weights(matrices[-1])
    assert edges_of(store.import_graph("brain", pandas.DataFrame(matrices[0]), overwrite=True)) == weights(matrices[0])


def test_sparse_matrices(store):
    sparse = pytest.importorskip("scipy.sparse")
    first = sparse.coo_matrix(([2, 2, 0, 9], ([0, 1, 1, 3], [1, 0, 2, 3])), shape=(4, 4))
    second = sparse.csr_matrix(([5, 7], ([0, 3], [3, 0])), shape=(4, 4))
    days = store.import_frames("days", {"mon": first, "tue": second}, format="matrix", nodes=list("abcd"))
    assert edges_of(days, frame="mon") == {frozenset("ab"): 2, frozenset("bc"): 0}
    assert edges_of(days) == {frozenset("ad"): 5} and set(vertices_of(days)) == set("abcd")

    summed = store.import_frames("summed", [second], zero="absent", combine="sum")
    summed.extend(first, zero="absent")
    assert [edges_of(summed, frame=k) for k in (0, 1)] == [{frozenset("03"): 12}, {frozenset("01"): 4}]


def test_rows_sorted_by_pair_or_node(store):
    days = pandas.to_datetime(["2024-01-01", "2024-01-02"] * 2)
    trade = pandas.DataFrame({"date": days, "source": list("aabb"), "target": list("bbcc"), "weight": [1, 2, 3, 4]})
    assert edges_of(store.import_frames("trade", trade), frame=0) == {frozenset("ab"): 1, frozenset("bc"): 3}
    cases = pandas.DataFrame({"frame": [0, 1, 0, 1], "node": list("aabb"), "value": [1, 2, 3, 4]})
    towns = store.import_frames("cases", cases, graph=pandas.DataFrame({"u": ["a"], "v": ["b"]}))
    assert len(towns) == 2 and vertices_of(towns, frame=0) == {"a": 1, "b": 3}


def test_frames_count_from_the_end(store, matrices):
    lags = store.import_frames("lags", dict(zip([-200, -2, -1], matrices)), format="matrix")
    assert [lags.barcode(frame=k).attrs["frame"] for k in (-1, numpy.int64(-3), -1.5)] == [2, 0, 1.5]
    assert edges_of(lags, label=-200) == weights(matrices[0])
    assert len(lags.diagrams(0, from_=-2, by_frame=True)) == len(lags.diagrams(0, to=-2, by_label=True)) == 2
    assert lags.distance(-1, 2, 0, by_frame=True) == 0
    with pytest.raises(vinestore.NotFoundError, match="(?s)no frame -200.*put label= in place of frame="):
        lags.barcode(frame=-200)
    with pytest.raises(vinestore.InputError, match="infinite= is a date"):
        lags.diagrams(0, infinite=pandas.Timestamp("2024-01-01"))


def test_a_date_finds_a_label_in_unix_seconds(store):
    calls = pandas.DataFrame({"t": [1081987300, 1082073700], "u": "a", "v": ["b", "c"]})
    days = store.import_frames("days", calls, bin="1d")
    assert edges_of(days, frame=pandas.Timestamp("2004-04-15")) == {frozenset("ab"): 1}


def test_a_dataset_tells_its_size(store, matrices):
    brain = store.import_frames("brain", matrices, format="matrix", fill=True)
    assert len(brain) == 6 and repr(brain).endswith(": filled series, 6 frames, 28 events on 7 vertices>")
    store.drop("brain")
    assert brain and "'brain'" in repr(brain)


def test_slice(store):
    flock = store.import_frames("flock", [[[0], [apart]] for apart in (3, 1, 1, 3)], format="points")
    near = flock.slice("near", value=2)
    assert near.name == "near" and [0.5, 3] == near.filtration().dropna().value.tolist()
    near = flock.slice("near", value=[0.5, 2], between="intersection", overwrite=True)
    assert labels_of(near)[-2:] == ["value=0.5", "value=2"] and [1, 2.5] == near.filtration().dropna().value.tolist()


def test_a_failed_overwrite_keeps_the_dataset(store):
    store.import_table("roads", [("a", "b", 1)], columns="u,v,w")
    with pytest.raises(vinestore.InputError):
        store.import_table("roads", [("a", "b", "x")], columns="u,v,w", overwrite=True)
    assert edges_of(store["roads"]) == {frozenset("ab"): 1}
    store.import_table("roads", [("a", "b", 2)], columns="u,v,w", overwrite=True)
    assert edges_of(store["roads"]) == {frozenset("ab"): 2}
