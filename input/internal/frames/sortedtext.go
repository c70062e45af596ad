package frames

import (
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/timesort"
)

// A sortedText takes pieces of text, and is then read in order of their places.
type sortedText struct {
	file        *source.File // whose progress it shows
	sorter      timesort.Sorter
	added, read int    // pieces
	rest        string // of the piece that is being read
}

func (s *sortedText) add(place int, text []byte) error {
	s.added++
	return s.sorter.Add(timesort.Row{Time: float64(place), Place: uint64(s.added), Text: string(text)})
}

func (s *sortedText) Read(p []byte) (n int, err error) {
	s.file.SetProgress(float64(s.read) / float64(s.added))
	for n < len(p) {
		if s.rest == "" {
			row, err := s.sorter.Next()
			if err != nil {
				return n, err
			}
			s.rest, s.read = row.Text, s.read+1
		}
		copied := copy(p[n:], s.rest)
		n, s.rest = n+copied, s.rest[copied:]
	}
	return n, nil
}
