// Package engine computes and updates the persistent homology of graph
// filtrations in memory, after Dey, Hou and Parsa, "Revisiting Graph
// Persistence for Updates and Efficiency" (arXiv 2302.12796), here "the paper".
//
// A barcode is a matching of events, which a [State] holds. When two neighbouring
// events switch places they either keep their partners or exchange them. An [Engine]
// works out which, and a [Journal] records it, so that playing a history back takes no
// graph algorithm at all.
//
// Most programs want package store, which keeps all this in a file.
//
// # Glossary
//
//   - A cell is one lifetime of a vertex or an edge. An event is its addition or its
//     deletion, and those two are twins. Events keep their numbers; their positions change.
//   - Partners are the events at the two ends of a bar. A vine is a bar followed through
//     a history.
//   - The up-down filtration has all additions before all deletions, and the same partners
//     as the zigzag. Its sides are the additions, and the deletions read backwards. Each is a
//     standard filtration, in which an edge enters at its event. A place is a position
//     counted in the direction of a side.
//   - On a side, an edge is negative if it joins two components, and kills the oldest vertex
//     of the younger, its victim. It is positive if it closes a cycle. That is its role.
//   - A cycle represents a bar of two edges if the bar's own events are the last addition
//     and the first deletion among its edges.
//   - A subgraph, in a switch, is the graph of the edges added before one position and deleted
//     after another.
//   - A slide is a sequence of switches that moves one event one way.
//   - A sweep moves values from frame to frame, and switches events as they cross. A carrier
//     is a cell that has a value of its own. The lower star of a vertex is that vertex with the
//     edges that take its value.
//   - A series follows the vines of a sweep without making its switches. A [Still] is one of its
//     frames, a [Numbering] gives that frame's bars their vines, and a [Transition] takes them to
//     the next frame.
//   - A barcode is filled if its graph's triangles are, or its grid's squares and cubes. Its bars above
//     dimension 0 are then holes. In a volume, those of dimension 1 are tunnels, and of dimension 2 voids.
//
// # Where the paper is
//
//	Algorithm 1, a switch in a standard filtration (in full, Algorithm 2)
//	    the choice of case               switcher.decide                   paper.go
//	    A, two vertices                  mergeForests.switchVertices       merge.go
//	    B.1, negative then positive      mergeForests.switchWithPositive   merge.go
//	    B.2, two negative edges          mergeForests.switchNegatives      merge.go
//	    the merge forest                 internal/mergetree, internal/linkcut
//	Section 4, a zigzag's barcode from scratch
//	    the up-down filtration           internal/updown
//	    vertices with edges              pairVerticesWithEdges             compute.go
//	    Algorithm 3, edges with edges    pairEdges                         compute.go
//	    back to the zigzag's bars        Barcode.Intervals, Barcode.bar    barcode.go
//	Section 5, a switch in a zigzag
//	    inward and outward               switcher.transpose (no change)    paper.go
//	    forward and backward             switcher.decide, on either side   paper.go
//	Algorithm 4, the bars of two edges in a switch
//	    A and B, the second negative     (no change)
//	    C, negative then positive        as B.1 above
//	    D, two positive edges            switcher.switchPositives          paper.go
//	    its √m spanning forests          State.Checkpoints                 checkpoint.go
//	    their link-cut trees, its query  internal/checkpoint
//
// Start with paper.go. [MethodPaper] uses nothing but the above.
//
// By default, most questions are first tried by a walk: a climb or a search that is short on most inputs.
// Once walks have cost as much as building a structure with a sure bound would, that structure is asked.
// For case D, edgepair.go and connectivity.go make those choices.
//
// Slides (slide.go) and sweeps (sweep.go, cross.go) are not in the paper; they make many of its
// switches at once. The comment on switcher says what must hold after any of them. Series are not
// in the paper either: the files series*.go hold their types, and internal/series follows them.
// Nor is filling, which starts in fill.go.
package engine
