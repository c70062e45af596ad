// Package schedule orders crossings by their times.
package schedule

type crossing struct {
	time float64
	a, b int32
}

// A Queue is a binary heap of crossings. It is spelled out because a sweep
// spends much of its time here, and container/heap calls through an interface.
type Queue []crossing

// Push schedules the crossing of a and b.
func (q *Queue) Push(time float64, a, b int32) {
	*q = append(*q, crossing{})
	q.lift(len(*q)-1, crossing{time, a, b})
}

// lift puts c in the free place i, or as far above it as it belongs.
func (q Queue) lift(i int, c crossing) {
	for i > 0 && c.time < q[(i-1)/2].time {
		q[i] = q[(i-1)/2]
		i = (i - 1) / 2
	}
	q[i] = c
}

// Pop removes the earliest crossing.
func (q *Queue) Pop() (a, b int32) {
	heap := *q
	first, n := heap[0], len(heap)-1
	// The hole sinks to the bottom, where the last crossing usually belongs.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		right := 0
		if heap[child+1].time < heap[child].time {
			right = 1
		}
		heap[i] = heap[child+right]
		i = child + right
	}
	if i < n {
		heap.lift(i, heap[n])
	}
	*q = heap[:n]
	return first.a, first.b
}
