"""The command's notes, errors and hints, which it writes for this package as lines of JSON.

The other end is cmd/vinestore/internal/console/message.go.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import error_of, warn
from ._wording import for_python


@dataclass(frozen=True)
class Message:
    level: str
    text: str
    kind: str = ""
    # The file, frame and line that an error blames, and the part of the text that names them.
    place: dict[str, Any] | None = None

    def __str__(self) -> str:
        return self.text


def _parse(line: str) -> Message:
    """A line that is no message, such as a crash report of Go, counts as an error."""
    try:
        return Message(**json.loads(line[line.index('{"level":'):]))  # A progress bar may stand before it.
    except ValueError:
        return Message("error", line)


def pass_on(status: int, said: str, reword: Callable[[Message], str] = str) -> None:
    """Turn what the command said into warnings, and into an exception unless its exit status is 0.

    A message that ``reword`` makes empty is dropped, and so is a hint to read the shell's help.
    """
    failure = []
    for message in map(_parse, said.split("\n")):
        text = for_python(reword(message))
        if not text.strip() or message.level == "hint" and message.text.endswith(" --help'"):
            continue
        if message.level == "note":
            warn(text.strip())
        else:
            failure.append(("hint: " if message.level == "hint" else "") + text)
    if status != 0:
        raise error_of(status, "\n".join(failure).strip())
