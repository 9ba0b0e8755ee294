package nfirs

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// maxLine bounds the memory that one record can take.
const maxLine = 1 << 20

type line struct {
	text    string
	number  int
	tooLong bool
}

// lines reads text in whichever encoding and line ending it was saved with.
type lines struct {
	in      *bufio.Reader
	ending  byte
	count   int
	pending []line // read ahead and put back
}

func newLines(in *bufio.Reader, head []byte) *lines {
	l := &lines{in: in, ending: '\n'}
	if bytes.IndexByte(head, '\n') < 0 && bytes.IndexByte(head, '\r') >= 0 {
		l.ending = '\r'
	}
	if order, ok := utf16Order(head); ok {
		l.in = bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(in), 1<<16)
	}
	return l
}

func utf16Order(head []byte) (unicode.Endianness, bool) {
	switch {
	case len(head) < 4:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.LittleEndian, true
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, false
}

func (l *lines) next() (line, error) {
	if len(l.pending) > 0 {
		next := l.pending[0]
		l.pending = l.pending[1:]
		return next, nil
	}
	raw, err := l.in.ReadSlice(l.ending)
	if errors.Is(err, bufio.ErrBufferFull) {
		raw = slices.Clone(raw)
		for errors.Is(err, bufio.ErrBufferFull) {
			var more []byte
			if more, err = l.in.ReadSlice(l.ending); len(raw) <= maxLine {
				raw = append(raw, more...)
			}
		}
	}
	if err != nil && (len(raw) == 0 || !errors.Is(err, io.EOF)) {
		return line{}, err
	}
	l.count++
	if len(raw) > maxLine {
		return line{number: l.count, tooLong: true}, nil
	}
	for n := len(raw); n > 0 && (raw[n-1] == '\n' || raw[n-1] == '\r' || raw[n-1] == dbaseEndFile); n-- {
		raw = raw[:n-1]
	}
	return line{text: decode(bytes.TrimPrefix(raw, []byte("\ufeff"))), number: l.count}, nil
}

// putBack makes these the next lines to be read.
func (l *lines) putBack(read ...line) { l.pending = slices.Concat(read, l.pending) }

func isPlain(raw []byte) bool {
	var bits byte
	for _, b := range raw {
		bits |= b
	}
	return bits < utf8.RuneSelf && bytes.IndexByte(raw, 0) < 0
}

// decode drops NUL bytes, and reads each byte that is not UTF-8 as Windows-1252,
// which contains the printable characters of Latin-1.
func decode(raw []byte) string {
	if bytes.IndexByte(raw, 0) >= 0 {
		raw = bytes.ReplaceAll(raw, []byte{0}, nil)
	}
	if utf8.Valid(raw) {
		return string(raw)
	}
	var b strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		b.WriteRune(r)
		raw = raw[size:]
	}
	return b.String()
}
