package pick

import (
	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/store"
)

// By is --by-frame and --by-label. They say that a command's arguments, or the ends of its range, name
// frames and not versions.
type By struct{ frame, label bool }

// AddTo adds the flags. The subject is what they apply to, such as "A and B".
func (b *By) AddTo(cmd *cobra.Command, subject string) {
	cmd.Flags().BoolVar(&b.frame, "by-frame", false, subject+" are frames: numbers, fractions or labels")
	cmd.Flags().BoolVar(&b.label, "by-label", false, subject+" are labels of frames, also if they are numbers")
	cmd.MarkFlagsMutuallyExclusive("by-frame", "by-label")
}

// Given reports whether either flag is on the command line.
func (b *By) Given() bool { return b.frame || b.label }

// Parse returns what an argument picks.
func (b *By) Parse(text string) store.When {
	switch {
	case b.frame:
		return store.ParseFrame(text)
	case b.label:
		return store.AtLabel(text)
	}
	return store.ParseVersion(text)
}
