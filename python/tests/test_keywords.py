"""Keywords stand for flags: in signatures, in errors, and in all that the command says."""

import inspect
import re
import subprocess
import warnings
from pathlib import Path

import numpy
import pandas
import pytest

import vinestore
from vinestore import _wording
from vinestore._command import Command
from vinestore._executable import flags_of

ROOT = Path(__file__).parents[2]


def usage(*topic):
    return subprocess.check_output([vinestore.executable(), "help", *topic], text=True)


def test_an_unknown_keyword_is_a_type_error(store, matrices):
    with pytest.raises(TypeError, match=r"^import_frames\(\) .* 'decending'; did you mean 'descending'\?$") as failure:
        store.import_frames("brain", matrices, format="matrix", decending=True)
    assert isinstance(failure.value, vinestore.InputError) and list(store) == []
    with pytest.raises(TypeError, match="did you mean 'node_value'"):
        store.import_frames("brain", matrices, format="matrix", nodevalue="x")
    with pytest.raises(TypeError, match=r"^diagrams\(\) .* 'evry'; did you mean 'every'"):
        store.import_frames("brain", matrices, format="matrix").diagrams(0, evry=1)
    with pytest.raises(TypeError, match="^plot.* 'zzz'$"):
        store["brain"].plot(zzz=1)


class Ran(Exception):
    pass


def test_every_named_keyword_reaches_its_command(tmp_path, monkeypatch):
    def run(self, line, *_, **__):
        raise Ran(line)

    monkeypatch.setattr(Command, "run", run)
    monkeypatch.setattr(vinestore.Dataset, "info", lambda _: {"head": 9, "dates": False, "kind": "series"})
    store = vinestore.open(tmp_path / "study.db")
    of_python = {"weight", "node_value", "graph", "other", "infinite"}
    flags_by_verb, checked = {}, 0
    for owner in (store, vinestore.Dataset(store._command, "name")):
        for name, method in inspect.getmembers(owner, inspect.ismethod):
            parameters = inspect.signature(method).parameters
            if "flags" not in parameters or name == "diagrams":  # That one runs two commands.
                continue
            named = {key: "7" for key, p in parameters.items() if p.kind is p.KEYWORD_ONLY and key not in of_python}
            needed = ["x" for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD and p.default is p.empty]
            with pytest.raises(Ran) as ran:
                method(*needed, **named)
            line = ran.value.args[0]
            flags = flags_by_verb.get(line[1]) or flags_by_verb.setdefault(line[1], flags_of(line[1]))
            for keyword in named:
                flag = keyword.rstrip("_").replace("_", "-")
                assert flag in flags and any(re.match(f"--{flag}=(.*/)?7$|--cells=true", word) for word in line), name
                checked += 1
    assert checked > 100


def test_the_switches_are_those_of_the_command():
    verbs = re.findall(r"(?m)^  ([a-z]+)  +[A-Z]", usage())
    switches = {flag for verb in verbs for flag in re.findall(r"(?m)^      --([\w-]+)  ", usage(verb))}
    assert switches - {"no-descriptions"} == _wording.SWITCHES


def test_every_value_in_a_readers_message_is_known_for_one():
    sources = [path.read_text() for path in (ROOT / "input").rglob("*.go") if not path.name.endswith("_test.go")]
    options = set(flags_of("import"))
    values = {value for text in sources for flag, value in re.findall(r"\{([a-z-]+) (\w+)\}", text) if flag in options}
    formats = re.search(r"--format FORMAT .*: (.*)", usage("import"))[1].split(", ")
    assert len(values) > 10 and [word for word in [*values, *formats] if not _wording._is_value(word)] == []


@pytest.mark.parametrize("said, meant", [
    ("pass --fill.", "pass fill=True."),
    ("--all shows them; --window takes a number", "all=True shows them; window= takes a number"),
    ("pass --time-axis -1, or --channel grey", 'pass time_axis=-1, or channel="grey"'),
    ("  --format contacts --columns t,u,v --window W\n", '  format="contacts", columns="t,u,v", window=W\n'),
    ("(--bin 1d) or --columns 'u=Ann'\\''s x'", '(bin="1d") or columns="u=Ann\'s x"'),
    ("--columns frame,x... or --radius 0.5.", 'columns="frame,x..." or radius=0.5.'),
    ("--from, --to or --with", "from_=, to= or other="),
    ('the name "a --b \\" --c" in /my--files/--d', 'the name "a --b \\" --c" in /my--files/--d'),
    ('invalid argument "5" for "--dim" flag: no', 'invalid argument "5" for dim=: no'),
    ("a series from import --frames --fill do", "a series from import_frames(fill=True) do"),
    ("vinestore --db '/a b.db' barcode 'x; y' --dim 0 --all; or", 'store["x; y"].barcode(dim=0, all=True); or'),
    ("run: vinestore --db /a.db tag x 7up --delete", 'run: store["x"].untag("7up")'),
    ("run: vinestore --db /a.db drop x", 'run: store.drop("x")'),
    ("to: vinestore sweep --db=/a.db --resume -- x frames", "to: the same call, with resume=True"),
])
def test_wording(said, meant):
    assert _wording.for_python(said) == meant


def test_a_hint_can_be_followed(store, matrices):
    brain = store.import_frames("brain", matrices, format="matrix")
    with pytest.raises(vinestore.NotFoundError) as failure:
        brain.barcode(frame=99)
    assert len(eval(str(failure.value).split("run: ")[1])["frames"]) == len(matrices)


def test_nothing_names_a_flag_or_a_temporary_file(store, rng):
    images = rng.random((2, 4, 4))
    rows = pandas.DataFrame({"u": ["a"], "v": ["b"]})
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        movie = store.import_frames("movie", images, format="grid", mask=numpy.tri(4))
        movie.extend(images[0])
        said = [movie.log()["frames"].to_csv(), str(movie.info())]
        said += re.findall(r">([^<]*)</text>", movie.plot("vines", fill=True).data.decode())
        for mistake in (
            lambda: store.import_frames("movie", images, format="grid"),
            lambda: store.import_frames("other", images),
            lambda: store.import_frames("other", images, format="grid", mask=numpy.tri(3)),
            lambda: store.import_frames("other", images, format="matrix", nodes=["a", "b"]),
            lambda: store.import_table("roads", rows).switch([99]),
            lambda: movie.barcode(dim=5),
            lambda: movie.barcode(at=0, frame=0),
        ):
            with pytest.raises(vinestore.InputError) as failure:
                mistake()
            said.append(str(failure.value))
    text = "\n".join(said + [str(note.message) for note in notes])
    assert "import_frames(fill=True)" in text and "overwrite=True" in text and 'format="grid"' in text
    assert re.findall(r".*(?:--|\bflag|positions-|vinestore[- ]|\.npy|\.csv).*", text) == []


def test_the_log_names_inputs_as_earlier_releases_did(store):
    """A run that one of those began is resumed by that name."""
    calls = store.import_table("calls", [(0, "a", "b")], columns="t,u,v", window=1)
    movie = store.import_frames("movie", numpy.eye(2), format="grid")
    assert [dataset.log()["runs"]["input"][0] for dataset in (calls, movie)] == ["table.csv", "frames.npy"]
