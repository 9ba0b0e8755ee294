// Package edits checks NFIRS files: each value against its layout, the keys
// that join tables, the modules that an incident needs, and the numbered
// relational edits in data/edits.csv. It may import nfirs only.
package edits

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"slices"
	"strconv"
	"sync"

	"example.com/irs/internal/nfirs"
)

//go:embed data/*.csv
var data embed.FS

// edit is one row of data/edits.csv. A numbered edit can have several.
type edit struct {
	number   int
	rule     string
	module   string
	field    string
	severity nfirs.Severity
	fails    ast.Expr
	message  string
}

// The tables are written in Go's expression syntax, to have its parser.
func parse(source string) ast.Expr {
	expr, err := parser.ParseExpr(source)
	if err != nil {
		panic(fmt.Errorf("edit %q: %w", source, err))
	}
	return expr
}

var allEdits = sync.OnceValue(func() []*edit {
	var edits []*edit
	for _, row := range nfirs.DataRows(data, "data/edits.csv") {
		e := &edit{rule: row[0], module: row[1], field: row[2], severity: nfirs.Severity(row[3]), fails: parse(row[4]), message: row[5]}
		if number, err := strconv.Atoi(row[0]); err == nil {
			e.number, e.rule = number, "edit"
		}
		edits = append(edits, e)
	}
	return edits
})

var terms = sync.OnceValue(func() map[string]ast.Expr {
	terms := map[string]ast.Expr{}
	for _, row := range nfirs.DataRows(data, "data/terms.csv") {
		terms[row[0]] = parse(row[1])
	}
	return terms
})

// layoutOf returns the layout that holds a module in a format, or nil.
func layoutOf(format nfirs.Format, module string) *nfirs.Table {
	for _, t := range nfirs.Tables() {
		if t.Format == format && slices.Contains(t.Modules, module) {
			return t
		}
	}
	return nil
}
