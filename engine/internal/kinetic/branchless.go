package kinetic

import "github.com/vinestore/vinestore/engine/internal/ints"

// The passes over a core avoid branches, since the processor cannot guess which way they go. They use the
// two functions here, and they filter a list by writing every item and counting only those that are kept:
//
//	list[count] = item
//	count += int(ints.Bit(isKept))
//
// A list that is not filtered in place needs room for one item more than it keeps.

// choose returns a if the condition holds, and else b.
func choose(condition bool, a, b int32) int32 { return b ^ (a^b)&-int32(ints.Bit(condition)) }

// swapIf returns a and b, the other way round if the condition holds.
func swapIf(condition bool, a, b int32) (int32, int32) {
	first := choose(condition, b, a)
	return first, a ^ b ^ first
}
