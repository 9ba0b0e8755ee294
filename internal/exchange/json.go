package exchange

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
)

// jsonSplitter finds the documents in a file: one, an array of them, one to a line, or one after another.
type jsonSplitter struct {
	in           *bufio.Reader
	line, column int // of the next byte
	byLine       bool
	inArray      bool
	text         []byte
}

func newJSONSplitter(r io.Reader) *jsonSplitter {
	const lookAhead = 256 << 10
	s := &jsonSplitter{in: bufio.NewReaderSize(sheet.Decode(r), lookAhead), line: 1, column: 1}
	start, _ := s.in.Peek(lookAhead) // a failure shows again when the file is read
	start = bytes.TrimLeft(start, " \t\n")
	first, rest, _ := bytes.Cut(start, []byte("\n"))
	first, rest = bytes.TrimSpace(first), bytes.TrimLeft(rest, "\n")
	// Only where each document has its own line can reading go on after a broken one.
	opensOnItsLine := bytes.HasPrefix(rest, []byte("{")) && !bytes.HasPrefix(rest, []byte("{\n"))
	s.byLine = len(first) > 1 && first[0] != '[' && first[len(first)-1] != '[' && (opensOnItsLine || len(first) > lookAhead/2)
	return s
}

// next returns the next document, or io.EOF. A *questions.SyntaxError has its place in the file, and reading can go on after it.
func (s *jsonSplitter) next() (d *questions.Document, line int, err error) {
	if err := s.skipToDocument(); err != nil {
		return nil, s.line, err
	}
	line, column := s.line, s.column
	if s.text = s.text[:0]; s.byLine {
		err = s.readLine()
	} else {
		err = s.readValue()
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, line, err
	}
	d = &questions.Document{}
	err = d.UnmarshalJSON(s.text)
	if syntax, ok := errors.AsType[*questions.SyntaxError](err); ok {
		if syntax.Line == 1 {
			syntax.Column += column - 1
		}
		syntax.Line += line - 1
		if !s.byLine && !isBalancedObject(s.text) {
			s.in, s.inArray = bufio.NewReader(bytes.NewReader(nil)), false
		}
	}
	return d, line, err
}

// isBalancedObject reports whether a broken document at least showed where it ends.
func isBalancedObject(text []byte) bool {
	return text[0] == '{' && text[len(text)-1] == '}' && len(text) <= questions.MaxDocumentSize
}

func (s *jsonSplitter) readByte() (byte, error) {
	c, err := s.in.ReadByte()
	if s.column++; c == '\n' {
		s.line, s.column = s.line+1, 1
	}
	return c, err
}

func (s *jsonSplitter) skipToDocument() error {
	for {
		next, err := s.in.Peek(1)
		if errors.Is(err, io.EOF) && s.inArray {
			s.inArray = false
			return &questions.SyntaxError{Line: s.line, Column: s.column, Cause: "the array is never closed, so the file may have been cut short"}
		} else if err != nil {
			return err
		}
		switch c := next[0]; {
		case c == '[' && !s.inArray && !s.byLine:
			s.inArray = true
		case c == ']' && s.inArray:
			s.inArray = false
		case c != ' ' && c != '\t' && c != '\n' && (c != ',' || !s.inArray):
			return nil
		}
		_, _ = s.readByte() // just peeked
	}
}

// keep gathers one byte more than a document may have, so that the limit is named and memory is bounded.
func (s *jsonSplitter) keep(b ...byte) {
	s.text = append(s.text, b[:min(len(b), questions.MaxDocumentSize+1-len(s.text))]...)
}

func (s *jsonSplitter) readLine() error {
	s.line, s.column = s.line+1, 1
	for {
		part, err := s.in.ReadSlice('\n')
		s.keep(bytes.TrimSuffix(part, []byte("\n"))...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
	}
}

func (s *jsonSplitter) readValue() error {
	depth, quoted, escaped := 0, false, false
	for len(s.text) <= questions.MaxDocumentSize {
		c, err := s.readByte()
		if err != nil {
			return err
		}
		s.keep(c)
		switch {
		case escaped:
			escaped = false
		case quoted && c != '\n':
			quoted, escaped = c != '"', c == '\\'
		case quoted:
			return nil // a string may not hold a line break, so its end is missing
		case c == '"':
			quoted = true
		case c == '{', c == '[':
			depth++
		case c == '}', c == ']', c == '\n' && depth == 0:
			if depth--; depth <= 0 {
				return nil
			}
		}
	}
	return nil
}

func describeSyntax(e *questions.SyntaxError) string {
	return fmt.Sprintf("This cannot be read at line %d, column %d: %s", e.Line, e.Column, e.Cause)
}
