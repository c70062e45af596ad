package table

import (
	"bytes"
	"io"
	"strconv"
)

// Follow makes r, which has just been opened on the same file as leader, split and understand its rows as
// leader does. The next row of r is the current row of leader.
func (r *Reader) Follow(leader *Reader) error {
	own := r.lines
	*r = *leader.scout()
	r.lines = own
	return r.SkipTo(leader.Line)
}

// NextNumbered is Next, and also appends the lines that it reads to text, each after its number. Those are the
// lines of the row, and the comments above it.
func (r *Reader) NextNumbered(text []byte) ([]byte, error) {
	r.lines.copied = &text
	err := r.Next()
	r.lines.copied = nil
	return text, err
}

// ReadNumbered takes all further rows from what NextNumbered gave, in any order. Each keeps its line.
func (r *Reader) ReadNumbered(text io.Reader) {
	r.lines = &lines{source: text, name: r.name, numbered: true}
}

func (l *lines) copyWithNumber(line []byte) {
	text := append(strconv.AppendInt(*l.copied, int64(l.number), 10), ':')
	*l.copied = append(append(text, line...), '\n')
}

// takeNumber undoes copyWithNumber.
func (l *lines) takeNumber(line []byte) []byte {
	number, line, _ := bytes.Cut(line, []byte{':'})
	l.number, _, _ = digits(number, len(number))
	return line
}
