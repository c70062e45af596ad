package plot

import (
	"fmt"
	"image/color"
	"strconv"
	"strings"
	"unicode"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Sizes of text, in points.
const (
	smallText vg.Length = 8
	labelText vg.Length = 9
	titleText vg.Length = 10
)

// maxLineRunes is more characters than fit across the widest plot.
const maxLineRunes = 1500

// textStyle returns plain black text, in which no character is markup.
func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: gonum.DefaultTextHandler,
	}
}

// oneLine makes a user's text fit a width, and replaces the characters that
// would break the line or that XML forbids.
func oneLine(s string, style text.Style, width vg.Length) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, s))
	line := string(runes)
	for n := min(len(runes), maxLineRunes); n > 0 && style.Width(line) > width; n-- {
		line = string(runes[:n-1]) + "…"
	}
	return line
}

// wrap breaks text into lines no wider than width.
func wrap(s string, style text.Style, width vg.Length) []string {
	var lines []string
	for word := range strings.FieldsSeq(s) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// grouped writes a count with commas between its thousands.
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func longestNote(shown, total int, things string) string {
	return fmt.Sprintf("Showing %s of %s %s: the longest finite and infinite ones of each dimension.",
		grouped(int64(shown)), grouped(int64(total)), things)
}
