package nfirs

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// KeyColumns identify an incident in the 5.0 formats.
var KeyColumns = []string{"STATE", "FDID", "INC_DATE", "INC_NO", "EXP_NO"}

// OtherTable names a table that has the 5.0 keys and no known layout.
const OtherTable = "other"

// derivedDate is the column added to a 4.1 table that splits its date in three.
const derivedDate = "INC_DATE"

func columnName(heading string) string {
	name := strings.ToUpper(strings.Trim(heading, " \t\"'\u00a0\ufeff"))
	// A dBase table saved as CSV can keep each column's type: STATE,C,2.
	name, _, _ = strings.Cut(name, ",")
	return strings.ReplaceAll(name, " ", "_")
}

// recognise returns the table that a file with these headings holds, or nil.
// Analysts drop, add and reorder columns, so the best match wins; the file's
// name only breaks a tie.
func recognise(file string, headings []string) *Table {
	names := make([]string, len(headings))
	for i, h := range headings {
		names[i] = columnName(h)
	}
	var best *Table
	var bestScore []int
	for _, t := range Tables() {
		if t.Format == Transfer {
			continue
		}
		matched, own, named := 0, 0, 0
		for _, name := range names {
			if t.Index(name) >= 0 {
				matched++
				if !slices.Contains(KeyColumns, name) && name != "VERSION" {
					own++
				}
			}
		}
		if strings.Contains(strings.ToLower(filepath.Base(file)), t.Name) {
			named = len(t.Name)
		}
		// A 4.1 table is claimed only by most of its columns: their short names
		// (AGE, SEX, ZIP) turn up in 5.0 extracts too.
		plausible := own > 0 && matched >= 2 && (matched*2 > len(names) || matched >= 5) &&
			(t.Format == Release || matched*4 > len(names)*3 && own > 1)
		score := []int{matched, named, -len(t.Columns)}
		if plausible && slices.Compare(score, bestScore) > 0 {
			best, bestScore = t, score
		}
	}
	if best == nil {
		if !slices.Contains(names, "FDID") || !slices.Contains(names, "INC_NO") {
			return nil
		}
		best = &Table{Format: Release, Name: OtherTable, Modules: []string{OtherTable}, Parent: "basic"}
		for _, c := range TableNamed("basicincident").Columns[:len(KeyColumns)+1] {
			best.add(c)
		}
	}
	return best.view(names)
}

// view returns the layout as a file with these columns holds it. Columns that
// the layout lacks are kept, as text.
func (t *Table) view(names []string) *Table {
	v := &Table{Format: t.Format, Name: t.Name, Modules: t.Modules, Parent: t.Parent, Sequence: t.Sequence}
	for i, name := range names {
		if name == "" {
			name = fmt.Sprintf("COLUMN_%d", i+1)
		}
		for v.Index(name) >= 0 {
			name += "_"
		}
		if at := t.Index(name); at >= 0 {
			v.add(t.Columns[at])
		} else {
			v.add(Column{Name: name, Kind: Text})
			v.Unknown = append(v.Unknown, name)
		}
	}
	if t.Format == Version41 && v.Index(derivedDate) < 0 && v.dateParts() != nil {
		v.add(Column{Name: derivedDate, Kind: Date})
	}
	return v
}

// dateParts returns the year, month and day columns of a 4.1 incident's date.
func (t *Table) dateParts() []int {
	parts := []int{t.Index("I_YEAR"), t.Index("I_MON"), t.Index("I_DAY")}
	if slices.Contains(parts, -1) {
		return nil
	}
	return parts
}

// size gives the record one value for each of its table's columns.
func (r *Record) size() {
	for len(r.Values) < len(r.Table.Columns) {
		r.Values = append(r.Values, "")
	}
}
