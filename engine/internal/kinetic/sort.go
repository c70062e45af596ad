package kinetic

import (
	"cmp"
	"slices"
)

// An entry is an item to be sorted by its key. At a cut its index is its rank at the start, and it has its
// rank at the end too, so that ties are settled without looking anything up.
type entry struct {
	key            float64
	index, endRank int32
}

const (
	// fewEntries is the most that are left to an insertion sort.
	fewEntries = 24
	// maxBuckets keeps the writes of one pass within the cache.
	maxBuckets = 1 << 14
	// maxPasses bounds the cost of keys that crowd together at every scale.
	maxPasses = 5
)

// Sort returns the indices of the keys that are not NaN, from the lowest key up if sign is 1, and
// from the highest down if it is -1. Equal keys keep their order.
func (s *Solver) Sort(keys []float64, sign float64) []int32 {
	defer s.reset()
	entries := take[entry](&s.arena, len(keys))[:0]
	for i, key := range keys {
		if key == key {
			entries = append(entries, entry{key: sign * key, index: int32(i)})
		}
	}
	s.sort(entries)
	order := make([]int32, len(entries))
	for r, e := range entries {
		order[r] = e.index
	}
	return order
}

// sort is a stable bucket sort, which takes linear time on keys of any smooth distribution.
func (s *Solver) sort(entries []entry) {
	defer s.release(s.mark())
	if len(entries) > fewEntries {
		s.distribute(entries, take[entry](&s.arena, len(entries)), maxPasses)
	}
	for i, e := range entries {
		for ; i > 0 && entries[i-1].key > e.key; i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}

// distribute brings each entry to within fewEntries of its place.
func (s *Solver) distribute(entries, spare []entry, passes int) {
	low, high := entries[0].key, entries[0].key
	for _, e := range entries {
		if e.key < low {
			low = e.key
		}
		if e.key > high {
			high = e.key
		}
	}
	if low == high {
		return
	}
	buckets := min(len(entries), maxBuckets)
	scale := float64(buckets-1) / (high - low)
	if passes == 0 || !(scale > 0 && scale < 1e300) {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
		return
	}
	defer s.release(s.mark())
	next := s.filled(buckets+1, 0)
	for _, e := range entries {
		next[int((e.key-low)*scale)+1]++
	}
	for b := range buckets {
		next[b+1] += next[b]
	}
	for _, e := range entries {
		b := int((e.key - low) * scale)
		spare[next[b]] = e
		next[b]++
	}
	copy(entries, spare)
	from := int32(0)
	for _, to := range next[:buckets] {
		if to-from > fewEntries {
			s.distribute(entries[from:to], spare[:to-from], passes-1)
		}
		from = to
	}
}
