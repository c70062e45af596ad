// Package sample reduces a barcode or a history to what fits in a picture: the
// longest bars, and evenly spaced versions. The plots and the viewer share it, and
// the commands pick bars with its Filter.
package sample

import (
	"cmp"
	"slices"
)

// Each dimension has two classes of bar: the finite and the infinite.
const classes = 2 * MaxDimensions

// classOf orders the classes by dimension, the infinite bars first.
func classOf(dim int, infinite bool) int {
	if infinite {
		return 2 * dim
	}
	return 2*dim + 1
}

// longest keeps the longest items of a stream in O(limit) memory. The classes
// share the limit evenly. Otherwise the cycles of a standard filtration, which
// are all infinite, would crowd out every finite bar.
type longest[T any] struct {
	limit int
	kept  [classes][]measured[T]
	// Once a class is full, only an item longer than its shortest can enter.
	full     [classes]bool
	shortest [classes]float64
}

type measured[T any] struct {
	length float64
	item   T
}

// add offers an item. Of equally long ones, the earlier is kept.
func (l *longest[T]) add(class int, length float64, item T) {
	if l.limit == 0 || l.full[class] && length <= l.shortest[class] {
		return
	}
	l.kept[class] = append(l.kept[class], measured[T]{length, item})
	if len(l.kept[class]) == 2*l.limit {
		l.trim(class, l.limit)
		l.full[class], l.shortest[class] = true, l.kept[class][l.limit-1].length
	}
}

// trim sorts a class and keeps its n longest items.
func (l *longest[T]) trim(class, n int) {
	slices.SortStableFunc(l.kept[class], func(a, b measured[T]) int { return cmp.Compare(b.length, a.length) })
	l.kept[class] = l.kept[class][:n]
}

// items returns at most limit items, by class and then longest first.
func (l *longest[T]) items() []T {
	var items []T
	for class, n := range l.shares() {
		l.trim(class, n)
		for _, m := range l.kept[class] {
			items = append(items, m.item)
		}
	}
	return items
}

// shares returns how many items each class may keep. It deals the limit out one by one, in turn, to
// the classes that have more.
func (l *longest[T]) shares() (shares [classes]int) {
	for left, before := l.limit, 0; left != before; {
		before = left
		for class := range shares {
			if left > 0 && shares[class] < len(l.kept[class]) {
				shares[class]++
				left--
			}
		}
	}
	return shares
}
