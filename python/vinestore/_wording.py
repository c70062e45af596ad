"""Rewrites what the command says for a reader who calls Python: flags as keywords, and command lines as calls."""

from __future__ import annotations

import json
import os
import re
import shlex

# The flags that take no value, and the plain words that messages give as values. Any other word after a flag
# belongs to the sentence, as in "--window takes a number". The tests compare both with the command and its source.
SWITCHES = frozenset("""
    again all any-user append bipartite by-frame by-label cells deep delete descending exact-names extended fill force
    json keep-order no-vines overwrite resume skip-incomplete
""".split())
WORDS = frozenset("""
    absent active adjlist all changes comma contacts dimacs dmy drop edgelist edges events fzz gexf gml graphml grey
    grid intervals keep konect lengths lgl matrix mdy mean mtx ncol no none pajek point points semicolon signals
    space sum t tab union intersection wasserstein weight yes ymd
""".split())

_KEYWORDS = {"from": "from_", "with": "other"}
_METHODS = {"sweep": "extend", "cycle": "cycles"}

# What has another name in Python than in the shell.
_PHRASES = {
    "import --frames --fill": "import_frames(fill=True)",
    "import with --frames": "import_frames",
    "import --frames": "import_frames",
    "import --values": "import_file(values=...)",
    "--frames": "import_frames",
    "with --db": "with vinestore.open",
    "vinestore log --json": "log()",
    "vinestore log": "log()",
    "vinestore view": "view()",
    "with flags": "with keywords",
    "with sweep": "with extend",
    "sweep the fork": "extend the fork",
}

_SHELL_WORD = r"(?:'[^']*'|\\'|[^\s';\"\\])+"
_PART = re.compile("|".join([
    r'"(?:[^"\\\n]|\\.)*"',  # Users' text stands in double quotes, and stays as it is.
    rf"(?P<line>vinestore (?:--db {_SHELL_WORD}|[a-z]+(?= '?--db=))(?: {_SHELL_WORD})+)",
    rf"(?<![\w/-])(?P<phrase>{'|'.join(_PHRASES)})(?![\w-])",
    r"(?<![^\s(])--(?P<flag>[a-z]+(?:-[a-z]+)*)",
]))
_VALUE = re.compile(r" ((?:'[^']*'|\\')+|[^\s;)']*?(?:\.\.\.)?)(?=[,.:]?(?:\s|$)|[;)])")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")


def keyword_of(flag: str) -> str:
    return _KEYWORDS.get(flag, flag.replace("-", "_"))


def for_python(text: str) -> str:
    """Return a message of the command in the words of this package."""
    text = re.sub(r'^(invalid argument ".*" for )"(?:-\w, )?(--[a-z-]+)" flag', r"\1\2", text)
    if clash := re.fullmatch(r"if any flags in the group .*; \[(.*)\] were all set", text):
        text = "give just one of " + " and ".join(f"--{flag}" for flag in clash[1].split())
    said, position = "", 0
    while found := _PART.search(text, position):
        said, position = said + text[position:found.start()], found.end()
        if found["line"]:
            said += _call(shlex.split(found["line"]))
        elif found["phrase"]:
            said += _PHRASES[found["phrase"]]
        elif found["flag"]:
            value = _VALUE.match(text, position)
            if value and found["flag"] not in SWITCHES and _is_value(value[1]):
                said, position = said + _setting(found["flag"], _literal(value[1])), value.end()
            else:
                said += _setting(found["flag"], "")
            said += "," if text.startswith(" --", position) else ""
        else:
            said += found[0]
    return said + text[position:]


def _is_value(word: str) -> bool:
    return word in WORDS or word.isupper() or bool(re.search(r"[\d,=#%'.]", word))


def _literal(word: str) -> str:
    """Return a word of the shell as Python. Numbers stay as they are, and so do placeholders such as X."""
    if _NUMBER.fullmatch(word) or word.isalpha() and word.isupper():
        return word
    return _quoted(shlex.split(word)[0] if word.startswith("'") else word)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _setting(flag: str, value: str) -> str:
    return f"{keyword_of(flag)}={'True' if flag in SWITCHES else value}"


def _call(words: list[str]) -> str:
    """Return the call for the command line in a hint."""
    if words[1] != "--db":  # This is the line that the package ran, with --resume added.
        return "the same call, with resume=True" + (" and no overwrite" if words[1] == "import" else "")
    verb, rest = words[3], iter(words[4:])
    if verb in ("list", "repair"):
        return "store.list()" if verb == "list" else 'store.repair("repaired.db")'
    name, arguments, settings = _quoted(next(rest, "")), [], []
    if verb == "drop":
        return f"store.drop({name})"
    for word in rest:
        if word == "--delete":
            verb = "untag"
        elif word.startswith("--"):
            settings.append(_setting(word[2:], "" if word[2:] in SWITCHES else _literal(shlex.quote(next(rest, "")))))
        else:
            arguments.append(word)
    if verb in ("sweep", "update"):  # Users' own files have whole paths, and the others stand for Python's objects.
        arguments = [_quoted(arguments[0]) if len(arguments) == 1 and os.path.isabs(arguments[0]) else "..."]
    else:
        arguments = [word if word.isdecimal() else _quoted(word) for word in arguments]
    if verb == "distance":
        settings.insert(0, "dim=0")
    return f"store[{name}].{_METHODS.get(verb, verb)}({', '.join(arguments + settings)})"
