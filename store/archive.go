package store

import (
	"context"
	"io"

	"github.com/vinestore/vinestore/snapshot"
)

// Archive writes the named datasets, or all if none is named, with their whole
// history, as one compressed and checksummed stream that any machine can restore.
// Writers may go on meanwhile: each dataset is written as of one commit.
func (s *Store) Archive(ctx context.Context, w io.Writer, names ...string) ([]Info, error) {
	datasets, err := s.lookUp(ctx, names...)
	if err != nil {
		return nil, err
	}
	archive, err := snapshot.NewArchiveWriter(w, s.plan.Format())
	if err != nil {
		return nil, err
	}
	infos := make([]Info, len(datasets))
	for i, d := range datasets {
		if infos[i], err = d.archive(ctx, archive); err != nil {
			return nil, err
		}
	}
	return infos, archive.Close()
}

func (d *Dataset) archive(ctx context.Context, archive *snapshot.ArchiveWriter) (Info, error) {
	h := history{Dataset: d}
	var last snapshot.Run
	var bytes int64
	// A hole in the history would make an archive that cannot be restored.
	if err := (&checker{history: h, report: &CheckReport{}}).versions(ctx); err != nil {
		return Info{}, err
	}
	for r, err := range d.export(ctx) {
		switch {
		case err != nil:
		case r.Kind == snapshot.KindHeader:
			err = snapshot.Decode(r, &h.header)
		case r.Kind == snapshot.KindRun && r.Key == h.header.Runs-1:
			err = snapshot.Decode(r, &last)
		}
		if err == nil {
			err = archive.Write(r)
		}
		if err != nil {
			return Info{}, err
		}
		bytes += int64(r.Length())
	}
	return h.info(last, bytes), nil
}
