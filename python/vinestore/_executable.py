"""Finds the executable that was installed with the package."""

from __future__ import annotations

import functools
import os
import re
import subprocess
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from ._errors import Error


def executable() -> str:
    """Return the path of the command. ``$VINESTORE_EXECUTABLE`` can name another."""
    return os.environ.get("VINESTORE_EXECUTABLE") or _installed()


def version() -> str:
    return subprocess.check_output([executable(), "--version"], text=True).split()[-1]


def flags_of(verb: str) -> list[str]:
    """Return the names of a command's own flags, as its help lists them."""
    usage = subprocess.check_output([executable(), "help", verb], text=True)
    return [flag for flag in re.findall(r"(?m)^  (?:-\w, |    )--([\w-]+)", usage) if flag not in ("help", "db")]


@functools.lru_cache(maxsize=None)
def _installed() -> str:
    for path in _places():
        if path.is_file():
            return str(path.resolve())
    raise Error("the vinestore executable is missing: install the package again, or set VINESTORE_EXECUTABLE")


def _places() -> Iterator[Path]:
    """Yield the paths where the executable may be. The PATH is not searched, since it may lead to another release."""
    site = Path(__file__).parent.parent
    yield site / "bin" / "vinestore"  # pip install --target puts it here, and records another path.
    editable = [found for found in metadata.distributions(name="vinestore") if _links_to(found, site)]
    for distribution in [*metadata.distributions(name="vinestore", path=[str(site)]), *editable]:
        for file in distribution.files or []:
            if file.name == "vinestore":
                yield Path(str(file.locate()))


def _links_to(distribution: metadata.Distribution, source: Path) -> bool:
    """Report whether a distribution is what pip install -e made of a folder of source."""
    link = Path(str(distribution.locate_file("vinestore.pth")))
    return link.is_file() and Path(os.fsdecode(link.read_bytes()).rstrip("\n")) == source.resolve()
