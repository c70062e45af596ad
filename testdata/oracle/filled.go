package oracle

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// flagTriangles lists the triangles of a graph, each as its three edges.
func flagTriangles(edges [][2]int32) (triangles [][3]int) {
	index := map[[2]int32]int{}
	for i, e := range edges {
		index[[2]int32{min(e[0], e[1]), max(e[0], e[1])}] = i
	}
	for i, e := range edges {
		for j, f := range edges {
			if min(e[0], e[1]) != min(f[0], f[1]) {
				continue
			}
			if k, ok := index[[2]int32{max(e[0], e[1]), max(f[0], f[1])}]; ok {
				triangles = append(triangles, [3]int{i, j, k})
			}
		}
	}
	return triangles
}

// FilledSublevel is Sublevel with every triangle filled at the value of its highest side.
func FilledSublevel(vertices []float64, edges [][2]int32, edgeValues []float64) []Point {
	columns, position := ascending(edges, Values{vertices, edgeValues})
	position = position[len(vertices):]
	var triangles []column
	for _, t := range flagTriangles(edges) {
		value := max(edgeValues[t[0]], edgeValues[t[1]], edgeValues[t[2]])
		triangles = append(triangles, column{2, value, []int{position[t[0]], position[t[1]], position[t[2]]}})
	}
	slices.SortStableFunc(triangles, func(a, b column) int { return cmp.Compare(a.value, b.value) })
	return slices.DeleteFunc(reduce(append(columns, triangles...)), func(p Point) bool { return p.Dim == 2 })
}

// A Vine is the way of a hole from one frame to the next.
type Vine struct {
	From, To Point
	// Vanishes says that its birth equals its death at some time, and Meets that at some time another
	// hole has its birth and its death. Then vineyards may differ on where it goes.
	Vanishes, Meets bool
}

// FilledVineyard moves values in straight lines, and returns the vines of the holes that have a length at
// the start. The values are those of the edges, or else of the vertices, and no three may meet at once.
//
// It lists every triangle and makes every transposition, as in Cohen-Steiner, Edelsbrunner and Morozov,
// "Vines and Vineyards by Updating Persistence in Linear Time".
func FilledVineyard(vertices int, edges [][2]int32, onEdges bool, from, to []float64) []Vine {
	times := []float64{0, 1}
	for i := range from {
		for j := range i {
			if before, after := from[i]-from[j], to[j]-to[i]; before*after > 0 {
				times = append(times, before/(before+after))
			}
		}
	}
	slices.Sort(times)
	k := newFlagComplex(vertices, edges)
	valuesAt := func(t float64) []float64 {
		values := make([]float64, len(k.faces))
		for s, faces := range k.faces {
			values[s] = math.Inf(-1)
			if carrier := s - vertices; onEdges && len(faces) == 2 {
				values[s] = (1-t)*from[carrier] + t*to[carrier]
			} else if !onEdges && len(faces) == 0 {
				values[s] = (1-t)*from[s] + t*to[s]
			}
			for _, face := range faces {
				values[s] = max(values[s], values[face])
			}
		}
		return values
	}
	k.sort(valuesAt(0))
	k.startVines()
	vines := make([]Vine, len(k.faces))
	for i, t := range times {
		if i > 0 {
			k.sort(valuesAt((times[i-1] + t) / 2))
		}
		holes := k.holes(valuesAt(t))
		for vine := range vines {
			p, isHole := holes[vine]
			vines[vine].To, vines[vine].Vanishes = p, vines[vine].Vanishes || !isHole
			if i == 0 {
				vines[vine].From = p
			}
		}
		for a, p := range holes {
			for b, q := range holes {
				if a != b && flagClose(p.Birth, q.Birth) && flagClose(p.Death, q.Death) {
					vines[a].Meets = true
				}
			}
		}
	}
	return slices.DeleteFunc(vines, func(v Vine) bool { return v.From == Point{} })
}

func flagClose(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-11 }

// A flagComplex holds its vertices, edges and triangles in an order, with a reduced boundary matrix.
type flagComplex struct {
	faces           [][]int
	order, position []int
	// By simplex: its column of the matrices R and V, where R = DV; the last member of the former, or
	// -1; and the simplex of which it is that member, or -1.
	r, v       []vector
	low, owner []int
	vine       []int
}

func newFlagComplex(vertices int, edges [][2]int32) *flagComplex {
	k := &flagComplex{faces: make([][]int, vertices)}
	for _, e := range edges {
		k.faces = append(k.faces, []int{int(e[0]), int(e[1])})
	}
	for _, t := range flagTriangles(edges) {
		k.faces = append(k.faces, []int{vertices + t[0], vertices + t[1], vertices + t[2]})
	}
	n := len(k.faces)
	k.low, k.owner, k.vine = slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n), make([]int, n)
	for s, faces := range k.faces {
		k.order, k.position = append(k.order, s), append(k.position, s)
		k.r, k.v = append(k.r, newVector(n)), append(k.v, unit(n, s))
		for _, face := range faces {
			k.r[s].flip(face)
		}
	}
	for s := range k.faces {
		k.reduce(s)
	}
	return k
}

// reduce finds the low of a column afresh, and adds earlier columns to later ones until no two lows are equal.
func (k *flagComplex) reduce(s int) {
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

func (k *flagComplex) partner(s int) int { return max(k.low[s], k.owner[s]) }

// sort orders the simplices by their values, and then by their numbers, by transpositions.
func (k *flagComplex) sort(values []float64) {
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
func (k *flagComplex) transpose(i int) {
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
func (k *flagComplex) startVines() {
	for s := range k.vine {
		k.vine[s] = s
		if k.low[s] >= 0 {
			k.vine[s] = k.low[s]
		}
	}
}

// holes returns the bars of dimension 1 that have a length, by vine.
func (k *flagComplex) holes(values []float64) map[int]Point {
	holes := map[int]Point{}
	for s, faces := range k.faces {
		if len(faces) != 2 || k.low[s] >= 0 {
			continue
		}
		p := Point{1, values[s], math.Inf(1)}
		if k.owner[s] >= 0 {
			p.Death = values[k.owner[s]]
		}
		if !flagClose(p.Birth, p.Death) {
			holes[k.vine[s]] = p
		}
	}
	return holes
}
