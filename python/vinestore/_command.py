"""Runs the command, and passes on its progress, its notes, its errors and Ctrl-C."""

from __future__ import annotations

import os
import pty
import re
import signal
import subprocess
import sys
import tempfile
import tty
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _child
from ._errors import unknown_keyword
from ._executable import executable, flags_of
from ._flags import flags, word
from ._messages import Message, pass_on
from ._wording import keyword_of


@dataclass(frozen=True)
class Command:
    """The command on one store. It holds nothing open, so it can pass to other processes."""

    db: str
    progress: bool | None = None

    def line(self, verb: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> list[str]:
        return [executable(), verb, f"--db={self.db}", *flags(keywords), "--", *map(word, arguments)]

    def __call__(self, verb: str, /, *arguments: Any, **keywords: Any) -> bytes:
        """Return what the command prints."""
        return self.run(self.line(verb, arguments, keywords))

    def run(self, line: list[str], folder: str | None = None, reword: Callable[[Message], str] = str) -> bytes:
        with tempfile.TemporaryFile() as result:
            status, said = _run(line, folder, result.fileno(), self._shows_progress())
            result.seek(0)
            printed = result.read()
        if status != 0 and (unknown := re.search(r'"text":"unknown flag: --([\w-]+)"', said)):
            raise unknown_keyword(unknown[1].replace("-", "_"), map(keyword_of, flags_of(line[1])))
        pass_on(status, said, reword)
        return printed

    def _shows_progress(self) -> bool:
        if self.progress is not None:
            return self.progress
        return "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()


def _run(line: list[str], folder: str | None, output: int, progress: bool) -> tuple[int, str]:
    """Return the exit status and the messages. The command draws its progress only on a terminal."""
    ours, theirs = pty.openpty() if progress else os.pipe()
    try:
        try:
            if progress:
                tty.setraw(theirs)
            process = _child.start(line, folder, stdout=output, stderr=theirs)
        finally:
            os.close(theirs)
        try:
            said = _listen(ours)
        except BaseException:
            _stop(process, ours)
            raise
        return process.wait(), said
    finally:
        os.close(ours)


def _stop(process: subprocess.Popen[bytes], messages: int) -> None:
    """Let the command commit and end, unless Ctrl-C comes again."""
    try:
        process.send_signal(signal.SIGINT)
        _listen(messages)
    finally:
        process.kill()
        process.wait()


def _listen(messages: int) -> str:
    """Return the lines that the command writes. Show its progress bars, which end in carriage returns."""
    lines, rest = [], b""
    while chunk := _read(messages):
        *whole, rest = (rest + chunk).split(b"\n")
        lines += [line.rpartition(b"\r")[2] for line in whole]
        if b"\r" in chunk:
            *drawn, rest = rest.split(b"\r")
            wiped = [part for line in whole for part in line.split(b"\r")[:-1]]
            sys.stderr.write("".join(f"\r{part.decode(errors='replace')}" for part in wiped + drawn) + "\r")
            sys.stderr.flush()
    return b"\n".join(lines + [rest]).decode(errors="replace")


def _read(descriptor: int) -> bytes:
    try:
        return os.read(descriptor, 1 << 16)
    except OSError:  # A terminal whose other end has closed gives an error, where a pipe gives b"".
        return b""
