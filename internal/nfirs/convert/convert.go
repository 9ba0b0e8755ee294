// Package convert writes NFIRS records as JSON Lines or CSV, one row for each,
// in constant memory. It may import nfirs only.
package convert

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/irs/internal/nfirs"
)

const (
	tableColumn = "TABLE"
	labelSuffix = "_LABEL"
)

// Options say what to write.
type Options struct {
	CSV    bool         // otherwise JSON Lines
	Table  string       // if set, only this table or record type
	Labels nfirs.Lookup // if not nil, a label follows each code that it can decode
}

// cell is one column of the output.
type cell struct {
	name    string
	key     string // the name as a JSON key, with the punctuation round it
	source  int    // the record's column, or -1 for none
	fixed   string // the value if there is no source
	numeric bool
	label   func(string) string
}

func (c *cell) value(rec *nfirs.Record) string {
	switch {
	case c.source < 0:
		return c.fixed
	case c.label != nil:
		return c.label(rec.Values[c.source])
	}
	return rec.Values[c.source]
}

type converter struct {
	Options
	mixed    bool     // whether rows must name their table
	headings []string // of CSV, which has the same columns in every row
	cells    map[*nfirs.Table][]cell
}

// Write converts the files in order, and returns how many rows it wrote.
func Write(w io.Writer, files []*nfirs.Reader, o Options, report func(nfirs.Problem)) (rows int, err error) {
	c, err := newConverter(files, o)
	if err != nil {
		return 0, err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	appendRow := appendJSONRow
	var row []byte
	if o.CSV {
		appendRow = appendCSVRow
		for _, name := range c.headings {
			row = append(appendCSV(row, name), ',')
		}
		row[len(row)-1] = '\n'
		if _, err := out.Write(row); err != nil {
			return 0, err
		}
	}
	for _, file := range files {
		err = file.Each(report, func(rec *nfirs.Record) error {
			if o.Table != "" && rec.Table.Name != o.Table {
				return nil
			}
			rows++
			row = appendRow(row[:0], c.cellsOf(rec.Table), rec)
			_, err := out.Write(row)
			return err
		})
		if err != nil {
			break
		}
	}
	if flushed := out.Flush(); err == nil {
		err = flushed
	}
	return rows, err
}

func newConverter(files []*nfirs.Reader, o Options) (*converter, error) {
	c := &converter{Options: o, cells: map[*nfirs.Table][]cell{}}
	var tables []*nfirs.Table
	var names []string
	for _, file := range files {
		tables = append(tables, file.Tables()...)
		if file.Format == nfirs.Transfer {
			tables = append(tables, nfirs.LocalTable(localName(o.Table)))
		} else {
			c.mixed = c.mixed || o.Table == "" && file.Table.Name != tables[0].Name
		}
	}
	c.mixed = c.mixed || o.Table == "" && slices.ContainsFunc(tables, func(t *nfirs.Table) bool { return t.Format != tables[0].Format })
	for _, t := range tables {
		if !slices.Contains(names, t.Name) {
			names = append(names, t.Name)
		}
		if o.Table != "" && t.Name != o.Table {
			continue
		}
		for _, own := range c.ownCells(t) {
			if !slices.Contains(c.headings, own.name) {
				c.headings = append(c.headings, own.name)
			}
		}
	}
	if len(c.headings) == 0 {
		return nil, fmt.Errorf("the files have no table %q: choose from %s", o.Table, strings.Join(names, ", "))
	}
	return c, nil
}

// localName is the locally defined record type that was asked for, or else the first.
func localName(table string) string {
	if len(table) == 4 && table >= "7000" && table < "9000" {
		return table
	}
	return "7000"
}

func (c *converter) ownCells(t *nfirs.Table) []cell {
	var cells []cell
	if c.mixed && t.Index(tableColumn) < 0 {
		cells = append(cells, cell{name: tableColumn, source: -1, fixed: t.Name})
	}
	for i := range t.Columns {
		column := &t.Columns[i]
		cells = append(cells, cell{name: column.Name, source: i, numeric: column.Kind.Numeric()})
		if c.Labels == nil || t.Index(column.Name+labelSuffix) >= 0 {
			continue
		}
		if label := c.Labels.Labeller(t.Format, column); label != nil {
			cells = append(cells, cell{name: column.Name + labelSuffix, source: i, label: label})
		}
	}
	for i := range cells {
		cells[i].key = string(appendJSON([]byte{','}, cells[i].name)) + ":"
	}
	return cells
}

func (c *converter) cellsOf(t *nfirs.Table) []cell {
	if cells, ok := c.cells[t]; ok {
		return cells
	}
	cells := c.ownCells(t)
	if c.CSV {
		own := cells
		cells = make([]cell, len(c.headings))
		for i, name := range c.headings {
			cells[i].source = -1
			if at := slices.IndexFunc(own, func(c cell) bool { return c.name == name }); at >= 0 {
				cells[i] = own[at]
			}
		}
	}
	c.cells[t] = cells
	return cells
}
