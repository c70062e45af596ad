package layout

import (
	"slices"

	"github.com/vinestore/vinestore/snapshot"
)

// A Bucket is the name of one of a dataset's buckets. Its keys only ascend, and only its
// last record is ever rewritten.
type Bucket string

// The buckets of a dataset. Stills holds the values of the frames of a series.
const (
	Header      Bucket = "header"
	Filtrations Bucket = "filtration"
	Snapshots   Bucket = "snapshots"
	Forests     Bucket = "forests"
	Journal     Bucket = "journal"
	Frames      Bucket = "frames"
	Tags        Bucket = "tags"
	Runs        Bucket = "runs"
	Origins     Bucket = "origins"
	Frontiers   Bucket = "frontiers"

	Series      Bucket = "series"
	Stills      Bucket = "stills"
	Transitions Bucket = "transitions"
	Numberings  Bucket = "numberings"

	Traits Bucket = "traits"
)

// homes says where each kind of record is kept. Archives, restores, compactions, checks
// and the scan of a repair carry whatever stands here, in this order.
var homes = []home{
	{snapshot.KindHeader, Header, single},
	{snapshot.KindTags, Tags, single},
	{snapshot.KindRun, Runs, byRun},
	{snapshot.KindOrigin, Origins, atVersion},
	{snapshot.KindFiltration, Filtrations, atVersion},
	{snapshot.KindSnapshot, Snapshots, atVersion},
	{snapshot.KindForests, Forests, atVersion},
	{snapshot.KindFrames, Frames, fromFrame},
	{snapshot.KindJournal, Journal, fromVersion},
	{snapshot.KindUpdate, Journal, fromVersion},
	{snapshot.KindAppend, Journal, fromVersion},
	{snapshot.KindFrontier, Frontiers, atVersion},
	{snapshot.KindSeries, Series, atVersion},
	{snapshot.KindStills, Stills, fromFrame},
	{snapshot.KindTransitions, Transitions, fromVersion},
	{snapshot.KindNumbering, Numberings, atVersion},
	{snapshot.KindTraits, Traits, atVersion},
}

type home struct {
	kind   snapshot.Kind
	bucket Bucket
	keying keying
}

// A keying says what the keys of a bucket count.
type keying uint8

const (
	single      keying = iota // one record, under 0, which commits rewrite
	byRun                     // runs; commits rewrite the last
	fromFrame                 // the first frame that a record holds
	fromVersion               // the version from which a record leads on
	atVersion                 // the version that a record describes
)

// Buckets lists every bucket once, in the order of homes.
var Buckets, bucketOf = indexHomes()

func indexHomes() (all []Bucket, of map[snapshot.Kind]Bucket) {
	of = map[snapshot.Kind]Bucket{}
	for _, h := range homes {
		of[h.kind] = h.bucket
		if !slices.Contains(all, h.bucket) {
			all = append(all, h.bucket)
		}
	}
	return all, of
}

// BucketOf returns the bucket that holds a kind of record, or "" if no dataset has that kind.
func BucketOf(kind snapshot.Kind) Bucket { return bucketOf[kind] }

// home returns the entry of the first kind that the bucket holds.
func (b Bucket) home() home {
	return homes[slices.IndexFunc(homes, func(h home) bool { return h.bucket == b })]
}

// isRequired reports whether every dataset has the bucket. Those of later formats are
// made on first use, and are empty until then.
func (b Bucket) isRequired() bool { return b.home().kind.Format() == 1 }

// DescribesVersions reports whether each record of the bucket describes the version that its key gives.
func (b Bucket) DescribesVersions() bool { return b.home().keying == atVersion }

// immutableUntil returns the key before which all records of the bucket belong to the
// history that a header describes, and will never change.
func (b Bucket) immutableUntil(header *snapshot.Header) int64 {
	switch b.home().keying {
	case single:
		return 0
	case byRun:
		return header.Runs - 1
	case fromFrame:
		return header.Frames
	case fromVersion:
		return header.Head
	default:
		return header.Head + 1
	}
}
