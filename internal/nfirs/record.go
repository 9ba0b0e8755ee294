package nfirs

import (
	"fmt"
	"strconv"
	"strings"
)

// Record is one row of a table, or one transaction of a transfer file. Dates
// and times are ISO 8601, numbers have no padding, and a missing value is "".
// A value that could not be read stays as the file had it.
type Record struct {
	Table  *Table
	File   string
	Number int // from 1, counting records and not headings
	Line   int // 0 in a dBase file
	Values []string
}

// NewRecord returns an empty record of the named layout.
func NewRecord(table string) *Record {
	t := TableNamed(table)
	return &Record{Table: t, Values: make([]string, len(t.Columns))}
}

// Get returns a column's value, or "" if there is no such record or column.
func (r *Record) Get(column string) string {
	if r != nil {
		if i, ok := r.Table.index[column]; ok {
			return r.Values[i]
		}
	}
	return ""
}

// National is Get without the character that a state may add to a code.
func (r *Record) National(column string) string {
	if r != nil {
		if i, ok := r.Table.index[column]; ok {
			return r.Table.Columns[i].National(r.Values[i])
		}
	}
	return ""
}

// Int returns a column's whole number, and whether it holds one.
func (r *Record) Int(column string) (int, bool) {
	n, err := strconv.Atoi(r.Get(column))
	return n, err == nil
}

// Set gives a value to a column, which must be in the record's table.
func (r *Record) Set(column, value string) { r.Values[r.Table.Index(column)] = value }

// Problem returns a problem placed at one field of the record, or at all of it.
func (r *Record) Problem(severity Severity, rule, field, message string) Problem {
	return Problem{
		File: r.File, Table: r.Table.Name, Record: r.Number, Line: r.Line,
		Field: field, Severity: severity, Rule: rule, Message: message,
	}
}

// Severity says how much a problem matters. Information changes no exit status.
type Severity string

// The severities, which are those of irs check.
const (
	Error       Severity = "error"
	Warning     Severity = "warning"
	Information Severity = "information"
)

// Problem is something wrong or remarkable, with its place.
type Problem struct {
	File     string   `json:"file"`
	Table    string   `json:"table,omitempty"`
	Record   int      `json:"record,omitempty"`
	Line     int      `json:"line,omitempty"`
	Field    string   `json:"field,omitempty"`
	Value    string   `json:"value,omitempty"` // never free text, which may name a person
	Severity Severity `json:"severity"`
	Rule     string   `json:"rule"`
	Edit     int      `json:"edit,omitempty"`
	Message  string   `json:"message"`
}

func (p Problem) String() string {
	var b strings.Builder
	b.WriteString(p.File)
	if p.Record > 0 {
		fmt.Fprintf(&b, ": record %d", p.Record)
	}
	if p.Line > 0 {
		fmt.Fprintf(&b, " (line %d)", p.Line)
	}
	if p.Field != "" {
		b.WriteString(": " + p.Field)
	}
	if p.Value != "" {
		fmt.Fprintf(&b, " %.40q", p.Value)
	}
	b.WriteString(": " + string(p.Severity))
	if p.Edit > 0 {
		fmt.Fprintf(&b, ", edit %d", p.Edit)
	}
	return b.String() + ": " + p.Message
}
