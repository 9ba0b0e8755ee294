package xmltree

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']`)

// marks are the first bytes that settle the encoding, whatever the document goes on to declare.
var marks = []struct {
	start    string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{"<\x00", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\x00<", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// asUTF8 decodes r by its byte-order mark, else its declaration, else charset.
func asUTF8(r io.Reader, charset string) (io.Reader, error) {
	in := bufio.NewReader(r)
	head, _ := in.Peek(256) // a read error comes again when the document is parsed
	if bom := []byte("\xef\xbb\xbf"); bytes.HasPrefix(head, bom) {
		_, err := in.Discard(len(bom))
		return in, err
	}
	for _, m := range marks {
		if bytes.HasPrefix(head, []byte(m.start)) {
			return m.encoding.NewDecoder().Reader(in), nil
		}
	}
	if m := declaredEncoding.FindSubmatch(head); m != nil {
		charset = string(m[1])
	}
	// .NET declares UTF-16 on text that is then saved as UTF-8. Real UTF-16 was caught above.
	if charset == "" || strings.HasPrefix(strings.ToLower(charset), "utf") {
		return in, nil
	}
	enc, err := htmlindex.Get(charset)
	if err != nil || enc == encoding.Replacement {
		return nil, &Error{Line: 1, Reason: fmt.Sprintf("the encoding %q is not supported; save the XML as UTF-8", charset)}
	}
	return enc.NewDecoder().Reader(in), nil
}
