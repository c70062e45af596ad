package snapshot

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"iter"
	"math"
)

// ErrDamaged is matched by every error that a bad record causes.
var ErrDamaged = errors.New("damaged")

// A Kind says what a record holds.
type Kind uint8

// The kinds of record. Their numbers are stored.
const (
	KindCatalog Kind = iota + 1
	KindHeader
	KindFiltration
	KindSnapshot
	KindForests
	KindJournal
	KindUpdate
	KindFrames
	KindTags
	KindRun
	KindOrigin
	KindAppend
	KindFrontier
)

// The kinds of record of a series. A stills record, as the format calls it, holds the values of
// consecutive frames.
const (
	KindSeries Kind = iota + 15
	KindStills
	KindTransitions
	KindNumbering
)

// KindTraits is the kind of the record that format 3 adds.
const KindTraits Kind = 19

// kinds names each kind, and gives the first format that has it.
var kinds = [math.MaxUint8 + 1]struct {
	name   string
	format int
}{
	KindCatalog:    {"catalog", 1},
	KindHeader:     {"header", 1},
	KindFiltration: {"filtration", 1},
	KindSnapshot:   {"snapshot", 1},
	KindForests:    {"forests", 1},
	KindJournal:    {"journal", 1},
	KindUpdate:     {"update", 1},
	KindFrames:     {"frames", 1},
	KindTags:       {"tags", 1},
	KindRun:        {"run", 1},
	KindOrigin:     {"origin", 1},
	KindAppend:     {"append", 2},
	KindFrontier:   {"frontier", 2},

	KindSeries:      {"series", 2},
	KindStills:      {"stills", 2},
	KindTransitions: {"transitions", 2},
	KindNumbering:   {"numbering", 2},

	KindTraits: {"traits", 3},
}

func (k Kind) String() string { return cmp.Or(kinds[k].name, "unknown") }

// Format returns the lowest format of store or archive that holds records of this
// kind, or 0 for an unknown kind.
func (k Kind) Format() int { return kinds[k].format }

// A Record is a payload that says where it belongs, so that one found in the
// wrong place is noticed, and one found in a damaged file can be put back.
type Record struct {
	Kind    Kind
	Dataset uint64
	Key     int64
	// Stamp orders the writes of one key: it grows with each commit.
	Stamp   int64
	Payload []byte
}

// A sealed record is a msgpack array of fixed-width fields around its payload:
// "vine", kind, dataset, key, stamp, payload, CRC-32C of all before the CRC.
const (
	magic         = "\x97\xa4vine\xcc"
	headLength    = len(magic) + 1 + 3*9 + 5
	trailerLength = 5

	// MaxLength is the length of the longest sealed record.
	MaxLength = math.MaxInt32 - 1
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Length returns the length of the sealed record.
func (r Record) Length() int { return headLength + len(r.Payload) + trailerLength }

// Seal returns the record as it is stored.
func (r Record) Seal() []byte {
	b := append(append(make([]byte, 0, r.Length()), magic...), byte(r.Kind))
	for _, field := range [3]uint64{r.Dataset, uint64(r.Key), uint64(r.Stamp)} {
		b = binary.BigEndian.AppendUint64(append(b, 0xcf), field)
	}
	b = binary.BigEndian.AppendUint32(append(b, 0xc6), uint32(len(r.Payload)))
	b = append(append(b, r.Payload...), 0xce)
	return binary.BigEndian.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

// Unseal checks a stored record. The payload shares b's memory.
func Unseal(b []byte) (Record, error) {
	if sealedLength(b) != len(b) {
		return Record{}, fmt.Errorf("%w: a record has the wrong shape or length", ErrDamaged)
	}
	if end := len(b) - 4; crc32.Checksum(b[:end], castagnoli) != binary.BigEndian.Uint32(b[end:]) {
		return Record{}, fmt.Errorf("%w: a record fails its checksum", ErrDamaged)
	}
	field := func(i int) uint64 { return binary.BigEndian.Uint64(b[len(magic)+2+9*i:]) }
	r := Record{Kind(b[len(magic)]), field(0), int64(field(1)), int64(field(2)), b[headLength : len(b)-trailerLength]}
	if r.Kind.Format() == 0 || r.Key < 0 {
		return Record{}, fmt.Errorf("%w: a record has an unknown kind or key", ErrDamaged)
	}
	return r, nil
}

// sealedLength returns the length that the record at the start of b claims, or -1.
func sealedLength(b []byte) int {
	if len(b) < headLength+trailerLength || !bytes.HasPrefix(b, []byte(magic)) {
		return -1
	}
	return headLength + int(binary.BigEndian.Uint32(b[headLength-4:])) + trailerLength
}

// Carve yields every intact record in b, whatever lies around them.
func Carve(b []byte) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for rest := b; ; {
			i := bytes.Index(rest, []byte(magic))
			if i < 0 {
				return
			}
			rest = rest[i:]
			skip := 1
			if n := sealedLength(rest); n > 0 && n <= len(rest) {
				if r, err := Unseal(rest[:n]); err == nil {
					skip = n
					if !yield(r) {
						return
					}
				}
			}
			rest = rest[skip:]
		}
	}
}
