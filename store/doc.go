// Package store keeps the persistent homology of changing graphs, with their
// whole history, in one bbolt file.
//
// A [Store] holds datasets. A [Dataset] starts as a filtration with its barcode,
// at version 0, and grows by switches, by frames of values or by updates. Any
// past [Version] can be read back exactly.
//
// A Store holds no lock or open file between calls, so there is nothing to close,
// and any number of goroutines and processes can use one file at once. Only a
// [Writer] belongs to one goroutine.
package store
