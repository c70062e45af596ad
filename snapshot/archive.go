package snapshot

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/klauspost/compress/zstd"
)

// An archive is archiveMagic, the format number, and one zstd stream. The stream
// holds sealed records, each after its length, then a length of zero, and then
// the SHA-256 of all that came before, uncompressed.
const (
	archiveMagic  = "vinestore archive\n"
	archiveWindow = 8 << 20
)

// An ArchiveWriter writes records as an archive.
type ArchiveWriter struct {
	stream *zstd.Encoder
	sum    hash.Hash
}

// NewArchiveWriter starts an archive of records in the given format.
func NewArchiveWriter(w io.Writer, format int) (*ArchiveWriter, error) {
	stream, err := zstd.NewWriter(w, zstd.WithWindowSize(archiveWindow), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	a := &ArchiveWriter{stream, sha256.New()}
	_, err = io.MultiWriter(w, a.sum).Write(binary.BigEndian.AppendUint32([]byte(archiveMagic), uint32(format)))
	return a, err
}

// Write adds a record.
func (a *ArchiveWriter) Write(r Record) error { return a.write(r.Seal()) }

func (a *ArchiveWriter) write(sealed []byte) error {
	w := io.MultiWriter(a.stream, a.sum)
	if _, err := w.Write(binary.BigEndian.AppendUint32(nil, uint32(len(sealed)))); err != nil {
		return err
	}
	_, err := w.Write(sealed)
	return err
}

// Close ends the archive. It does not close the underlying writer.
func (a *ArchiveWriter) Close() error {
	if err := a.write(nil); err != nil {
		return err
	}
	if _, err := a.stream.Write(a.sum.Sum(nil)); err != nil {
		return err
	}
	return a.stream.Close()
}

// An ArchiveReader reads the records of an archive.
type ArchiveReader struct {
	// Format is the format number of the records.
	Format int
	source *source
	stream *zstd.Decoder
	sum    hash.Hash
}

// source remembers a failure to read, which is no fault of the archive.
type source struct {
	io.Reader
	failure error
}

func (s *source) Read(b []byte) (int, error) {
	n, err := s.Reader.Read(b)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = err
	}
	return n, err
}

// NewArchiveReader reads the start of an archive.
func NewArchiveReader(r io.Reader) (*ArchiveReader, error) {
	a := &ArchiveReader{source: &source{Reader: r}, sum: sha256.New()}
	start := make([]byte, len(archiveMagic)+4)
	if _, err := io.ReadFull(a.source, start); err != nil || !bytes.HasPrefix(start, []byte(archiveMagic)) {
		return nil, a.fault("does not begin as a vinestore archive does")
	}
	a.sum.Write(start)
	a.Format = int(binary.BigEndian.Uint32(start[len(archiveMagic):]))
	// With one decoder there is no goroutine, and so nothing to close.
	var err error
	a.stream, err = zstd.NewReader(a.source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(archiveWindow))
	return a, err
}

// Read returns the next record, or io.EOF once the whole archive has proved sound.
func (a *ArchiveReader) Read() (Record, error) {
	stream := io.TeeReader(a.stream, a.sum)
	var length uint32
	if err := binary.Read(stream, binary.BigEndian, &length); err != nil {
		return Record{}, a.unreadable(err)
	}
	if length == 0 {
		return Record{}, a.end()
	}
	// The buffer grows as bytes arrive, so a false length allocates nothing.
	var sealed bytes.Buffer
	if _, err := io.CopyN(&sealed, stream, int64(min(length, MaxLength))); err != nil {
		return Record{}, a.unreadable(err)
	}
	return Unseal(sealed.Bytes())
}

func (a *ArchiveReader) end() error {
	sum, err := io.ReadAll(io.LimitReader(a.stream, sha256.Size+1))
	if err != nil {
		return a.unreadable(err)
	}
	if !bytes.Equal(sum, a.sum.Sum(nil)) {
		return a.fault("fails its checksum")
	}
	return io.EOF
}

func (a *ArchiveReader) unreadable(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return a.fault("is cut short")
	}
	return a.fault("cannot be decompressed: " + err.Error())
}

func (a *ArchiveReader) fault(what string) error {
	if a.source.failure != nil {
		return a.source.failure
	}
	return fmt.Errorf("%w: the archive %s", ErrDamaged, what)
}
