package edits

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/nfirs"
)

// checkFields holds each value to its column. The reader has already reported
// the dates and numbers that it could not read.
func (c *checker) checkFields(rec *nfirs.Record) {
	t := rec.Table
	for i, v := range rec.Values {
		column := &t.Columns[i]
		if v == "" {
			if isKey(t, column.Name) {
				c.report(rec.Problem(nfirs.Error, "required", column.Name, "This part of the record's key is blank"))
			}
		} else if rule, message := c.fieldFault(t.Format, column, v); rule != "" {
			c.report(withValue(rec.Problem(nfirs.Error, rule, column.Name, message), rec))
		}
	}
}

func isKey(t *nfirs.Table, column string) bool {
	if t.Module() == "department41" { // its incident number is padding
		return column == "STATE" || column == "FDID"
	}
	return slices.Contains(nfirs.KeyColumns, column) || slices.Contains(t.Sequence, column) && column != "AGENCY_NAM"
}

// withValue adds the field's value to a problem, unless it is free text.
func withValue(p nfirs.Problem, rec *nfirs.Record) nfirs.Problem {
	if at := rec.Table.Index(p.Field); at >= 0 && rec.Table.Columns[at].Kind != nfirs.Text {
		p.Value = rec.Values[at]
	}
	return p
}

func digits(v string) bool { return strings.Trim(v, "0123456789") == "" }

func (c *checker) fieldFault(format nfirs.Format, column *nfirs.Column, v string) (rule, message string) {
	switch column.Kind {
	case nfirs.Code:
		if column.Codes != nil {
			return c.codeFault(format, column, v)
		}
		if format == nfirs.Transfer {
			v = column.National(v)
		}
	case nfirs.Flag:
		if v != "Y" && v != "N" {
			return "type", "The value must be Y or N"
		}
	case nfirs.Count, nfirs.Signed, nfirs.Decimal:
		if !nfirs.IsNumber(v) {
			return "", ""
		}
		if v[0] == '-' && column.Kind != nfirs.Signed && column.Name != "LONGITUDE" && column.Name != "LATITUDE" {
			return "type", "The value cannot be negative"
		}
		v, _, _ = strings.Cut(strings.TrimPrefix(v, "-"), ".")
	case nfirs.Digits:
		if !digits(v) {
			return "type", "The value must be digits only"
		}
		if column.Name == "RECORD_TYPE" {
			return "", ""
		}
	case nfirs.Zip:
		if !digits(v) || len(v) != 5 && len(v) != 9 {
			return "type", "A ZIP code has five or nine digits"
		}
	case nfirs.Date, nfirs.Time, nfirs.Clock:
		return "", ""
	case nfirs.Text, nfirs.Reference, nfirs.Padded, nfirs.Version:
	}
	if column.Width > 0 && utf8.RuneCountInString(v) > column.Width {
		return "length", fmt.Sprintf("The value is longer than the field's %d characters", column.Width)
	}
	return "", ""
}

func (c *checker) codeFault(format nfirs.Format, column *nfirs.Column, v string) (rule, message string) {
	// A state may add one character to most codes, which a release leaves off.
	if format == nfirs.Transfer && !fixedCodes[column.Codes.Name] {
		v = column.National(v)
	}
	if column.Codes.Has(v) {
		return "", ""
	}
	if len(v) < column.Width && digits(v) {
		return "code", "The value is a group heading, or too short to be a code of this field"
	}
	// A release's own list has the codes that were added in its time.
	if c.lookup[column.Codes.Name][v] != "" || c.lookup[column.Name][v] != "" {
		return "", ""
	}
	return "code", "The value is not a code of this field"
}

// fixedCodes are the lists whose codes a state cannot extend.
var fixedCodes = map[string]bool{
	"STATE": true, "TRANS_TYPE": true, "GENDER": true, "LOC_TYPE": true, "STREET_PRE": true, "STREETTYPE": true,
	"CONF_ORIG": true, "NORTH_SOUT": true, "EAST_WEST": true, "SUBSECTION": true, "MERIDIAN": true,
	"NAME_PREFIX": true, "NAME_SUFFIX": true,
}
