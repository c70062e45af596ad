// Package grid works on an array, such as an image or a volume, without making a graph of it.
//
// The pixels enter by their values, and then by their numbers. Each touches its nearest neighbours, and
// every square and cube among them is filled. Or, if corners count, each is a closed square or cube.
//
// What a pixel does depends only on which of the 8 or 26 around it are earlier. Most pixels just extend
// one group of those. So only the others are sorted, and only they take part in the elder rule.
//
// A hole of an image, or a void of a volume, is a component of what is not there yet. So those are the
// components of the opposite order, with the other neighbourhood and with an oldest pixel for the outside.
// Their ends are exchanged. Tunnels, which are dimension 1 of a volume, take a reduction of their own.
// See Garin, Heiss, Maggs, Bleile and Robins, "Duality in Persistent Homology of Images".
//
// The slice of a grid is a zigzag on some of its pixels and edges. Its holes or voids are the components of
// a zigzag too, its [Complement].
package grid
