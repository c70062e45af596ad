package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

const usualDelimiters = "\t;,| "

var quotedField = regexp.MustCompile(`(^|[\t;,| ])"([^"]|"")*"`)

// Sniff sets the delimiter from the next lines, unless one was given.
func (r *Reader) Sniff() error {
	if r.declared && r.Delimiter != Spaces {
		return nil
	}
	lines := r.bareLines()
	r.zones = timesHaveZones(lines)
	if r.declared {
		return nil
	}
	best, most := byte(Spaces), 0
	for _, delimiter := range []byte("\t;,|") {
		holds := func(line string) bool { return strings.IndexByte(line, delimiter) >= 0 }
		body := lines[len(lines)/2:] // below any title
		if n := count(lines, holds); n > most && (2*count(body, holds) > len(body) || 2*n > len(lines)) {
			best, most = delimiter, n
		}
	}
	switch {
	case best == '\t' && tabsAreSpaces(lines), best == ',' && commasAreDecimal(lines):
		best = Spaces
	case best == ';' && count(lines, hasPartingComma) >= most:
		return r.FileError("both semicolons and commas could part its columns; pass {delimiter semicolon} or {delimiter comma}")
	}
	r.Delimiter = best
	return nil
}

var afterClock = lazy.Regexp(`\d:\d\d(?:[.,]\d+)?[ \t]+([+-]?\d[^ \t]*)`)

// timesHaveZones reports whether every number that follows a time of day could be a zone,
// and one is written as numbers seldom are: -11 alone may be a column.
func timesHaveZones(lines []string) bool {
	shown := false
	for _, line := range lines {
		for _, match := range afterClock().FindAllStringSubmatch(line, -1) {
			word := match[1]
			if !zoneSyntax().MatchString(word) && KindOf(word) == Number {
				return false
			}
			shown = shown || zoneSyntax().MatchString(word) && (word[0] == '+' || word[1] == '0' || len(word) > len("-11"))
		}
	}
	return shown
}

// Zones reports whether Sniff found that times are followed by their zones.
func (r *Reader) Zones() bool { return r.zones }

// bareLines returns the next lines that hold data, with a letter for each quoted field.
func (r *Reader) bareLines() (lines []string) {
	start := r.lines.start
	r.peek(func() {
		for len(lines) < 200 && r.lines.start-start < MaxLine && (len(lines) < 4 || r.lines.start-start < sampleBytes) {
			r.lines.hurried = r.Streaming && len(lines) >= streamedSample
			line, comment, err := r.NextLine()
			r.lines.hurried = false
			if err != nil {
				return
			}
			line = line[:min(len(line), 4096)]
			if !comment && len(bytes.Trim(line, usualDelimiters)) > 0 {
				lines = append(lines, quotedField.ReplaceAllString(string(line), "${1}q"))
			}
		}
	})
	return lines
}

// tabsAreSpaces recognises columns that tabs only align, or that spaces part too.
func tabsAreSpaces(lines []string) bool {
	body := lines[len(lines)/2:]
	numbersShareField := count(body, func(line string) bool {
		return slices.ContainsFunc(strings.Split(line, "\t"), func(field string) bool {
			words := strings.Fields(field)
			return len(words) > 1 && count(words, isNumber) == len(words)
		})
	})
	even, ragged, tabs := true, false, strings.Count(body[0], "\t")
	for _, line := range lines {
		even = even && len(strings.Fields(line)) == len(strings.Fields(body[0]))
		ragged = ragged || strings.Count(line, "\t") != tabs
	}
	return numbersShareField == len(body) || even && ragged && !spacesInFields(lines)
}

// spacesInFields reports whether a line with tabs has a field of several words.
func spacesInFields(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		fields := strings.Split(line, "\t")
		return len(fields) > 1 && slices.ContainsFunc(fields, func(f string) bool { return len(strings.Fields(f)) > 1 })
	})
}

// commasAreDecimal recognises three or more columns between spaces, with commas only in numbers.
func commasAreDecimal(lines []string) bool {
	return !slices.ContainsFunc(lines, func(line string) bool {
		words := strings.Fields(line)
		stray := func(word string) bool { return strings.Contains(word, ",") && !isNumber(word) }
		return strings.Contains(line, ",") && (len(words) < 3 || slices.ContainsFunc(words, stray))
	})
}

// hasPartingComma reports whether a comma between semicolons is neither in a number nor in prose.
func hasPartingComma(line string) bool {
	return slices.ContainsFunc(strings.Split(line, ";"), func(field string) bool {
		return strings.Count(field, ",") > strings.Count(field, ", ") && KindOf(strings.TrimSpace(field)) == Text
	})
}

func count(texts []string, holds func(string) bool) (n int) {
	for _, text := range texts {
		if holds(text) {
			n++
		}
	}
	return n
}
