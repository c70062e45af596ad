import pandas
import pytest

import vinestore


def test_errors_speak_of_rows_and_keywords(store):
    rows = pandas.DataFrame({"frame": [0, 1, 2, 2], "u": list("aaab"), "v": list("bbbc"), "value": [1, 2, 3, "x"]})
    with pytest.raises(vinestore.InputError) as failure:
        store.import_frames("days", rows)
    first, *_, last = str(failure.value).split("\n")
    assert first.startswith("frames: frame 2: row 3")
    assert last.endswith('run: store["days"].extend(..., resume=True)')


def test_errors_in_a_file_keep_its_lines_and_its_path(store):
    with open("frames.csv", "w") as file:
        file.write("frame,u,v,value\n0,a,b,1\n1,a,b,2\n2,a,b,3\n2,b,c,x\n")
    with pytest.raises(vinestore.InputError, match=r"(?s)/frames.csv: frame 2: line 5.*\nhint: .*/frames.csv., res"):
        store.import_frames("days", "frames.csv")


def test_a_failure_that_is_no_message_is_reported(tmp_path, monkeypatch):
    crash = tmp_path / "crash"
    crash.write_text("""#!/bin/sh
echo 'sweeping 30% {"level":"note","kind":"slow","text":"be patient"}' >&2
echo 'fatal error: out of memory' >&2
exit 7
""")
    crash.chmod(0o755)
    monkeypatch.setenv("VINESTORE_EXECUTABLE", str(crash))
    with pytest.warns(vinestore.Note, match="^be patient$"), pytest.raises(vinestore.Error, match="^fatal .* memory$"):
        vinestore.open(tmp_path / "study.db").compact()


def test_a_viewer_that_cannot_start_says_why(store):
    with pytest.raises(vinestore.NotFoundError, match=r"^[^{]*\nhint: name a store"):
        store.view()
