package message

import (
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

// A Text is a sentence about a file. It names options in braces, by their JSON keys and perhaps with a
// value: "pass {header yes} or {skip}". What stands in double quotes comes from a user, and names no
// option.
type Text string

// A Setting is an option, by its JSON key, and the value that a message suggests, if any.
type Setting struct{ Option, Value string }

// String writes the setting for a Go programmer, as in Options.DateOrder=dmy.
func (s Setting) String() string {
	switch s.Option { // These are calls in Go.
	case "values":
		return "Rows.Graph"
	case "frames":
		return "a series"
	case "append":
		return "a Prior"
	}
	field := "Options."
	for word := range strings.FieldsFuncSeq(s.Option, func(c rune) bool { return c == '-' }) {
		field += strings.ToUpper(word[:1]) + word[1:]
	}
	if s.Value == "" {
		return field
	}
	return field + "=" + s.Value
}

func (t Text) String() string { return t.Spell(Setting.String) }

// Settings returns the options that the text names, in its order.
func (t Text) Settings() (settings []Setting) {
	t.Spell(func(s Setting) string {
		settings = append(settings, s)
		return ""
	})
	return settings
}

var settingSyntax = lazy.Regexp(`^\{([a-z][a-z-]*)(?: ([^{}]+))?\}`)

// Spell returns the text with each option written as spell writes it.
func (t Text) Spell(spell func(Setting) string) string {
	var b strings.Builder
	for rest := string(t); rest != ""; {
		text := rest[:1]
		if quoted, err := strconv.QuotedPrefix(rest); err == nil && text == `"` {
			text = quoted
		} else if parts := settingSyntax().FindStringSubmatch(rest); parts != nil {
			b.WriteString(spell(Setting{parts[1], parts[2]}))
			rest = rest[len(parts[0]):]
			continue
		}
		b.WriteString(text)
		rest = rest[len(text):]
	}
	return b.String()
}
