package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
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
			compared++
			if printed != text {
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
	writeOwnFiles(t, dir)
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

// writeOwnFiles makes the files that the README expects a user to have.
func writeOwnFiles(t *testing.T, dir string) {
	t.Helper()
	var movie, run, regions bytes.Buffer
	if err := tiff.Encode(&movie, image.NewGray(image.Rect(0, 0, 4, 3)), nil); err != nil {
		t.Fatal(err)
	}
	// NIfTI-1 by its offsets: the header's size, 2×2×2 voxels at 3 times, their type uint8, and where they begin.
	nifti := make([]byte, 352+2*2*2*3)
	for offset, field := range map[int]any{0: int32(348), 40: []int16{4, 2, 2, 2, 3}, 70: []int16{2, 8}, 108: float32(352), 344: []byte("n+1")} {
		if _, err := binary.Encode(nifti[offset:], binary.LittleEndian, field); err != nil {
			t.Fatal(err)
		}
	}
	packed := gzip.NewWriter(&run)
	if _, err := packed.Write(nifti); err != nil || packed.Close() != nil {
		t.Fatal("the scan cannot be compressed")
	}
	regions.WriteString("a,b,c\n")
	for row := range 70 {
		fmt.Fprintf(&regions, "%d,%d,%d\n", row%3, row%5, row%7)
	}
	for name, file := range map[string]*bytes.Buffer{"movie.tif": &movie, "run.nii.gz": &run, "regions.csv": &regions} {
		if err := os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

var (
	link         = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchors = regexp.MustCompile(`[^\w -]`)
)

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	internals, _ := filepath.Glob("../../docs/internals/*.md")
	if len(pages) == 0 || len(internals) == 0 {
		t.Fatal("the manual is missing")
	}
	for _, page := range slices.Concat(pages, internals, []string{"../../README.md"}) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(string(text), ""), -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), cmp.Or(l[1], filepath.Base(page))))
			isAnchor := func(h []string) bool {
				return strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == l[2]
			}
			if err != nil || l[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(string(target), -1), isAnchor) {
				t.Errorf("%s has the link %s, which leads nowhere", page, l[0])
			}
		}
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
