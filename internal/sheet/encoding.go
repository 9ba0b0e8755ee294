package sheet

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Decode returns a file's text as UTF-8 with no byte-order mark and no NUL, each line ending in "\n".
// It reads UTF-8, UTF-16 and UTF-32, and takes any byte that is not UTF-8 as Windows-1252.
func Decode(r io.Reader) io.Reader {
	in := bufio.NewReaderSize(r, 64<<10)
	start, _ := in.Peek(512)
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	var text io.Reader = in
	switch even, odd := zeros(start); {
	case has("\xef\xbb\xbf"):
		_, _ = in.Discard(3) // already buffered
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		text = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(in)
	case has("\xff\xfe"), has("\xfe\xff"), odd > len(start)/4 && even < odd/4:
		text = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in)
	case even > len(start)/4 && odd < even/4:
		text = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(in)
	}
	return transform.NewReader(text, &mender{})
}

// zeros counts NUL bytes by position, which shows UTF-16 that has no mark.
func zeros(b []byte) (even, odd int) {
	for i, c := range b {
		if c == 0 && i%2 == 0 {
			even++
		} else if c == 0 {
			odd++
		}
	}
	return even, odd
}

// mender decides byte by byte, because the first pound sign of a Windows-1252 file may be on its last line.
type mender struct{ afterReturn bool }

func (m *mender) Reset() { m.afterReturn = false }

func (m *mender) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const endOfFile = 0x1a // as DOS programs still write it
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		plain, most := read, min(len(src), read+len(dst)-written)
		for plain < most && src[plain] >= ' ' && src[plain] < utf8.RuneSelf {
			plain++
		}
		if plain > read {
			written += copy(dst[written:], src[read:plain])
			read, m.afterReturn = plain, false
			continue
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		switch {
		case r == 0, r == endOfFile, r == '\n' && m.afterReturn:
		case r == '\r':
			written += utf8.EncodeRune(dst[written:], '\n')
		case r == utf8.RuneError && size == 1:
			written += utf8.EncodeRune(dst[written:], charmap.Windows1252.DecodeByte(src[read]))
		default:
			written += utf8.EncodeRune(dst[written:], r)
		}
		read, m.afterReturn = read+size, r == '\r'
	}
	return written, read, nil
}
