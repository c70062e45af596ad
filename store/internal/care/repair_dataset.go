package care

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A datasetRepair saves one dataset from the records found of it.
type datasetRepair struct {
	target *layout.Dataset // in the new store
	*foundRecords
	headerIsSure, tagsAreSure bool
	format                    int // of the damaged file, or 0 if that is lost

	old    snapshot.Header // as found, or zero
	header snapshot.Header // of what is saved
	saved  []snapshot.Record
	// bases holds the filtrations among the saved records.
	bases map[int64]*engine.Base
	// reached is the filtration at which the last range of versions ended. A later snapshot may
	// need it, if its own record is lost.
	reached keyedBase
	report  RepairedDataset
	// unlabelled holds the ranges of frames whose labels are lost.
	unlabelled [][2]int64
}

type keyedBase struct {
	key  int64
	base *engine.Base
}

func (v *datasetRepair) note(text string) { v.report.Notes = append(v.report.Notes, text) }

// noteLostLabels joins frames to those before them, so that they share a note.
func (v *datasetRepair) noteLostLabels(first, last int64) {
	if n := len(v.unlabelled) - 1; n >= 0 && first <= v.unlabelled[n][1]+1 {
		v.unlabelled[n][1] = last
	} else {
		v.unlabelled = append(v.unlabelled, [2]int64{first, last})
	}
}

// save stores what can be saved in the new store, and fills in the report.
func (v *datasetRepair) save(ctx context.Context) (err error) {
	defer failure.Recover("the repair of "+strconv.Quote(v.target.Name), &err)
	var first snapshot.Run
	hasHeader := v.meta(layout.Header, 0, &v.old)
	if !hasHeader {
		v.old = snapshot.Header{Forked: !v.meta(layout.Runs, 0, &first) || first.Kind != history.ImportRun}
	}
	v.header = snapshot.Header{Name: v.target.Name, Created: v.old.Created, Head: -1, Forked: v.old.Forked}
	hasTraits := v.findTraits() || hasHeader
	v.bases = map[int64]*engine.Base{}
	if err := v.saveVersions(ctx); err != nil {
		return err
	}
	for _, frames := range v.unlabelled {
		if frames[0] == frames[1] {
			v.note(fmt.Sprintf("the label of frame %d, if it had one, is lost", frames[0]))
		} else {
			v.note(fmt.Sprintf("the labels of frames %d to %d, if they had any, are lost", frames[0], frames[1]))
		}
	}
	v.report.Name, v.report.Head, v.report.Lost = v.target.Name, v.header.Head, v.history().Lost()
	if last := max(v.old.Head, v.lastVersionSeen()); last > v.header.Head {
		v.report.Lost = append(v.report.Lost, snapshot.Span{First: v.header.Head + 1, Last: last})
	}
	if !v.headerIsSure {
		v.note(fmt.Sprintf("the record of its head cannot be vouched for: if it had versions after %d, they left no intact trace",
			max(v.old.Head, v.lastVersionSeen(), v.header.Head)))
	}
	if v.header.Head < 0 {
		v.note("no version could be saved, so it is not in the new store")
		return nil
	}
	mayHaveHadTraits := v.format == 0 || v.format >= snapshot.KindTraits.Format()
	if !hasTraits && mayHaveHadTraits && !v.header.Series { // The record of a series tells too.
		v.note("nothing is left to say whether it was filled, so it is saved unfilled; if it was, fill it when you read it")
	}
	v.saved = append(v.saved, history.TraitsRecords(&v.header)...)
	v.saveTags()
	v.saveOrigins()
	v.saveRuns()
	l := layout.Loader{Dataset: v.target}
	for _, r := range append(v.saved, snapshot.Encode(&v.header, 0)) {
		r.Stamp = v.stamp
		if err := l.Add(ctx, r); err != nil {
			return err
		}
	}
	return l.Publish(ctx)
}

// findTraits gives the new header the traits of their own record, and reports whether it was found.
// If not, it takes those of the old header.
func (v *datasetRepair) findTraits() bool {
	found := v.meta(layout.Traits, 0, &v.header.Traits)
	if !found {
		v.header.Traits = v.old.Traits
	}
	return found
}

// history describes what has been saved so far.
func (v *datasetRepair) history() history.History {
	return history.History{Dataset: v.target, Header: v.header}
}

