package presentation

import "github.com/vinestore/vinestore/engine/internal/gf2"

// Cells are the generators, or the relations, of a moving presentation. The value of a cell is the
// highest of a few lines, and of two cells with the same line the later is the higher.
type Cells struct {
	first []int32 // by cell: where its lines start
	lines []int32
	// reach holds the highest rank that each cell has at the end, and wordReach that of each 64 cells.
	reach, wordReach []int32
}

// Add appends a cell, which must not start below the last one. Its lines are listed from the highest at
// the start downwards, and end holds the ranks of all lines at the end.
func (c *Cells) Add(lines, end []int32) {
	if len(c.first) == 0 {
		c.first = append(c.first, 0)
	}
	if len(c.reach)%64 == 0 {
		c.wordReach = append(c.wordReach, None)
	}
	reach := int32(None)
	for _, line := range lines {
		if end[line] > reach { // Any other line is never the highest.
			c.lines, reach = append(c.lines, line), end[line]
		}
	}
	c.first, c.reach = append(c.first, int32(len(c.lines))), append(c.reach, reach)
	word := &c.wordReach[len(c.wordReach)-1]
	*word = max(*word, reach)
}

// Len returns the number of cells.
func (c *Cells) Len() int { return len(c.reach) }

// A leader is the highest cell of a set, with the line that gives it its value.
type leader struct{ cell, line int32 }

// noLeader is that of the empty set.
var noLeader = leader{None, None}

// rivals appends the cells of a set, each with its lines, that may lead it at some time. The first
// is the one that leads at the start.
func (c *Cells) rivals(list []leader, set gf2.Vector, end []int32) []leader {
	highest := set.Highest()
	if highest == None {
		return list
	}
	first := leader{highest, c.lines[c.first[highest]]}
	list = append(list, first)
	bar := end[first.line]
	for _, w := range set {
		if c.wordReach[w.Index] < bar {
			continue
		}
		for ; w.Bits != 0; w.Bits &= w.Bits - 1 {
			cell := w.Lowest()
			if c.reach[cell] <= bar {
				continue
			}
			for _, line := range c.lines[c.first[cell]:c.first[cell+1]] {
				if end[line] > bar {
					list = append(list, leader{cell, line})
				}
			}
		}
	}
	return list
}
