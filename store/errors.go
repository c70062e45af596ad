package store

import (
	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// Errors match these with errors.Is.
var (
	// ErrInvalid is bad input: a filtration, a frame, a name, or a request that
	// does not suit the dataset.
	ErrInvalid = engine.ErrInvalid
	// ErrTooLarge is work that cannot fit in memory. Such an error also matches ErrInvalid.
	ErrTooLarge = engine.ErrTooLarge
	// ErrIllegalSwitch is matched by every *SwitchError.
	ErrIllegalSwitch = engine.ErrIllegalSwitch
	// ErrExists means that a dataset, tag or file of that name is there already.
	ErrExists = failure.ErrExists
	// ErrNotFound means that there is no such store, dataset, version, frame or tag.
	ErrNotFound = failure.ErrNotFound
	// ErrBusy means that another process kept the file locked for ten seconds, or that for so
	// long its name has led to a file that was replaced.
	ErrBusy = boltfile.ErrBusy
	// ErrConflict means that another writer changed the dataset first.
	ErrConflict = failure.ErrConflict
	// ErrUnfinished means that the input is that of an unfinished run, and that
	// applying it anew would apply part of it twice.
	ErrUnfinished = failure.ErrUnfinished
	// ErrOtherInput means that the input is not that of the run to be resumed.
	ErrOtherInput = failure.ErrOtherInput
	// ErrDamaged means that a store or an archive is damaged, or is not one.
	ErrDamaged = snapshot.ErrDamaged
	// ErrNewerFormat means that a later release wrote the store or archive.
	ErrNewerFormat = failure.ErrNewerFormat
	// ErrInternal means a panic, in vinestore or in a function that the caller passed to
	// it, for which nothing stored is to blame. What was committed is still there.
	ErrInternal = failure.ErrInternal
)
