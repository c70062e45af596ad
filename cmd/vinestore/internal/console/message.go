package console

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/input"
)

// A Message is one thing that the command says on standard error.
type Message struct {
	// Level is "status", "note", "error" or "hint".
	Level string `json:"level"`
	Kind  Kind   `json:"kind,omitempty"`
	Text  string `json:"text"`
	// Place is nil unless an error blames a line of a file.
	Place *Place `json:"place,omitempty"`
}

// A Place is a line of an input file.
type Place struct {
	File  string `json:"file"`
	Frame string `json:"frame"`
	Line  int    `json:"line"`
	// Text is the part of the message that names the place, such as "a.csv: line 3".
	Text string `json:"text"`
}

// A Kind says what a note or a hint is about, so that no program needs to parse its text.
type Kind string

// The kinds.
const (
	Input  Kind = "input"  // what a reader assumed or passed over
	Result Kind = "result" // what a result leaves out, or how it could be misread
	Vines  Kind = "vines"  // that some bars have no vines
	Slow   Kind = "slow"   // that the work will take long
	Resume Kind = "resume" // what a resumed run passed over, or how to resume one
	Repair Kind = "repair" // what a repair found
)

var prefixes = map[string]string{"note": "note: ", "error": "vinestore: ", "hint": "hint: "}

// print drops any error of standard error, since there is nowhere else to report it.
func (c *Console) print(m Message) {
	m.Text = visible(strings.TrimRight(m.Text, "\n"))
	if c.JSON {
		_ = json.NewEncoder(c.Stderr).Encode(m)
	} else {
		_, _ = io.WriteString(c.Stderr, prefixes[m.Level]+m.Text+"\n")
	}
}

func visible(text string) string {
	var escaped strings.Builder
	_, _ = io.WriteString(output.Visible(&escaped), text) // A Builder never fails.
	return escaped.String()
}

// Status prints a plain line on standard error, for when standard output holds a result.
func (c *Console) Status(text string) { c.print(Message{Level: "status", Text: text}) }

// Note prints something that the user should know, though nothing has failed.
func (c *Console) Note(kind Kind, text string) {
	c.print(Message{Level: "note", Kind: kind, Text: text})
}

// NoteInput prints a reader's notes, with the options in them spelled as flags.
func (c *Console) NoteInput(notes []input.Note) {
	for _, note := range notes {
		c.Note(Input, note.Spell(asFlag))
	}
}

// Hint prints what the user can do about the error before it. The kind may be empty.
func (c *Console) Hint(kind Kind, text string) {
	c.print(Message{Level: "hint", Kind: kind, Text: text})
}

// Error prints an error, with any reader's options in it spelled as flags.
func (c *Console) Error(err error) {
	m := Message{Level: "error", Text: err.Error()}
	if e, ok := errors.AsType[*input.Error](err); ok {
		m.Text = strings.Replace(m.Text, e.Error(), e.Spell(asFlag), 1)
		if e.Line > 0 {
			withoutCause := input.Error{File: e.File, Frame: e.Frame, Line: e.Line, Predicate: true}
			m.Place = &Place{e.File, visible(e.Frame), e.Line, visible(strings.TrimSuffix(withoutCause.Error(), " "))}
		}
	}
	c.print(m)
}
