"""Persistent homology of changing graphs, with their whole history in one file.

    store = vinestore.open("study.db")
    brain = store.import_frames("brain", array, format="matrix")
    brain.diagrams(0)

Each call runs the vinestore command once or twice, and takes its flags as keywords:
``--skip-incomplete`` is ``skip_incomplete=True``, and ``--from`` is ``from_``.
The signatures name the common ones, and ``vinestore help COMMAND`` lists them all.
"""

from __future__ import annotations

from ._dataset import Dataset
from ._errors import BusyError, DamagedError, Error, InputError, Interrupted, Note, NotFoundError
from ._executable import executable, version as _version
from ._pictures import Picture, Viewer
from ._store import Store, open

__all__ = [
    "BusyError", "DamagedError", "Dataset", "Error", "InputError", "Interrupted", "NotFoundError", "Note",
    "Picture", "Store", "Viewer", "executable", "open",
]


def __getattr__(name: str) -> str:
    if name == "__version__":
        return _version()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
