package store

import (
	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
)

// These types are documented in full in package engine.
type (
	// A Filtration is a sequence of events that starts from the empty graph.
	// A [Builder] makes one from vertex names.
	Filtration = engine.Filtration
	// An Event adds or deletes a vertex or an edge.
	Event = engine.Event
	// A Cell names a vertex or an edge.
	Cell = engine.Cell
	// A Graph is the fixed shape on which the values of a sweep move.
	Graph = engine.Graph
	// A Frame gives new values to some or all of a Graph's vertices or edges.
	Frame = engine.Frame
	// A Series says how the frames of a series are to be read.
	Series = engine.Series
	// A SeriesFrame is values on the graph of a Series, or a whole graph with its values.
	SeriesFrame = engine.SeriesFrame
	// A Bar is one interval of a barcode, in the values of its filtration.
	Bar = engine.Bar
	// A Point is a bar without its vine and cells.
	Point = engine.Point
	// A BarType says what kind of ends a bar has.
	BarType = engine.BarType
	// An Interval is a bar in the paper's closed indices.
	Interval = engine.Interval
	// A Cycle represents a bar of dimension 1.
	Cycle = engine.Cycle
	// A Component is a connected part of the graph at some value, with its vine.
	Component = engine.Component
	// A ForestNode is a vertex or an edge of a merge forest or a spanning forest.
	ForestNode = engine.ForestNode
	// An EventError reports an event that cannot stand where it does.
	EventError = engine.EventError
	// A Method says which structures decide switches. All give the same results.
	Method = engine.Method
	// A SwitchError reports an illegal switch, and names both events.
	SwitchError = engine.SwitchError
)

// A Span is a range of versions, First and Last included.
type Span = snapshot.Span

const (
	// NoVertex is the V of an event that adds or deletes a vertex.
	NoVertex = engine.NoVertex
	// NoVine is the Vine of a bar that is not followed. See [Version.HasVines].
	NoVine = engine.NoVine
	// MaxEvents is the length of the longest filtration.
	MaxEvents = engine.MaxEvents
)

// The methods, which [engine.Method] describes.
const (
	MethodAuto  = engine.MethodAuto
	MethodPaper = engine.MethodPaper
)

// The types of bar.
const (
	ClosedClosed  = engine.ClosedClosed
	ClosedOpen    = engine.ClosedOpen
	OpenClosed    = engine.OpenClosed
	OpenOpen      = engine.OpenOpen
	Ordinary      = engine.Ordinary
	Relative      = engine.Relative
	ExtendedPlus  = engine.ExtendedPlus
	ExtendedMinus = engine.ExtendedMinus
)
