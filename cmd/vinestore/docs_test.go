package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	ownCommand  = regexp.MustCompile(`^(?:\$ )?(?:vinestore|go run \./cmd/vinestore) (.*)`)
)

// TestWalkthrough runs each sh block, and compares a text block after it with what it printed.
func TestWalkthrough(t *testing.T) {
	dir, printed, compared := t.TempDir(), "", 0
	for _, block := range blocksOf(t, "../../docs/walkthrough.md") {
		switch language, text := block[1], block[2]; language {
		case "sh":
			printed = shell(t, dir, text)
		case "text":
			if compared++; printed != text {
				t.Errorf("the page shows\n%sand the command printed\n%s", text, printed)
			}
		}
	}
	if compared == 0 {
		t.Error("the page shows no output")
	}
}

// TestReadme runs the README's own commands, except view, which never ends.
func TestReadme(t *testing.T) {
	dir, ran := t.TempDir(), 0
	for _, block := range blocksOf(t, "../../README.md") {
		for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", " ")) {
			if command := ownCommand.FindStringSubmatch(line); command != nil && !strings.HasPrefix(command[1], "view") {
				shell(t, dir, "vinestore "+command[1])
				ran++
			}
		}
	}
	if ran == 0 {
		t.Error("the README has no command")
	}
}

func blocksOf(t *testing.T, path string) [][]string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh to run the commands")
	}
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return fencedBlock.FindAllStringSubmatch(string(page), -1)
}

// shell returns what a script prints. TestMain has put vinestore on the PATH.
func shell(t *testing.T, dir, script string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "VINESTORE_DB=", "GORACE=atexit_sleep_ms=0"), &stderr
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s\n%v\n%s", script, err, &stderr)
	}
	return string(printed)
}