// limit returns the last version worth looking for. Beyond a head that is sure lie only
// the remains of commits that failed.
func (v *datasetRepair) limit() int64 {
	if v.headerIsSure {
		return v.old.Head
	}
	return layout.MaxKey
}

// lastVersionSeen returns the last version that any record found speaks of.
func (v *datasetRepair) lastVersionSeen() int64 {
	if v.isSeries() {
		return v.lastFrameSeen()
	}
	var last int64
	var j engine.Journal
	for key, r := range v.latest[layout.Journal] {
		if snapshot.DecodeJournal(r, 2*engine.MaxEvents, &j) == nil {
			key += j.Steps - 1
		}
		last = max(last, key+1)
	}
	return min(last, v.limit())
}

// saveVersions saves every range of versions that can be replayed from a snapshot.
func (v *datasetRepair) saveVersions(ctx context.Context) error {
	if v.isSeries() {
		return v.saveSeries(ctx)
	}
	for _, key := range slices.Compact(append([]int64{0}, v.keys(layout.Snapshots)...)) {
		if key <= v.header.Head || key > v.limit() {
			continue
		}
		s := v.startRange(key)
		if s == nil {
			continue
		}
		if err := s.replay(ctx); err != nil {
			return err
		}
		v.reached = keyedBase{s.Base, s.State.Base}
		if !s.trim() {
			continue
		}
		if key > 0 {
			v.header.Lost = append(v.header.Lost, snapshot.Span{First: v.header.Head + 1, Last: key - 1})
		}
		v.saved = append(v.saved, s.saved...)
		maps.Copy(v.bases, s.bases)
		v.header.Head, v.header.Frames, v.header.Origin = s.Version, s.Frame.Number+1, s.Base
		history.Summarise(&v.header, s.State)
	}
	return nil
}

func (v *datasetRepair) saveTags() {
	var tags snapshot.Tags
	if !v.meta(layout.Tags, 0, &tags) {
		tags = snapshot.Tags{}
		v.note("its tags are lost")
	} else if !v.tagsAreSure {
		v.note("its tags are those of the latest intact copy")
	}
	saved := v.history()
	tags.Tags = slices.DeleteFunc(tags.Tags, func(tag snapshot.Tag) bool {
		// A moment between frames needs the version after it too.
		lost := saved.CheckVersion(tag.Version) != nil || tag.Moment > 0 && saved.CheckVersion(tag.Version+1) != nil
		if lost {
			v.note(fmt.Sprintf("the tag %q is gone with version %d", tag.Name, tag.Version))
		}
		return lost
	})
	v.saved = append(v.saved, snapshot.Encode(&tags, 0))
}

func (v *datasetRepair) saveOrigins() {
	kept := map[int64]bool{}
	for _, key := range v.keys(layout.Origins) {
		var origin snapshot.Origin
		if key <= v.header.Head && v.meta(layout.Origins, key, &origin) && (origin.Shared == 0 || kept[origin.Parent]) {
			kept[key] = true
			v.saved = append(v.saved, v.latest[layout.Origins][key])
		}
	}
	if !kept[v.header.Origin] {
		v.saved = append(v.saved, snapshot.Encode(&snapshot.Origin{}, v.header.Origin))
		v.note("the options with which its input was read are lost; give them again with the next update")
	}
}

func (v *datasetRepair) saveRuns() {
	var runs []snapshot.Run
	leadsToHead := false
	for _, key := range v.keys(layout.Runs) {
		var run snapshot.Run
		if v.meta(layout.Runs, key, &run) && run.From <= v.header.Head && (!v.headerIsSure || key < v.old.Runs) {
			leadsToHead, run.To = run.To == v.header.Head, min(run.To, v.header.Head)
			runs = append(runs, run)
		}
	}
	if int64(len(runs)) < v.old.Runs {
		v.note(fmt.Sprintf("its log keeps %d of its %d runs", len(runs), v.old.Runs))
	}
	if !leadsToHead {
		// No input opens like this, so every attempt to resume is refused.
		runs = append(runs, snapshot.Run{Kind: history.RepairRun, Started: v.stamp / 1e9, From: v.header.Head, To: v.header.Head, Opening: []uint64{0}})
		v.note("its last run cannot be resumed")
	}
	for i := range runs {
		v.saved = append(v.saved, snapshot.Encode(&runs[i], int64(i)))
	}
	v.header.Runs = int64(len(runs))
}
