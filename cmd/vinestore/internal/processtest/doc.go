// Package processtest tests the built command as real processes: killed at random,
// interrupted, short of disk, and side by side on one store.
package processtest
