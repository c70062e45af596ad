// Package pick owns the flags with which commands choose what to read: a version or a range of
// versions, some of the bars, values of the filtration, and a metric.
package pick

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/storeflag"
	"github.com/vinestore/vinestore/store"
)

// Version is --at, --frame and --label, which pick a point in a dataset's history.
type Version struct {
	at, frame, label string
	db               *storeflag.Flag
}

// AddTo adds the flags.
func (v *Version) AddTo(cmd *cobra.Command, db *storeflag.Flag) {
	v.db = db
	flagtype.NonEmpty(cmd, &v.at, "at", "the `VERSION`: a number, a tag or head (default head)")
	flagtype.NonEmpty(cmd, &v.frame, "frame", "the `FRAME`: a number from 0, a fraction inside a sweep, or a label")
	flagtype.NonEmpty(cmd, &v.label, "label", "the frame with this `LABEL`, also one that is a number")
	cmd.MarkFlagsMutuallyExclusive("at", "frame", "label")
	flagtype.Complete(cmd, "at", db.Versions)
	flagtype.CompleteWords(cmd, "frame")
	flagtype.CompleteWords(cmd, "label")
}

// Given reports whether any of the flags is on the command line.
func (v *Version) Given() bool { return v.at != "" || v.frame != "" || v.label != "" }

// When returns what the flags pick, which is the head without them.
func (v *Version) When() store.When {
	switch {
	case v.label != "":
		return store.AtLabel(v.label)
	case v.frame != "":
		return store.ParseFrame(v.frame)
	}
	return store.ParseVersion(v.at)
}

// Read returns the version of a dataset that the flags pick.
func (v *Version) Read(ctx context.Context, d *store.Dataset) (*store.Version, error) {
	version, err := d.Read(ctx, v.When())
	return version, v.Explain(ctx, err, d)
}

// Explain adds a hint to the error for a version that is not there. A number such as the year in
// --frame 2020 may have been meant as a label.
func (v *Version) Explain(ctx context.Context, err error, d *store.Dataset) error {
	if v.frame != "" && errors.Is(err, store.ErrNotFound) {
		if _, labelErr := d.Read(ctx, store.AtLabel(v.frame)); labelErr == nil {
			return exit.Hint(err, "a frame has that label; to pick it, put --label in place of --frame")
		}
	}
	return v.db.PointToLog(err, d)
}
