package convert

import (
	"encoding/json"
	"strings"

	"example.com/irs/internal/nfirs"
)

// Rows are put together here, not by encoding/json and encoding/csv, because
// nearly every value is a short code that needs no escaping.

func appendJSONRow(row []byte, cells []cell, rec *nfirs.Record) []byte {
	for i := range cells {
		c := &cells[i]
		row = append(row, c.key...)
		switch v := c.value(rec); {
		case v == "":
			row = append(row, "null"...)
		case c.numeric && nfirs.IsNumber(v):
			row = append(row, v...)
		default:
			row = appendJSON(row, v)
		}
	}
	row[0] = '{'
	return append(row, '}', '\n')
}

func appendJSON(row []byte, v string) []byte {
	for i := range len(v) {
		if c := v[i]; c < ' ' || c == '"' || c == '\\' || c > '~' {
			quoted, _ := json.Marshal(v) // a string always marshals
			return append(row, quoted...)
		}
	}
	return append(append(append(row, '"'), v...), '"')
}

func appendCSVRow(row []byte, cells []cell, rec *nfirs.Record) []byte {
	for i := range cells {
		if v := cells[i].value(rec); v != "" {
			row = appendCSV(row, v)
		}
		row = append(row, ',')
	}
	row[len(row)-1] = '\n'
	return row
}

func appendCSV(row []byte, v string) []byte {
	// An apostrophe keeps a spreadsheet from running text as a formula.
	if c := v[0]; (c == '=' || c == '+' || c == '-' || c == '@') && !nfirs.IsNumber(v) {
		v = "'" + v
	}
	for i := range len(v) {
		if c := v[i]; c == ',' || c == '"' || c == '\n' || c == '\r' {
			return append(append(append(row, '"'), strings.ReplaceAll(v, `"`, `""`)...), '"')
		}
	}
	return append(row, v...)
}
