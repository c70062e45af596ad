"""The Python in the README and the manual runs as it stands."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def blocks(page):
    found = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"))
    assert found, page
    return found


@pytest.mark.parametrize("number", range(len(blocks("docs/recipes.md"))))
def test_recipe_ends_in_a_picture(store, tmp_path, number):
    recipe = blocks("docs/recipes.md")[number]
    if "tifffile" in recipe:
        pytest.importorskip("tifffile")
    exec(recipe, {})
    assert [path.read_bytes()[:4] for path in tmp_path.glob("*.png")] == [b"\x89PNG"]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_page(store, page):
    names = {}
    for block in blocks(page):
        if "import gudhi" in block:
            pytest.importorskip("gudhi")
        exec(block, names)
    assert len(store) > 0
