package input

import (
	"regexp"
	"strings"
	"testing"
)

const timeDoubt = "may not be that of time"

// labelsOf returns the labels of the frames in some files, and the notes.
func labelsOf(t *testing.T, files *Files, graph, flags string) (labels, notes string) {
	t.Helper()
	frames, notes, err := told(firstSeries(t, files, graph, flags))
	if err != nil {
		t.Fatalf("%s: %v", files.Name(), err)
	}
	return regexp.MustCompile(`:( [^|]*\|)|:( [^|]*)?$`).ReplaceAllString(frames, ""), notes
}

func TestNamesThatMayBeOutOfOrder(t *testing.T) {
	// Each list is in order of time.
	for doubted, lists := range map[bool][]string{
		true: {
			"t_0.25 t_0.5", "0.25.csv 0.5.csv", "lag_-200 lag_-100", "lag-200 lag-100 lag0", "-2.csv -1.csv", "r=1e-05 r=0.001",
			"30-01-2024 01-02-2024", "x_12.31.2023.csv x_01.01.2024.csv", "30012024 01022024", "30-01-24 01-02-24", "12-2023 01-2024", "Q4_2023 Q1_2024",
			"Jan2024 Feb2024", "dec_2023.csv feb_2024.csv apr_2024.csv", "2024-January 2024-February", "30Jan2024 01Feb2024", "Dec_31_2023 Dec_1_2024", "mon tue wed thu",
		},
		false: {
			"day2 day10", "day-2.csv day-10.csv", "2023-12-31.csv 2024-01-30.csv 2024-02-01.csv", "20231231 20240101", "2024.01.30 2024.02.01", "2024-12 2025-01",
			"2024-01-30T23-59-00 2024-01-31T00-01-00", "t_0.25 t_0.50 t_1.00", "01-02-2024 01-03-2024", "frame_001999 frame_002000", "a b", "Apr2024 May2024",
			"market1 market2", "run1_day9 run1_day10 run2_day1",
		},
	} {
		for _, list := range lists {
			var members []string
			for _, name := range strings.Fields(list) {
				members = append(members, name, "a,b,1")
			}
			folder, err := ListFiles(folderOf(t, members...))
			if err != nil {
				t.Fatal(err)
			}
			labels, notes := labelsOf(t, folder, "", "")
			if strings.Contains(notes, timeDoubt) != doubted || strings.Contains(notes, "--keep-order") != doubted || (labels != list) != doubted {
				t.Errorf("%s came as %s, with the notes %q", list, labels, notes)
			}
			if labels, notes := labelsOf(t, saved(t, members...), "", "--keep-order"); labels != list || strings.Contains(notes, timeDoubt) {
				t.Errorf("under --keep-order, %s came as %s, with the notes %q", list, labels, notes)
			}
		}
	}
}

func TestKeepOrder(t *testing.T) {
	const edge = "a,b,1"
	matrix := array("C", "2, 2", 0, 1, 1, 0)
	folder := folderOf(t, "z/day10", edge, "z/day2", edge, "a", edge, "m/t_0.25", edge, "m/t_0.5", edge)
	listed := func(names ...string) func() *Files {
		return func() *Files {
			var paths []string
			for _, name := range names {
				paths = append(paths, folder+"/"+name)
			}
			files, err := ListFiles(paths...)
			if err != nil {
				t.Fatal(err)
			}
			return files
		}
	}
	file := func(name, content string) func() *Files { return func() *Files { return saved(t, name, content) } }
	for _, c := range []struct {
		files                      func() *Files
		flags, natural, note, kept string
	}{
		{listed("z", "a"), "", "a z/day2 z/day10", "name each file", "z/day2 z/day10 a"},
		{listed("z/day10", "z/day2"), "", "day2 day10", "", "day10 day2"},
		{file("w.zip", zipped("tue", edge, "wed", edge, "thu", edge)), "", "thu tue wed", "put into the zip", "tue wed thu"},
		{file("w.zip", zipped("y", edge, "x", edge)), "", "x y", "", "y x"},
		{file("w.npz", zipped("rest.npy", matrix, "load.npy", matrix)), "--format matrix", "load rest", "were saved", "rest load"},
		{file("w.npz", zipped("d10.npy", matrix, "d9.npy", matrix)), "--format matrix", "d9 d10", "", "d10 d9"},
		{file("in", "date,u,v,w / 2024-02-01,a,b,1 / 2024-01-31,a,b,1"), "", "2024-02-01 2024-01-31", "sort the rows with the oldest first", "2024-02-01 2024-01-31"},
		{file("in", "frame,u,v,w / 2,a,b,1 / 1,a,b,1"), "", "1 2", "", "2 1"},
	} {
		labels, notes := labelsOf(t, c.files(), "", c.flags)
		if labels != c.natural || !strings.Contains(notes, c.note) || strings.Contains(notes, timeDoubt) != (c.note != "") {
			t.Errorf("got %s with the notes %q, want %s and %q", labels, notes, c.natural, c.note)
		}
		if labels, notes := labelsOf(t, c.files(), "", c.flags+" --keep-order"); labels != c.kept || strings.Contains(notes, timeDoubt) {
			t.Errorf("under --keep-order, got %s with the notes %q, want %s", labels, notes, c.kept)
		}
	}
	if _, notes := labelsOf(t, listed("m", "a")(), "", "--keep-order"); !strings.Contains(notes, timeDoubt) {
		t.Errorf("a folder still goes by names, and the notes are %q", notes)
	}
	if _, notes := labelsOf(t, saved(t, "jan", "t,u,v / 1,a,b", "feb", "t,u,v / 2,a,b"), "", "--bin 1"); notes != "" {
		t.Errorf("binned rows may come in any order, and the notes are %q", notes)
	}
}

func TestValuesThatGoBackInTime(t *testing.T) {
	for text, doubted := range map[string]bool{
		"date,a,b,c / 2024-02-01,1,2,3 / 2024-01-01,1,2,3":                    true,
		"date,a,b,c / 01/02/2024,1,2,3 / 31/01/2024,1,2,3":                    true,
		"year,a,b,c / 2021,1,2,3 / 2020,1,2,3":                                true,
		"date,node,value / 2024-02,a,1 / 2024-01,a,2":                         true,
		"node,2024-02-01,2024-01-01 / a,1,2 / b,1,2 / c,1,2":                  true,
		"date,a,b,c / 12/01/2024,1,2,3 / 01/02/2024,1,2,3 / 13/02/2024,1,2,3": false,
		"hour,a,b,c / 22,1,2,3 / 23,1,2,3 / 0,1,2,3":                          false,
		"time,a,b,c / 23:59:00,1,2,3 / 00:01:00,1,2,3":                        false,
	} {
		if _, notes := labelsOf(t, saved(t, "in", text), pathGraph, ""); strings.Contains(notes, timeDoubt) != doubted {
			t.Errorf("%s has the notes %q", text, notes)
		}
	}
	g, named := graphOf(t, namedPath)
	fr, err := FirstFrames(piped("date,a,b,c / 2024-02-01,1,2,3 / 2024-01-01,1,2,3"), &g, named, Options{})
	_, _ = spellFrames(&g, fr, err)
	if notes := noted(fr.Notes()); !strings.Contains(notes, timeDoubt) || strings.Contains(notes, "--keep-order") {
		t.Errorf("a sweep takes no --keep-order, and its notes are %q", notes)
	}
}
