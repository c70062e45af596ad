package presentation

import "github.com/vinestore/vinestore/engine/internal/ints"

// An entry is a crossing that matters to a column.
type entry struct {
	crossing
	column int32
}

// A queue is a binary heap of entries. Unlike a schedule.Queue, it orders crossings exactly.
type queue struct {
	*Lines
	entries []entry
}

func (q *queue) push(e entry) {
	q.entries = append(q.entries, e)
	q.lift(len(q.entries)-1, e)
}

// lift puts e in the free place i, or as far above it as it belongs.
func (q *queue) lift(i int, e entry) {
	for i > 0 && q.isBefore(e.crossing, q.entries[(i-1)/2].crossing) {
		q.entries[i] = q.entries[(i-1)/2]
		i = (i - 1) / 2
	}
	q.entries[i] = e
}

func (q *queue) pop() entry {
	heap := q.entries
	first, n := heap[0], len(heap)-1
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		child += int(ints.Bit(q.isBefore(heap[child+1].crossing, heap[child].crossing)))
		heap[i], i = heap[child], child
	}
	if i < n {
		q.lift(i, heap[n])
	}
	q.entries = heap[:n]
	return first
}
