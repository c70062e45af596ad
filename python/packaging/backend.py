"""Builds the wheel, which carries the executable.

This is a build backend as PEP 517 and PEP 660 describe one. It needs Go and nothing from a package
index, so the project installs from a clone on a machine that reaches none.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
# In a clone the Go module is the folder above. A source distribution holds a copy.
MODULE = PROJECT / "go" if (PROJECT / "go").is_dir() else PROJECT.parent

PLATFORMS = {
    ("linux", "amd64"): ["manylinux2014_x86_64", "musllinux_1_1_x86_64"],
    ("linux", "arm64"): ["manylinux2014_aarch64", "musllinux_1_1_aarch64"],
    ("darwin", "amd64"): ["macosx_12_0_x86_64"],
    ("darwin", "arm64"): ["macosx_12_0_arm64"],
}


def version() -> str:
    """Return the version of the command."""
    source = (MODULE / "cmd" / "vinestore" / "version.go").read_text(encoding="utf-8")
    return str(re.findall(r'const release = "(.*)"', source)[0])


def metadata() -> bytes:
    return f"""Metadata-Version: 2.1
Name: vinestore
Version: {version()}
Summary: Persistent homology of changing graphs, with their whole history in one file
Requires-Python: >=3.9
Requires-Dist: numpy
Requires-Dist: pandas
""".encode()


def go(*args: str) -> str:
    """Run the go command in the module. Without cgo the executable needs no library."""
    if shutil.which("go") is None:
        raise SystemExit("building vinestore needs Go on the PATH; a wheel built elsewhere installs without it")
    return subprocess.check_output(["go", *args], cwd=MODULE, env={**os.environ, "CGO_ENABLED": "0"}, text=True)


def platform_tags() -> list[str]:
    """Return those of the system that Go builds for, which GOOS and GOARCH can choose."""
    system, processor = go("env", "GOOS", "GOARCH").split()
    if (system, processor) not in PLATFORMS:
        raise SystemExit(f"vinestore has no wheel for {system} on {processor}")
    return PLATFORMS[system, processor]


def executable() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        go("build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-o", folder, "./cmd/vinestore")
        return (Path(folder) / "vinestore").read_bytes()


def record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    sources = sorted((PROJECT / "vinestore").glob("*.*"))
    return write_wheel(wheel_directory, {f"vinestore/{path.name}": path.read_bytes() for path in sources})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Link to the Python source. The executable is built once, so a change to the Go source needs another install."""
    return write_wheel(wheel_directory, {"vinestore.pth": os.fsencode(PROJECT) + b"\n"})


def write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    """Write a wheel of the files, the executable and the metadata, and return its name."""
    stem, tags = f"vinestore-{version()}", platform_tags()
    script, info = f"{stem}.data/scripts/vinestore", f"{stem}.dist-info"
    files[script] = executable()
    files[f"{info}/METADATA"] = metadata()
    lines = ["Wheel-Version: 1.0", "Generator: vinestore", "Root-Is-Purelib: false"]
    files[f"{info}/WHEEL"] = "\n".join(lines + [f"Tag: py3-none-{tag}" for tag in tags] + [""]).encode()
    files[f"{info}/RECORD"] = ("".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    name = f"{stem}-py3-none-{'.'.join(tags)}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if path == script else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"vinestore-{version()}"
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        for part in ("pyproject.toml", "packaging/backend.py", "vinestore"):
            archive.add(PROJECT / part, f"{stem}/{part}", filter=lambda f: None if "__pycache__" in f.name else f)
        for part in ("go.mod", "go.sum", "cmd", "engine", "input", "internal", "migrations", "snapshot", "store"):
            archive.add(MODULE / part, f"{stem}/go/{part}")
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{stem}.tar.gz"
