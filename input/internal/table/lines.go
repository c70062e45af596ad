package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/vinestore/vinestore/input/internal/message"
)

const firstBuffer = 256 << 10

// ErrPending says that the next row has not arrived yet.
var ErrPending = errors.New("the next row has not arrived")

// lines splits text at LF, CRLF and CR, and hands out each line as soon as it ends. CR CR LF is
// one line end too: on Windows, a program that writes CRLF to a file in text mode leaves that.
type lines struct {
	source io.Reader
	name   string
	err    error // of source, reported once the buffer is used up
	buf    []byte
	cursor
	pinned  bool // the buffer keeps all that it holds, in place
	hurried bool // next returns ErrPending rather than wait

	// These serve rows that are read in another order than that of the file; see Reader.NextNumbered.
	copied   *[]byte // if set, it gets each line after its number
	numbered bool    // each line of source starts with its number
}

// A cursor is a place between two lines.
type cursor struct {
	start   int // of the next line in buf
	number  int // of the line before
	lf, cr  int // buf[start:lf] holds no LF, and buf[start:cr] no CR
	afterCR bool
}

// next returns a line, which is valid until the next call.
func (l *lines) next() ([]byte, error) {
	for {
		if l.afterCR {
			l.finishLineEnd()
		}
		l.lf, l.cr = l.find('\n', l.lf), l.find('\r', l.cr)
		end := min(l.lf, l.cr)
		if l.afterCR && l.err == nil { // Only more input can tell where the last line end stops.
			end = len(l.buf)
		}
		switch {
		case end-l.start > MaxLine:
			cause := fmt.Sprintf("is longer than the limit of %d MiB", MaxLine>>20)
			return nil, &message.Error{File: l.name, Line: l.number + 1, Cause: cause, Predicate: true}
		case end < len(l.buf), errors.Is(l.err, io.EOF) && l.start < end:
			line := l.buf[l.start:end]
			l.start, l.afterCR = min(end+1, len(l.buf)), l.cr < l.lf
			l.number++
			if l.numbered {
				line = l.takeNumber(line)
			} else if l.copied != nil {
				l.copyWithNumber(line)
			}
			return line, nil
		case l.err != nil:
			return nil, l.err
		case l.hurried:
			return nil, ErrPending
		}
		l.fill()
	}
}

// finishLineEnd passes over the LF, or the CR and LF, that follow the CR at which a line ended.
// It leaves afterCR set if they may yet arrive.
func (l *lines) finishLineEnd() {
	switch rest := l.buf[l.start:]; {
	case len(rest) == 0, len(rest) == 1 && rest[0] == '\r':
		return
	case rest[0] == '\n':
		l.start++
	case rest[0] == '\r' && rest[1] == '\n':
		l.start += 2
	}
	l.afterCR = false
}

// find returns the index of the next c, or the end of the buffer. None lies before from.
func (l *lines) find(c byte, from int) int {
	from = max(from, l.start)
	if from == len(l.buf) || l.buf[from] == c {
		return from
	}
	if i := bytes.IndexByte(l.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(l.buf)
}

// fill reads once, however little that brings.
func (l *lines) fill() {
	if !l.pinned && l.start > 0 {
		l.buf = l.buf[:copy(l.buf, l.buf[l.start:])]
		l.start, l.lf, l.cr = 0, l.lf-l.start, l.cr-l.start
	}
	if len(l.buf) == cap(l.buf) {
		l.buf = append(make([]byte, 0, max(2*len(l.buf), firstBuffer)), l.buf...)
	}
	n, err := l.source.Read(l.buf[len(l.buf):cap(l.buf)])
	l.buf, l.err = l.buf[:len(l.buf)+n], err
}

// naturals is the fast way through a file of one number a line. It fills dst from the
// lines in the buffer while each is one to nine digits, and returns how many it took.
func (l *lines) naturals(dst []int32) int {
	buf, start, count := l.buf, l.start, 0
	if l.afterCR && start < len(buf) && buf[start] == '\n' {
		start++
	}
	for count < len(dst) {
		end, value := start, int32(0)
		for ; end < len(buf) && buf[end]-'0' <= 9; end++ {
			value = value*10 + int32(buf[end]-'0')
		}
		if end == start || end-start > 9 {
			break
		}
		if end < len(buf) && buf[end] == '\r' {
			end++
		}
		if end == len(buf) || buf[end] != '\n' {
			break
		}
		dst[count], start = value, end+1
		count++
	}
	if count > 0 {
		l.start, l.number, l.afterCR = start, l.number+count, false
	}
	return count
}
