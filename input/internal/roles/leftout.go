package roles

import (
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/table"
)

// LeftOut lists the headers of the columns that the option ValueColumns leaves unread, as in "_=x,_=y".
type LeftOut []string

// CutLeftOut splits the text of ValueColumns into the columns that it leaves out, and the roles that it gives.
func CutLeftOut(option string) (leftOut LeftOut, rest string) {
	var others []string
	for item := range strings.SplitSeq(option, ",") {
		if role, header, named := strings.Cut(item, "="); named && strings.TrimSpace(role) == "_" {
			leftOut = append(leftOut, table.Clean([]byte(header)))
		} else {
			others = append(others, item)
		}
	}
	return leftOut, strings.Join(others, ",")
}

// Has reports whether a header is among them, in any letter case.
func (l LeftOut) Has(header string) bool {
	return slices.ContainsFunc(l, func(other string) bool { return strings.EqualFold(other, header) })
}

// Option writes the first few for a message, with NAME for a header that cannot be written there.
func (l LeftOut) Option() string {
	const most = 20
	var items []string
	for _, header := range l[:min(len(l), most)] {
		items = append(items, "_="+HeaderInOption(header))
	}
	return strings.Join(items, ",")
}

// HeaderInOption returns a header for an example of the option Columns or ValueColumns, or NAME if it could
// not be written there.
func HeaderInOption(header string) string {
	if strings.ContainsFunc(header, func(c rune) bool { return c < ' ' || strings.ContainsRune(`{},="`, c) }) || len(header) > 60 {
		return "NAME"
	}
	return header
}
