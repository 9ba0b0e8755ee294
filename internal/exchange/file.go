// Package exchange moves incidents between files and the database: JSON, JSON Lines, official XML,
// CSV and XLSX. It may import questions, rules and the other packages of internal.
package exchange

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"example.com/irs/internal/sheet"
)

// File is one input. Tables are read more than once, so they need Content; documents may be a stream.
type File struct {
	Name    string
	Size    int64
	Content io.ReaderAt

	stream *bufio.Reader
	close  func() error
	read   atomic.Int64 // how far the current reading has got
	zipped atomic.Bool  // known once its kind has been told
}

// OpenFile opens a path, or stdin for "-". Close it afterwards.
func OpenFile(path string, stdin io.Reader) (*File, error) {
	if path == "-" {
		return fromStream("standard input", stdin)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, errors.Join(err, f.Close())
	case info.IsDir():
		return nil, errors.Join(fmt.Errorf("%s is a folder: name the files in it", path), f.Close())
	case info.Mode().IsRegular():
		return &File{Name: path, Size: info.Size(), Content: f, close: f.Close}, nil
	}
	file, err := fromStream(path, f)
	if err != nil || file.stream == nil {
		return file, errors.Join(err, f.Close())
	}
	file.close = f.Close
	return file, nil
}

func fromStream(name string, r io.Reader) (*File, error) {
	f := &File{Name: name, stream: bufio.NewReaderSize(r, 64<<10)}
	if f.kind() != tableFile {
		return f, nil
	}
	copied, err := newSpool()
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(copied, f.stream)
	if err != nil {
		return nil, errors.Join(err, copied.Close())
	}
	return &File{Name: name, Size: size, Content: copied, close: copied.Close}, nil
}

// Close releases the file.
func (f *File) Close() error {
	if f.close == nil {
		return nil
	}
	return f.close()
}

// open starts again from the beginning.
func (f *File) open() io.Reader {
	if f.stream != nil {
		return f.stream
	}
	f.read.Store(0)
	return countingReader{io.NewSectionReader(f.Content, 0, f.Size), &f.read}
}

type countingReader struct {
	io.Reader
	count *atomic.Int64
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count.Add(int64(n))
	return n, err
}

type fileKind int

const (
	tableFile fileKind = iota
	jsonFile
	xmlFile
)

// kind goes by what the file holds. Its name matters only where that decides nothing.
func (f *File) kind() fileKind {
	start := make([]byte, 1024)
	if f.stream != nil {
		start, _ = f.stream.Peek(len(start)) // a failure shows again when the file is read
	} else {
		n, _ := f.Content.ReadAt(start, 0) // likewise
		start = start[:n]
	}
	text, _ := io.ReadAll(sheet.Decode(bytes.NewReader(start))) // memory does not fail
	text = bytes.TrimSpace(text)
	opens := func(with string) bool { return bytes.HasPrefix(text, []byte(with)) }
	switch extension := strings.ToLower(filepath.Ext(f.Name)); {
	case sheet.IsZip(start):
		f.zipped.Store(true)
		return tableFile
	case opens("<"):
		return xmlFile
	case opens("{"), opens("[") && extension != ".csv", extension == ".json", extension == ".jsonl", extension == ".ndjson":
		return jsonFile
	case extension == ".xml":
		return xmlFile
	case f.stream != nil && len(text) == 0: // a pipe with no incidents in it
		return jsonFile
	}
	return tableFile
}

// spool is a temporary file that only this process can read, and that does not outlive it.
type spool struct{ *os.File }

func newSpool() (spool, error) {
	f, err := os.CreateTemp("", "irs-spool-")
	if err != nil {
		return spool{}, fmt.Errorf("make a temporary file: %w", err)
	}
	_ = os.Remove(f.Name()) // Windows refuses until it is closed
	return spool{f}, nil
}

func (s spool) Close() error {
	defer func() { _ = os.Remove(s.Name()) }() // elsewhere it has gone already
	return s.File.Close()
}
