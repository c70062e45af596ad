// Package cliquezigzag computes the holes of a zigzag of graphs: the barcode in dimension 1, over GF(2),
// of their clique complexes, in which a triangle lives while its three edges do.
//
// # Method
//
// One sweep over the events keeps a basis of the cycles of the graph. It knows when each edge will be
// deleted, and so when each triangle will. A vector of the basis stands for a triangle or for a hole,
// and its key orders it:
//
//  1. triangles that are alive, from the one that lasts longest down;
//  2. triangles that have been deleted and left a hole, from the latest deletion back;
//  3. holes that the addition of an edge opened, from the oldest on.
//
// The first group spans the boundaries. The others follow in the order of the right filtration
// (Carlsson and de Silva, "Zigzag persistence"), which says which bar ends: the last among some holes
// whose sum is filled, and the first among those that lose an edge. When a triangle is deleted it
// passes from the first group to the second, and the order stays as it is.
//
// The basis is in echelon form. A cycle's pivot is the first of its edges to be deleted, and no
// two cycles share one. So a deletion touches one cycle at most, and takes constant time. A new triangle
// is reduced from pivot to pivot; at each, the higher key stays and the lower goes on. The key that
// is left when the sum becomes zero has turned out to depend on higher ones, and if it is a
// hole's, that hole dies. The first group thus prefers triangles that last, as a spanning forest can
// prefer edges that do, and a deleted triangle never has a replacement.
//
// Nothing in this needs a cell to have three edges. On a grid, squares take the place of triangles (squares.go).
//
// # What is left out
//
//   - A triangle is needless if it is a sum of others that last as long. Most are, by a tetrahedron or
//     because no hole opens in their lifetime (triangles.go). Triangles are listed for one edge at a time.
//   - The cycle of an edge without triangles is found only when a reduction meets it (search.go). Its
//     pivot is the edge that it evicts from the spanning forest of the longest-lasting edges.
//   - Keeping the basis ready for deletions that are far off can cost much more than the holes do. Then
//     the zigzag is cut into sections (section.go). Each builds its basis afresh, takes over the open holes
//     (handover.go), and is free to order the edges that outlast it.
//
// # Cost
//
// Apart from reductions, an addition takes O(log n) time for n vertices, expected, and time for the lesser
// degree of its ends and for the edges among their common neighbours. Reductions are short on contacts and
// moving points. At worst one adds up every cycle of the basis. They come near that in a large random graph
// whose holes are just being filled, where the basis is a dense matrix.
//
// Memory is 35 to 80 bytes an event, and the cycles of the present basis. It does not grow with the number
// of triangles.
package cliquezigzag
