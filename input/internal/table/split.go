package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

// blank marks what is trimmed from fields: spaces, NUL padding and the end mark of DOS.
var blank = [256]bool{' ': true, '\t': true, '\v': true, '\f': true, 0: true, 0x1a: true}

func (r *Reader) split(line []byte) (err error) {
	r.Fields, r.quoted, r.scratch, r.inSeconds = r.Fields[:0], 0, r.scratch[:0], r.inSeconds[:0]
	if r.Delimiter == Spaces {
		err = r.splitAtSpaces(line)
	} else {
		err = r.splitAtDelimiter(line)
	}
	if len(r.Fields) > MaxColumns {
		return r.LineError(r.Line, fmt.Sprintf("has more than the limit of %d columns", MaxColumns))
	}
	r.Width = len(r.Fields)
	for len(r.Fields) > 0 && len(r.Fields[len(r.Fields)-1]) == 0 {
		r.Fields = r.Fields[:len(r.Fields)-1]
	}
	return err
}

// splitAtSpaces keeps a date with its time of day, and stops at a lone comment mark.
func (r *Reader) splitAtSpaces(line []byte) error {
	last := -1 // where the field before starts, unless it was quoted
	for i := 0; i < len(line) && len(r.Fields) <= MaxColumns; {
		if blank[line[i]] {
			i++
			continue
		}
		if line[i] == '"' {
			rest, err := r.takeQuoted(line[i+1:])
			if err != nil {
				return err
			}
			if len(rest) > 0 && !blank[rest[0]] {
				return r.afterQuoteError()
			}
			line, i, last = rest, 0, -1
			continue
		}
		start := i
		for i < len(line) && !blank[line[i]] {
			i++
		}
		switch word := line[start:i]; {
		case len(word) == 1 && word[0] == '#' && r.marks['#']:
			return nil
		case last >= 0 && start-last > len("1/2/24") && r.continuesDate(r.Fields[len(r.Fields)-1], word):
			r.Fields[len(r.Fields)-1] = line[last:i]
		default:
			r.Fields, last = append(r.Fields, word), start
		}
	}
	return nil
}

func (r *Reader) splitAtDelimiter(line []byte) error {
	if bytes.IndexByte(line, '"') >= 0 || r.typed && bytes.IndexByte(line, SecondsMark) >= 0 {
		return r.splitQuoted(line)
	}
	start, delimiter := 0, r.Delimiter
	for i, c := range line {
		if c == delimiter {
			r.Fields, start = append(r.Fields, trim(line[start:i])), i+1
			if len(r.Fields) > MaxColumns {
				break
			}
		}
	}
	r.Fields = append(r.Fields, trim(line[start:]))
	return nil
}

// splitQuoted copies the fields, since a quoted one may go on in a line yet to be read.
func (r *Reader) splitQuoted(line []byte) (err error) {
	for more := true; more && len(r.Fields) <= MaxColumns; {
		for len(line) > 0 && line[0] == ' ' {
			line = line[1:]
		}
		if r.typed && len(line) > 0 && line[0] == SecondsMark {
			line, r.inSeconds = line[1:], append(r.inSeconds, len(r.Fields))
		}
		quoted := len(line) > 0 && line[0] == '"'
		if quoted {
			if line, err = r.takeQuoted(line[1:]); err != nil {
				return err
			}
		}
		var field []byte
		field, line, more = bytes.Cut(line, []byte{r.Delimiter})
		field = trim(field)
		if !quoted {
			r.scratch = append(r.scratch, field...)
			r.Fields = append(r.Fields, r.scratch[len(r.scratch)-len(field):])
		} else if len(field) > 0 {
			return r.afterQuoteError()
		}
	}
	return nil
}

// takeQuoted adds the field that starts after an opening quote, and returns what follows
// the closing one. Two quotes stand for one. Only between delimiters may it span lines.
func (r *Reader) takeQuoted(rest []byte) ([]byte, error) {
	start := len(r.scratch)
	for {
		text, after, closed := bytes.Cut(rest, []byte{'"'})
		r.scratch = append(r.scratch, text...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			r.scratch, rest = append(r.scratch, '"'), after[1:]
		case closed:
			r.quoted |= 1 << len(r.Fields)
			r.Fields = append(r.Fields, r.scratch[start:])
			return after, nil
		default:
			err := io.EOF
			if r.Delimiter != Spaces && r.lines != nil && len(r.scratch) <= MaxLine {
				rest, err = r.lines.next()
			}
			if errors.Is(err, io.EOF) {
				return nil, r.CellError(len(r.Fields), "a quote opens here and never closes")
			} else if err != nil {
				return nil, err
			}
			r.scratch = append(r.scratch, '\n')
		}
	}
}

func (r *Reader) afterQuoteError() error {
	return r.CellError(len(r.Fields)-1, `text follows the closing quote; inside quotes, write a quote as ""`)
}

func trim(field []byte) []byte {
	for len(field) > 0 && blank[field[0]] {
		field = field[1:]
	}
	for len(field) > 0 && blank[field[len(field)-1]] {
		field = field[:len(field)-1]
	}
	return field
}

var zoneSyntax = lazy.Regexp(`^[+-](0\d|1[0-4])(:?(00|30|45))?$`)

// continuesDate reports whether word is the time of day of a date, or its half or zone.
func (r *Reader) continuesDate(field, word []byte) bool {
	switch c := word[0]; {
	case isDigit(c):
		if len(word) < len("0:00") || word[1] != ':' && word[2] != ':' {
			return false
		}
		return bytes.IndexByte(field, ':') < 0 && isDate(field)
	case len(word) > len("+00:00") || bytes.IndexByte(field, ':') < 0:
		return false
	case c == '+' || c == '-':
		zone := len(word) == len("+00:00") && word[3] == ':' || len(word) == len("+0000") && word[1] == '0'
		return (zone || r.zones && zoneSyntax().Match(word)) && isDate(field)
	}
	switch string(word) {
	case "AM", "PM", "am", "pm", "UTC", "GMT":
		return isDate(field)
	}
	return false
}

func isDigit(c byte) bool { return c-'0' <= 9 }
