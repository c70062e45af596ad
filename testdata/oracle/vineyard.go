package oracle

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A complexOf cells lists each after its faces. A cell has the highest value of its carriers, or else the lowest.
type complexOf struct {
	cells    []complexCell
	isLowest bool
}

type complexCell struct {
	dim             int
	faces, carriers []int
}

func (c complexOf) values(carriers []float64) []float64 {
	values := make([]float64, len(c.cells))
	for i, cell := range c.cells {
		values[i] = math.Inf(-1)
		for k, carrier := range cell.carriers {
			if x := carriers[carrier]; k == 0 || (x < values[i]) == c.isLowest {
				values[i] = x
			}
		}
	}
	return values
}

// A Vine is the way of a hole from one frame to the next.
type Vine struct {
	From, To Point
	// Vanishes says that its birth equals its death at some time, and Meets that at some time another
	// hole has its birth and its death. Then vineyards may differ on where it goes.
	Vanishes, Meets bool
}

// vineyard returns the vines of one dimension. It makes every transposition, as in Cohen-Steiner,
// Edelsbrunner and Morozov, "Vines and Vineyards by Updating Persistence in Linear Time".
func (c complexOf) vineyard(dim int, from, to []float64) []Vine {
	times := []float64{0, 1}
	for i := range from {
		for j := range i {
			if before, after := from[i]-from[j], to[j]-to[i]; before*after > 0 {
				times = append(times, before/(before+after))
			}
		}
	}
	slices.Sort(times)
	k := newReduction(c.cells)
	valuesAt := func(t float64) []float64 {
		carriers := make([]float64, len(from))
		for i := range carriers {
			carriers[i] = (1-t)*from[i] + t*to[i]
		}
		return c.values(carriers)
	}
	k.sort(valuesAt(0))
	k.startVines()
	vines := make([]Vine, len(k.cells))
	for i, t := range times {
		if i > 0 {
			k.sort(valuesAt((times[i-1] + t) / 2))
		}
		holes := k.holes(dim, valuesAt(t))
		for vine := range vines {
			p, isHole := holes[vine]
			vines[vine].To, vines[vine].Vanishes = p, vines[vine].Vanishes || !isHole
			if i == 0 {
				vines[vine].From = p
			}
		}
		for a, p := range holes {
			for b, q := range holes {
				if a != b && isClose(p.Birth, q.Birth) && isClose(p.Death, q.Death) {
					vines[a].Meets = true
				}
			}
		}
	}
	return slices.DeleteFunc(vines, func(v Vine) bool { return v.From == Point{} })
}

func isClose(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-11 }

// A reduction holds the cells of a complex in an order, with a reduced boundary matrix.
type reduction struct {
	cells           []complexCell
	order, position []int
	// By cell: its column of the matrices R and V, where R = DV; the last member of the former, or
	// -1; and the cell of which it is that member, or -1.
	r, v       []vector
	low, owner []int
	vine       []int
}

func newReduction(cells []complexCell) *reduction {
	k := &reduction{cells: cells}
	n := len(k.cells)
	k.low, k.owner, k.vine = slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n), make([]int, n)
	for s, cell := range k.cells {
		k.order, k.position = append(k.order, s), append(k.position, s)
		k.r, k.v = append(k.r, newVector(n)), append(k.v, unit(n, s))
		for _, face := range cell.faces {
			k.r[s].flip(face)
		}
	}
	for s := range k.cells {
		k.reduce(s)
	}
	return k
}

// reduce finds the low of a column afresh, and adds earlier columns to later ones until no two lows are equal.
func (k *reduction) reduce(s int) {
	for {
		if k.low[s] >= 0 && k.owner[k.low[s]] == s {
			k.owner[k.low[s]] = -1
		}
		k.low[s] = -1
		for i, word := range k.r[s] {
			for ; word != 0; word &= word - 1 {
				if face := 64*i + bits.TrailingZeros64(word); k.low[s] < 0 || k.position[face] > k.position[k.low[s]] {
					k.low[s] = face
				}
			}
		}
		if k.low[s] < 0 {
			return
		}
		other := k.owner[k.low[s]]
		if other < 0 || k.position[s] < k.position[other] {
			k.owner[k.low[s]], s, other = s, other, s
		}
		if s < 0 {
			return
		}
		k.r[s].add(k.r[other])
		k.v[s].add(k.v[other])
	}
}

func (k *reduction) partner(s int) int { return max(k.low[s], k.owner[s]) }

// sort orders the cells by their values, and then by their numbers, by transpositions.
func (k *reduction) sort(values []float64) {
	for i := range k.order {
		for ; i > 0; i-- {
			a, b := k.order[i-1], k.order[i]
			if cmp.Or(cmp.Compare(values[a], values[b]), a-b) < 0 {
				break
			}
			k.transpose(i - 1)
		}
	}
}

// transpose switches two neighbours. If they exchange their partners, each vine stays with its other end.
func (k *reduction) transpose(i int) {
	a, b := k.order[i], k.order[i+1]
	partnerA, partnerB := k.partner(a), k.partner(b)
	k.order[i], k.order[i+1], k.position[a], k.position[b] = b, a, i+1, i
	if k.v[b].has(a) {
		k.r[b].add(k.r[a])
		k.v[b].add(k.v[a])
		k.reduce(b)
	}
	if owner := k.owner[b]; owner >= 0 {
		k.reduce(owner)
	}
	if k.partner(a) != partnerA || k.partner(b) != partnerB {
		k.vine[a], k.vine[b] = k.vine[b], k.vine[a]
	}
}

// startVines gives both ends of each bar the number of its creator.
func (k *reduction) startVines() {
	for s := range k.vine {
		k.vine[s] = s
		if k.low[s] >= 0 {
			k.vine[s] = k.low[s]
		}
	}
}

// holes returns the bars of a dimension that have a length, by vine.
func (k *reduction) holes(dim int, values []float64) map[int]Point {
	holes := map[int]Point{}
	for s, cell := range k.cells {
		if cell.dim != dim || k.low[s] >= 0 {
			continue
		}
		p := Point{dim, values[s], math.Inf(1)}
		if k.owner[s] >= 0 {
			p.Death = values[k.owner[s]]
		}
		if !isClose(p.Birth, p.Death) {
			holes[k.vine[s]] = p
		}
	}
	return holes
}
