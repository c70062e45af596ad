package frames

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
)

// checkOptions refuses options that are wrong or would have no effect, and takes VerticesAt.
func (s *emitter) checkOptions() error {
	o := &s.options
	grid := o.Format == option.Grid || s.series.Grid != nil
	switch err := formats.Check(*o); {
	case err != nil:
		return err
	case !slices.Contains([]string{"", option.MissingKeep, option.MissingAbsent}, o.Missing):
		return message.OptionError("{missing} takes keep or absent, not %s", message.Show(o.Missing))
	case o.Window != "" && o.Format != option.Signals:
		return s.refuseWindow()
	case o.Format == option.Signals && (o.Bin+o.Radius+o.Zero != "" || o.Combines() || o.Bipartite):
		return message.OptionError("signals take no {bin}, {radius}, {zero}, {combine} or {bipartite}")
	case (grid || !s.series.Changing && o.Format != option.Matrix) && (o.Zero+o.Box != "" || o.Combines()):
		return message.OptionError("{zero} is for matrices, {combine} for repeated pairs and {box} for points, and these frames are values or grids")
	case o.Vertices == "all":
		return message.OptionError("a series takes no {vertices all}; name the vertices that every frame has with {nodes}")
	case (grid || !s.series.Changing || o.Format == option.Matrix) && o.Format != option.Signals && o.Bin+o.Radius+o.Columns != "":
		return message.OptionError("{bin}, {radius} and {columns} are for rows of pairs or points, and these frames are values, matrices or grids")
	case grid && o.Nodes != "":
		return message.OptionError("a grid names its own vertices, so it takes no {nodes}")
	case o.Format == option.Grid && !s.fresh && s.series.Grid == nil:
		return message.OptionError("the series was not made from grids, so more frames take no {format grid}")
	}
	return cmp.Or(s.checkImageOptions(), s.takeVerticesAt())
}

// refuseWindow names what may be meant, as far as that can work with the other options.
func (s *emitter) refuseWindow() error {
	o := &s.options
	cause := "in a series only signals take a {window}"
	if _, _, err := o.Windows(); err == nil && (o.Format == "" || o.Format == option.Matrix) && (s.fresh || !s.series.Changing) {
		cause += "; if each column is a signal, pass {format signals}"
	}
	untimed := slices.Contains([]string{option.Matrix, option.Grid, option.Points, option.Events}, o.Format) || !s.series.Changing
	if !untimed && o.Bin == "" {
		cause += "; if the rows are pairs with times, {bin " + strings.TrimPrefix(o.Window, "-") + "} in its place makes a frame of each stretch of that length"
	}
	return &message.Error{Cause: cause}
}

func (s *emitter) takeVerticesAt() error {
	text := s.options.VerticesAt
	if text == "" {
		return nil
	}
	switch at, err := strconv.ParseFloat(text, 64); {
	case err != nil || !formats.IsFinite(at):
		return message.OptionError("{vertices-at} takes a finite number, not %s", message.Show(text))
	case s.fresh:
		s.series.VerticesAt = &at
	case s.series.VerticesAt == nil || *s.series.VerticesAt != at:
		return message.OptionError("where the vertices enter is set when a series is imported, so more frames take no other {vertices-at}")
	}
	return nil
}
