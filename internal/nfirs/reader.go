package nfirs

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Reader streams the records of one file.
type Reader struct {
	Name   string
	Format Format
	Table  *Table // nil for a transfer file, whose records differ

	// next fills in a record's table, place and raw values. It reports and
	// passes over a record that it cannot divide into columns.
	next   func(rec *Record, report func(Problem)) error
	header []Problem
}

// NewReader recognises the format and table from the start of src. Size is the
// length of src, or -1 if that is not known.
func NewReader(name string, src io.Reader, size int64) (*Reader, error) {
	r := &Reader{Name: name}
	in := bufio.NewReaderSize(src, 1<<16)
	head, err := in.Peek(4096)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case len(head) == 0:
		err = errors.New("the file is empty")
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\x1f\x8b")):
		err = errors.New("this is an archive or a workbook: unpack it, or save the sheet as CSV")
	case isDBase(head):
		err = r.openDBase(in, size)
	default:
		err = r.openText(newLines(in, head))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r, nil
}

// IsLookup reports whether the file is a release's codelookup table.
func (r *Reader) IsLookup() bool { return r.Table != nil && r.Table.Name == "codelookup" }

// Tables returns the tables whose records the file can hold.
func (r *Reader) Tables() []*Table {
	if r.Table != nil {
		return []*Table{r.Table}
	}
	return slices.DeleteFunc(slices.Clone(Tables()), func(t *Table) bool { return t.Format != Transfer })
}

// Each calls use for every record, and report for whatever could not be read or
// was repaired. The record is reused for the next call. A bad record never ends
// the run: an error is use's own, or means that the file could not be read on.
func (r *Reader) Each(report func(Problem), use func(*Record) error) error {
	for _, p := range r.header {
		report(p)
	}
	rec := &Record{File: r.Name, Table: r.Table}
	for {
		if err := r.next(rec, report); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
		normalise(rec, report)
		if err := use(rec); err != nil {
			return err
		}
	}
}
