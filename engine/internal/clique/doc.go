// Package clique finds the holes of a graph whose triangles are filled, and follows their vines while
// its values move. A triangle enters with its highest side, and coefficients are in GF(2).
//
// It lists no triangles. The triangles of an edge uv are given by the common neighbours of u and v
// before that edge, its apexes.
//
//   - An edge without an apex is a generator: it joins two components, or creates a hole.
//   - Any other is cancelled by the triangle to one apex w, and from then on stands for uw + wv.
//   - Earlier edges split the apexes into components. Each further component gives one relation, and
//     all other triangles follow from these.
//
// That is the reduced Rips complex of Koyama, Mémoli, Robins and Turner. Package presentation takes the
// generators and relations from there.
//
// While values move, one edge stays below another if it is below at both ends of a stretch of time. So
// the same scan gives a presentation that holds throughout the stretch: an edge is cancelled only by an
// apex that is sure to stay, and any apex that is there for a while may add a relation. If those are too
// many, the stretch is cut in two.
package clique
