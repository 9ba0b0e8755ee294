package edits

import (
	"fmt"
	"slices"
	"strings"

	"example.com/irs/internal/nfirs"
)

// NotRun names the checks that could not run, wholly or in part, for lack of one thing.
type NotRun struct {
	Table  string   `json:"table"`
	Column string   `json:"column,omitempty"` // if the table was given without it
	Edits  []int    `json:"edits"`
	Rules  []string `json:"rules"` // checks that have no number
}

func (n NotRun) String() string {
	var parts []string
	if len(n.Edits) > 0 {
		noun := "edits "
		if len(n.Edits) == 1 {
			noun = "edit "
		}
		parts = append(parts, noun+strings.ReplaceAll(strings.Trim(fmt.Sprint(n.Edits), "[]"), " ", ", "))
	}
	if len(n.Rules) > 0 {
		parts = append(parts, strings.Join(n.Rules, ", ")+" checks")
	}
	lack := "the table " + n.Table
	if n.Column != "" {
		lack = "the column " + n.Column + " of " + n.Table
	}
	return "Not run, for lack of " + lack + ": " + strings.Join(parts, "; ")
}

// plan works out from the files' columns what can be checked.
type plan struct {
	tables []*nfirs.Table
	edits  map[string][]*compiled // by the name of the table that they are tried on
	notRun []NotRun
}

func newPlan(tables []*nfirs.Table) *plan {
	p := &plan{tables: tables, edits: map[string][]*compiled{}}
	for _, format := range []nfirs.Format{nfirs.Release, nfirs.Transfer} {
		if !slices.ContainsFunc(tables, func(t *nfirs.Table) bool { return t.Format == format }) {
			continue
		}
		for _, e := range allEdits() {
			layout := layoutOf(format, e.module)
			if layout == nil {
				if e.number > 0 && e.module == "apparatus" {
					p.skip(transferOnly(e.module), "", e.number, e.rule)
				}
				continue
			}
			c := compile(e, format)
			if table, column := p.lacks(c); table != "" {
				p.skip(table, column, e.number, e.rule)
			} else {
				p.edits[layout.Name] = append(p.edits[layout.Name], c)
			}
		}
	}
	for _, t := range tables {
		for _, column := range t.MissingKeys() {
			p.skip(t.Name, column, 0, "key")
		}
		if t.Parent != "" && len(p.holding(t.Format, t.Parent)) == 0 {
			p.skip(layoutOf(t.Format, t.Parent).Name, "", 0, "key")
		}
	}
	return p
}

func transferOnly(module string) string { return module + " (transfer files only)" }

func (p *plan) holding(format nfirs.Format, module string) []*nfirs.Table {
	return slices.DeleteFunc(slices.Clone(p.tables), func(t *nfirs.Table) bool {
		return t.Format != format || !slices.Contains(t.Modules, module)
	})
}

// lacks returns the first table, or column of a table, that an edit needs and was not given.
func (p *plan) lacks(c *compiled) (table, column string) {
	own := layoutOf(c.format, c.module)
	joined := c.whole || slices.ContainsFunc(c.needs, func(n need) bool { return layoutOf(c.format, n.module) != own })
	for _, n := range c.needs {
		layout, given := layoutOf(c.format, n.module), p.holding(c.format, n.module)
		if layout == nil {
			return transferOnly(n.module), ""
		}
		if len(given) == 0 {
			return layout.Name, ""
		}
		for _, t := range given {
			if n.column != "" && t.Index(n.column) < 0 {
				return t.Name, n.column
			}
			if joined && !t.Joins() {
				return t.Name, t.MissingKeys()[0]
			}
		}
	}
	return "", ""
}

func (p *plan) skip(table, column string, edit int, rule string) {
	at := slices.IndexFunc(p.notRun, func(n NotRun) bool { return n.Table == table && n.Column == column })
	if at < 0 {
		at, p.notRun = len(p.notRun), append(p.notRun, NotRun{Table: table, Column: column, Edits: []int{}, Rules: []string{}})
	}
	switch n := &p.notRun[at]; {
	case edit > 0 && !slices.Contains(n.Edits, edit):
		n.Edits = append(n.Edits, edit)
	case edit == 0 && !slices.Contains(n.Rules, rule):
		n.Rules = append(n.Rules, rule)
	}
}
