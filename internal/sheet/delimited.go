package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"example.com/irs/internal/fault"
)

const sampleBytes = 128 << 10

func openDelimited(r io.Reader) *Reader {
	in := bufio.NewReaderSize(Decode(r), sampleBytes)
	sample, err := in.Peek(sampleBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return &Reader{source: func() ([]string, error) { return nil, err }}
	}
	s := &splitter{in: in}
	if hint := "sep="; len(sample) > len(hint)+1 && bytes.EqualFold(sample[:len(hint)], []byte(hint)) && sample[len(hint)+1] == '\n' {
		s.separator = sample[len(hint)]
		_, _ = in.Discard(len(hint) + 2) // already buffered
	} else {
		s.separator = likeliestSeparator(sample)
	}
	return &Reader{source: s.next}
}

// likeliestSeparator picks the one that puts most cells into rows of one width.
func likeliestSeparator(sample []byte) byte {
	best, bestScore := byte(','), 0
	for _, separator := range []byte{',', ';', '\t', '|'} {
		s := &splitter{in: bufio.NewReader(bytes.NewReader(sample)), separator: separator}
		rowsOfWidth := map[int]int{}
		for range 2 * headerSearchRows {
			cells, err := s.next()
			if err != nil {
				break
			}
			rowsOfWidth[len(cells)]++
			if rows := rowsOfWidth[len(cells)]; rows*(len(cells)-1) > bestScore {
				best, bestScore = separator, rows*(len(cells)-1)
			}
		}
	}
	return best
}

// splitter reads quotes as Excel does. encoding/csv either refuses a stray quote or, when lazy,
// lets one swallow the rest of the file without a word.
type splitter struct {
	in        *bufio.Reader
	separator byte
	row       int
	text      []byte // the row's cells, end to end
	ends      []int
}

func (s *splitter) next() ([]string, error) {
	s.row++
	s.text, s.ends = s.text[:0], s.ends[:0]
	quoted, justClosed, start := false, false, 0
	for size := 0; ; size++ {
		c, err := s.in.ReadByte()
		switch {
		case err != nil && (!errors.Is(err, io.EOF) || size == 0):
			return nil, err
		case quoted && (err != nil || size > MaxRowBytes):
			return nil, fault.New(fault.Invalid, "Row %d opens a quotation mark that is never closed. Close or remove it; the file may have been cut short.", s.row)
		case size > MaxRowBytes:
			return nil, fault.New(fault.TooLarge, "Row %d is longer than the limit of %d MB.", s.row, MaxRowBytes>>20)
		case err != nil, c == '\n' && !quoted:
			return s.cells(), nil
		case c == '"' && quoted:
			quoted, justClosed = false, true
			continue
		case c == '"' && justClosed:
			s.text, quoted = append(s.text, c), true
		case c == '"' && len(bytes.TrimLeft(s.text[start:], " ")) == 0:
			quoted = true
		case c == s.separator && !quoted:
			start = len(s.text)
			s.ends = append(s.ends, start)
		default:
			s.text = append(s.text, c)
		}
		justClosed = false
	}
}

func (s *splitter) cells() []string {
	text, start := string(s.text), 0
	cells := make([]string, 0, len(s.ends)+1)
	for _, end := range s.ends {
		cells, start = append(cells, text[start:end]), end
	}
	return append(cells, text[start:])
}
