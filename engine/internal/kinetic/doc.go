// Package kinetic follows the vines of a graph whose values move in straight
// lines, without making the switches that cannot touch them.
//
// A vine is kept on the cell that creates its bar, and only two kinds of switch
// move one to another cell:
//
//   - a negative edge and a positive one exchange roles, which is a change of the
//     minimum spanning forest ([Solver.Cycles]);
//   - two vertices exchange their deaths ([Solver.Components]).
//
// Both are followed in the same way. One line is below another throughout an interval
// of time exactly when it is at both ends, so the orders at the two ends show many links
// that cannot matter. Those are contracted or dropped, and what is left is the core.
// A small core is followed crossing by crossing. Otherwise the interval is cut in two, and
// each part goes on with the core alone.
//
// The graph here is made of nodes and links. They are not called vertices and edges
// because an edge that follows the greater of two lines is two links in series,
// with a node between them that is no vertex.
//
// A large graph spends its time waiting for memory. So the recursion works on a [Ranking], in which
// links can stay in the order of the graph, and most passes over a core go through memory in order.
//
// Where values are tied, the vines depend on the times of the cuts, and so on the exact cores and on the
// depth of each. Stored series rely on those vines, so none of that may change. The numbers that nodes and
// links get on the way do not matter, except those of nodes without a birth, which are also their ages.
//
// The orders at both ends are given, and the result is right for them whatever
// rounding does. Values only say when to cut and which crossing comes first. Every
// product is rounded on its own, so all processors give the same result.
package kinetic
