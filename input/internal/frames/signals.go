package frames

import (
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/signals"
	"github.com/vinestore/vinestore/input/internal/source"
)

// A recording reads one file of signals, and makes a frame of the correlations in each window. The signals
// are the vertices of a complete graph, as the rows of a matrix are. No window reaches into another file.
type recording struct {
	matrixStack
	window       *signals.Window
	length, step int
	names        []string // of the signals, or nil
	rowLabels    []string // of the rows at which the windows to come start
}

func (s *emitter) readSignals(m *source.Member) (err error) {
	r := &recording{matrixStack: matrixStack{emitter: s, file: m}}
	if r.length, r.step, err = s.options.Windows(); err != nil {
		return err
	}
	return m.ArrayOrText(r.readArray, r.readText)
}

// start prepares for so many signals. names is nil if they have none.
func (r *recording) start(size int, names []string) error {
	r.size = size
	if size < 2 {
		return r.file.Fail("it has %s, and a correlation takes two; each signal is a column", message.Counted(size, "signal"))
	}
	if err := r.checkSize(); err != nil {
		return err
	}
	r.window = signals.NewWindow(size, r.length, r.step)
	r.names = names
	return nil
}

// add takes a row, and emits the window that ends with it, if any. A row without a label has its number for one.
func (r *recording) add(label string, row []float64) error {
	if number := r.window.Rows(); number%r.step == 0 {
		if label == "" {
			label = strconv.Itoa(number)
			if r.walk.Several {
				label = r.file.Label + ":" + label
			}
		}
		r.rowLabels = append(r.rowLabels, label)
	}
	if !r.window.Add(row) {
		return nil
	}
	r.label, r.rowLabels = r.rowLabels[0], r.rowLabels[1:]
	if r.rows == nil {
		if err := r.place(r.names); err != nil {
			return err
		}
	}
	edges := r.series.Graph.Edges
	weights := make([]float64, len(edges))
	unusable := r.window.Distances(weights, func(edge int) (u, v int) { return int(r.rows[edges[edge][0]]), int(r.rows[edges[edge][1]]) })
	if unusable > 0 {
		r.notes.Count(1, "in %s a signal is constant or has a gap, and so has no edges", "window")
	}
	return r.emitValues(r.file.File.Name, engine.Frame{Label: r.label, Values: weights}, option.MissingAbsent)
}

// finish says what was read, or refuses a file that is shorter than a window. advice ends that refusal.
func (r *recording) finish(advice string) error {
	rows := r.window.Rows()
	read := message.Counted(rows, "row").String() + " of " + message.Counted(r.size, "signal").String()
	if rows < r.length {
		return r.file.Fail("it has %s, and a {window} takes %d rows%s", read, r.length, advice)
	}
	var notes message.Notes
	notes.Addf("read %s, in %s", read, message.Counted((rows-r.length)/r.step+1, "window"))
	notes.Count((rows-r.length)%r.step, "no window holds the last %s", "row")
	r.notes.AddAll(r.shownName(r.file), notes)
	return nil
}

// readArray reads a T×n array.
func (r *recording) readArray(m *source.Member, array *npy.Array) error {
	if r.options.Columns != "" {
		return m.Fail("{columns} is for tables, and every column of an array is a signal")
	} else if len(array.Shape()) != 2 || r.options.TimeAxis == noTimeAxis {
		return m.Fail("its array is %s, and signals are T×n, with a row for each time", array.Shape())
	}
	given, err := r.moveTimeFirst(m, array)
	if err != nil {
		return err
	}
	shape, advice := slices.Clone(array.Shape()), ""
	if !given && shape[1] > shape[0] {
		advice = "; if each row is a signal, pass {time-axis 1}"
		r.notes.Addf("the array has more columns than rows, and each column is read as a signal%s", advice)
	}
	if err := r.start(shape[1], nil); err != nil {
		return message.Advise(err, "if each row is a signal, pass {time-axis 1}")
	}
	err = m.EachSlice(array, 1, true, func(_ string, row []float64) error {
		if signal := slices.IndexFunc(row, func(x float64) bool { return math.IsInf(x, 0) }); signal >= 0 {
			return m.Fail("signal %d is not finite in row %d; write NaN for a gap", signal, r.window.Rows())
		}
		return r.add("", row)
	})
	if err != nil {
		return err
	}
	return r.finish(advice)
}
