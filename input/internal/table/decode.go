package table

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/vinestore/vinestore/input/internal/message"
)

const (
	byteOrderMark = "\xef\xbb\xbf"
	headSize      = 64 << 10
)

// foreign lists the signatures of files that people mistake for tables.
var foreign = []struct{ signature, what string }{
	{"\xd0\xcf\x11\xe0", "an old or encrypted spreadsheet; save it as .xlsx or CSV, without a password"},
	{"7z\xbc\xaf", "a 7z archive; unpack it"},
	{"Rar!\x1a", "a RAR archive; unpack it"},
	{"\x04\x22\x4d\x18", "compressed with LZ4; unpack it"},
	{"PARE\x15", "an encrypted Parquet file; save it without encryption"},
	{"ARROW1\x00", "a Feather file; save it as Parquet"},
	{"<?xml", "XML, not a table; of XML, only graphs in GraphML and GEXF are read"},
	{"<!DOCTYPE", "a web page, not a table"},
	{`{"`, "JSON; save it as CSV"},
	{`[{`, "JSON; save it as CSV"},
}

// Decode returns the text of a file in UTF-8, as far as its encoding is marked or named.
func Decode(source io.Reader, name, encoding string) (io.Reader, error) {
	given, err := encodingNamed(encoding)
	if err != nil {
		return nil, err
	}
	return transcode(buffered(source), name, given)
}

// decode is Decode for a file that should be a table.
func decode(source io.Reader, name string, given encoding.Encoding) (io.Reader, error) {
	in := buffered(source)
	head := arrived(in)
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.signature)) {
			return nil, &message.Error{File: name, Cause: "this is " + f.what}
		}
	}
	if isTar(head) {
		return nil, &message.Error{File: name, Cause: "this is a tar archive; unpack it"}
	}
	return transcode(in, name, given)
}

func isTar(head []byte) bool {
	const magicAt = 257
	return len(head) > magicAt && head[magicAt-1] == 0 && bytes.HasPrefix(head[magicAt:], []byte("ustar"))
}

func buffered(source io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(&steadySource{Reader: source}, headSize)
}

func transcode(in *bufio.Reader, name string, given encoding.Encoding) (io.Reader, error) {
	head := arrived(in)
	if marked := markedEncoding(head); marked != nil {
		given = marked
	} else if isPlainlyUTF8(head) {
		given = nil
	}
	if given != nil {
		return transform.NewReader(in, given.NewDecoder()), nil
	}
	if isBinary(head) {
		return nil, &message.Error{File: name, Cause: "this is not a text file"}
	}
	return in, nil
}

// arrived returns the first bytes of a file. Its sources repeat any error on the next read.
func arrived(in *bufio.Reader) []byte {
	if first, _ := in.Peek(1); len(first) == 1 && (first[0] < '\t' || first[0] >= 0xef) {
		_, _ = in.Peek(4)
	}
	head, _ := in.Peek(in.Buffered())
	return head
}

// markedEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 by its zeros too.
func markedEncoding(head []byte) encoding.Encoding {
	start := string(head[:min(len(head), 4)])
	zeros := func(i int) bool { return len(start) == 4 && start[i] == 0 && start[i+2] == 0 }
	switch {
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\xff\xfe"), strings.HasPrefix(start, "\xfe\xff"), zeros(1) && !zeros(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros(0) && !zeros(1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// isPlainlyUTF8 reports whether the whole lines of head go beyond ASCII and are valid
// UTF-8, which text in a code page all but never is.
func isPlainlyUTF8(head []byte) bool {
	whole := head[:bytes.LastIndexAny(head, "\r\n")+1]
	return bytes.HasPrefix(head, []byte(byteOrderMark)) || utf8.Valid(whole) && utf8.RuneCount(whole) < len(whole)
}

func isBinary(head []byte) bool {
	head = head[:min(len(head), 512)]
	controls := 0
	for _, c := range head {
		if c < '\t' || c > '\r' && c < 0x1a {
			controls++
		}
	}
	return controls > 4 && controls*32 > len(head)
}

// encodingNamed returns nil for UTF-8, which needs no decoder.
func encodingNamed(name string) (encoding.Encoding, error) {
	label := strings.ToLower(name)
	aliases := map[string]string{
		"": "utf-8", "latin-1": "latin1", "utf16": "utf-16", "macroman": "macintosh", "cp874": "windows-874",
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	}
	if alias, ok := aliases[label]; ok {
		label = alias
	}
	e, err := htmlindex.Get(label)
	if err != nil || e == encoding.Replacement {
		return nil, &message.Error{Cause: "{encoding} " + message.Show(name) + " is unknown; try a name such as utf-8, windows-1250 or shift_jis"}
	}
	if e == unicode.UTF8 {
		return nil, nil
	}
	return e, nil
}

// A steadySource repeats its first error, so that looking at the head of a file loses none.
type steadySource struct {
	io.Reader
	err error
}

func (s *steadySource) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.Reader.Read(p)
	}
	return n, s.err
}
