"""The command's exit codes as exceptions, and its notes as warnings."""

from __future__ import annotations

import difflib
import inspect
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """A failure of vinestore. What was committed before it is still stored."""

    exit_code = 1

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the message in quotes.


class InputError(Error, ValueError):
    """Wrong arguments or input, or a name that is taken."""

    exit_code = 2


class KeywordError(InputError, TypeError):
    """A keyword that a method does not take. Python raises TypeError for those, and earlier releases InputError."""


class NotFoundError(Error, KeyError):
    """There is no such store, dataset, version, frame or tag."""

    exit_code = 3


class BusyError(Error):
    """The store is busy, or another writer got there first."""

    exit_code = 4


class DamagedError(Error):
    """The store or archive is damaged, or of a newer format."""

    exit_code = 5


class Interrupted(Error):
    """Another process stopped the command. Ctrl-C raises KeyboardInterrupt, as ever."""

    exit_code = 130


class Note(UserWarning):
    """What vinestore assumed, passed over or hid."""


def error_of(exit_code: int, message: str) -> Error:
    kinds = {kind.exit_code: kind for kind in (InputError, NotFoundError, BusyError, DamagedError, Interrupted)}
    return kinds.get(exit_code, Error)(message or f"vinestore ended with status {exit_code}")


def _frames_in_package() -> list[FrameType]:
    """Return the calls within this package that led here, the latest first."""
    frames, frame = [], inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frames.append(frame)
        frame = frame.f_back
    return frames[1:]


def warn(note: str) -> None:
    """Warn at the line that called into this package."""
    warnings.warn(note, Note, stacklevel=len(_frames_in_package()) + 1)


def unknown_keyword(keyword: str, of_command: Iterable[str]) -> KeywordError:
    """Return the error for the method that the user called, with the nearest keyword that it or its command has."""
    method = _frames_in_package()[-1].f_code
    known = {*of_command, *method.co_varnames[1:method.co_argcount + method.co_kwonlyargcount]} - {keyword}
    advice = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, sorted(known), n=1))
    return KeywordError(f"{method.co_name}() got an unexpected keyword argument {keyword!r}{advice}")
