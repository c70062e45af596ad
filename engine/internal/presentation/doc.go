// Package presentation finds the holes of a complex that is given by generators and relations, and
// follows them while values move. It knows nothing of the complex itself.
//
// A generator is an edge that may create a hole, and a relation is the boundary of a face that may
// destroy one, written in generators. [Classes] does that writing, and is all that one barcode takes.
// A [Tracker] keeps the matrix of the relations reduced while the values move in straight lines. Holes that
// no relation destroys move with the minimum spanning forest instead: see [Move].
package presentation
