// Package engine computes and updates the persistent homology of graph
// filtrations in memory, after Dey, Hou and Parsa, "Revisiting Graph
// Persistence for Updates and Efficiency" (arXiv 2302.12796).
//
// A cell is one lifetime of a vertex or edge, and an event is its addition or
// deletion. A barcode is a matching of events, which a [State] holds. When two
// neighbouring events switch places they either keep their partners or exchange
// them. An [Engine] works out which, and a [Journal] records it, so that playing
// a history back takes no graph algorithm at all.
//
// Most programs want package store, which keeps all this in a file.
package engine
