package nfirs

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Files is the input of one command.
type Files struct {
	Readers []*Reader
	open    []*os.File
}

// Open recognises each file before any is read, so that a wrong one is refused
// at once. The path "-" is stdin.
func Open(paths []string, stdin io.Reader) (*Files, error) {
	f := &Files{}
	for _, path := range paths {
		r, err := f.reader(path, stdin)
		if err != nil {
			f.Close()
			return nil, err
		}
		f.Readers = append(f.Readers, r)
	}
	return f, nil
}

func (f *Files) reader(path string, stdin io.Reader) (*Reader, error) {
	if path == "-" {
		return NewReader("standard input", stdin, -1)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f.open = append(f.open, file)
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder: name the files in it, as in %s", path, filepath.Join(path, "*"))
	case info.Mode().IsRegular():
		return NewReader(path, file, info.Size())
	}
	return NewReader(path, file, -1)
}

// Close closes the files.
func (f *Files) Close() {
	for _, file := range f.open {
		_ = file.Close() // they were only read
	}
}

// Lookup reads the release's codelookup table: the one at path if that is set,
// or else one among the files, or else one in a folder that they are in. One
// among the files is used up, unless it is all there is. It may find none.
func (f *Files) Lookup(path string) (Lookup, error) {
	lookup := Lookup{}
	if path == "" && slices.ContainsFunc(f.Readers, (*Reader).IsLookup) {
		others := slices.DeleteFunc(slices.Clone(f.Readers), (*Reader).IsLookup)
		if len(others) == 0 {
			return lookup, nil
		}
		var errs []error
		for _, r := range f.Readers {
			if r.IsLookup() {
				errs = append(errs, lookup.Add(r))
			}
		}
		f.Readers = others
		return lookup, errors.Join(errs...)
	}
	if path != "" {
		r, err := f.reader(path, strings.NewReader(""))
		if err != nil {
			return nil, err
		}
		return lookup, lookup.Add(r)
	}
	for _, file := range slices.Clone(f.open) {
		folder := filepath.Dir(file.Name())
		entries, _ := os.ReadDir(folder) // the table is optional
		for _, entry := range entries {
			if strings.HasPrefix(strings.ToLower(entry.Name()), "codelookup") && !entry.IsDir() {
				if r, err := f.reader(filepath.Join(folder, entry.Name()), nil); err == nil && r.IsLookup() {
					return lookup, lookup.Add(r)
				}
			}
		}
	}
	return lookup, nil
}
