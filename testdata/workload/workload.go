// Package workload generates filtrations, switches and frames for tests and
// benchmarks. The same arguments always give the same result.
package workload

import (
	"bufio"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x76696e65)) }

// A simplex is a vertex, or an edge with its lower end first.
type simplex struct{ u, v int32 }

func vertex(u int) simplex { return simplex{int32(u), engine.NoVertex} }

func edge(u, v int) simplex { return simplex{int32(min(u, v)), int32(max(u, v))} }

func (s simplex) addition() engine.Event { return engine.Event{U: s.u, V: s.v} }

func (s simplex) deletion() engine.Event { return engine.Event{U: s.u, V: s.v, Delete: true} }

// named numbers the vertices that occur from 0, in their order, and names
// each by its number.
func named(events []engine.Event) engine.Filtration {
	var used []int32
	for _, e := range events {
		if e.IsVertex() {
			used = append(used, e.U)
		}
	}
	if len(used) == 0 {
		return engine.Filtration{}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	number := make([]int32, used[len(used)-1]+1)
	for i, u := range used {
		number[u] = int32(i)
	}
	for i, e := range events {
		events[i].U = number[e.U]
		if !e.IsVertex() {
			events[i].V = number[e.V]
		}
	}
	return engine.Filtration{Names: numerals(len(used)), Events: events}
}

func numerals(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return names
}

// WriteEvents writes a filtration as lines such as "i 3" and "d 3 5". It does
// not quote names.
func WriteEvents(w io.Writer, f engine.Filtration) error {
	return writeLines(w, f.Events, func(line []byte, e engine.Event) []byte {
		verb := "i "
		if e.Delete {
			verb = "d "
		}
		line = append(append(line, verb...), f.Names[e.U]...)
		if e.IsVertex() {
			return line
		}
		return append(append(line, ' '), f.Names[e.V]...)
	})
}

// WriteSwitches writes one position a line.
func WriteSwitches(w io.Writer, positions []int32) error {
	return writeLines(w, positions, func(line []byte, position int32) []byte {
		return strconv.AppendInt(line, int64(position), 10)
	})
}

func writeLines[T engine.Event | int32](w io.Writer, items []T, format func([]byte, T) []byte) error {
	out := bufio.NewWriter(w)
	for _, item := range items {
		if _, err := out.Write(append(format(out.AvailableBuffer(), item), '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}
