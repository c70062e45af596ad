// Package python_test runs the tests of the Python package, on a wheel that it builds and installs.
package python_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const needs = "numpy, pandas, pip, pytest, venv"

// interpreter returns $VINESTORE_PYTHON, or else a Python that has what the tests need.
func interpreter(t *testing.T) string {
	if python := os.Getenv("VINESTORE_PYTHON"); python != "" {
		return python
	}
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+needs).Run() == nil {
			return python
		}
	}
	const skipped = "skipped the tests of the Python package: they need a python3 with " + needs
	// Without -v, go test shows nothing that a package writes unless it fails.
	if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		_, _ = fmt.Fprintln(terminal, skipped)
		_ = terminal.Close()
	}
	t.Skip(skipped)
	return ""
}

// dependOnSources makes go test's cache notice a change to any file that the subprocesses read.
func dependOnSources(t *testing.T) {
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "__pycache__" || entry.IsDir() && strings.HasPrefix(entry.Name(), ".") && path != "..") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "PYTHONDONTWRITEBYTECODE=1", "PIP_DISABLE_PIP_VERSION_CHECK=1")
	printed, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, printed)
	}
	return string(printed)
}

// newEnvironment makes a virtual environment that sees the packages of the system. It returns its
// interpreter, and the folder of the package's source.
func newEnvironment(t *testing.T) (python, source string) {
	system, folder := interpreter(t), t.TempDir()
	dependOnSources(t)
	source, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	// A virtual environment sees the packages of its base, but not of another that it is made from.
	packages := run(t, system, "-c", "import sys; print(*(p for p in sys.path if p.endswith('-packages')), sep='\\n')")
	run(t, system, "-m", "venv", "--without-pip", folder)
	python = filepath.Join(folder, "bin", "python")
	site := strings.TrimSpace(run(t, python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))"))
	if err := os.WriteFile(filepath.Join(site, "system.pth"), []byte(packages), 0o666); err != nil {
		t.Fatal(err)
	}
	return python, source
}

func TestEditableInstall(t *testing.T) {
	python, source := newEnvironment(t)
	run(t, python, "-m", "pip", "install", "--no-index", "--no-deps", "--ignore-installed", "--editable", source)
	run(t, python, "-c", `
import pathlib, sys, vinestore
assert pathlib.Path(vinestore.__file__).parent.parent.samefile(sys.argv[1]), vinestore.__file__
assert pathlib.Path(vinestore.executable()).parent.samefile(pathlib.Path(sys.executable).parent), vinestore.executable()
vinestore.open().demo()`, source)
}

func TestInstalledWheel(t *testing.T) {
	python, source := newEnvironment(t)
	folder := t.TempDir()
	run(t, python, "-m", "pip", "wheel", "--no-index", "--no-deps", "--wheel-dir", folder, source)
	run(t, python, "-m", "pip", "install", "--no-index", "--no-deps", "--ignore-installed", "--find-links", folder, "vinestore")
	t.Log(run(t, python, "-m", "pytest", "-q", "-rs", "-p", "no:cacheprovider", filepath.Join(source, "tests")))
}
