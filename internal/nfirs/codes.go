package nfirs

import (
	"fmt"
	"strings"
	"sync"
)

// CodeList holds the codes that a column may take. Group headings, which a
// release lists among its codes, are not in it.
type CodeList struct {
	Name  string // its FIELDID in a release's codelookup table
	codes map[string]bool
}

// Has reports whether code is in the list. A nil list has no codes.
func (l *CodeList) Has(code string) bool { return l != nil && l.codes[code] }

var codeLists = sync.OnceValue(func() map[string]*CodeList {
	lists := map[string]*CodeList{}
	for _, row := range DataRows(data, "data/codes.csv") {
		l := &CodeList{Name: row[0], codes: map[string]bool{}}
		for code := range strings.FieldsSeq(row[1]) {
			l.codes[code] = true
		}
		lists[l.Name] = l
	}
	return lists
})

var incidentTypes = sync.OnceValue(func() map[string]string {
	labels := map[string]string{}
	for _, row := range DataRows(data, "data/incident-types.csv") {
		labels[row[0]] = row[1]
	}
	return labels
})

// National drops the one character that a state may add to a national code.
func (c *Column) National(value string) string {
	if c.Kind == Code && len(value) == c.Width+1 {
		return value[:c.Width]
	}
	return value
}

// Lookup holds the labels of a release's codelookup table, by field and code.
type Lookup map[string]map[string]string

// Add takes in the codelookup table that r reads.
func (l Lookup) Add(r *Reader) error {
	if !r.IsLookup() {
		return fmt.Errorf("%s is not a codelookup table: it needs the columns FIELDID, CODE_VALUE and CODE_DESCR", r.Name)
	}
	return r.Each(func(Problem) {}, func(rec *Record) error {
		field, code := strings.ToUpper(rec.Get("FIELDID")), rec.Get("CODE_VALUE")
		if code == "" { // a list's title
			return nil
		}
		if l[field] == nil {
			l[field] = map[string]string{}
		}
		l[field][code] = rec.Get("CODE_DESCR")
		return nil
	})
}

// Labeller returns what decodes a column, or nil if nothing can. It gives ""
// for a value that is no code, such as a group heading.
func (l Lookup) Labeller(format Format, c *Column) func(value string) string {
	// Version 4.1 has column names in common with 5.0, but other codes.
	if c.Kind != Code || format == Version41 && c.Codes == nil {
		return nil
	}
	labels, builtIn := l[c.Name], map[string]string(nil)
	if c.Codes != nil && l[c.Codes.Name] != nil {
		labels = l[c.Codes.Name]
	}
	if c.Name == "INC_TYPE" {
		builtIn = incidentTypes()
	}
	if labels == nil && builtIn == nil {
		return nil
	}
	return func(value string) string {
		if len(value) < c.Width && allDigits(value) {
			return ""
		}
		value = c.National(value)
		if label, ok := builtIn[value]; ok {
			return label
		}
		return labels[value]
	}
}

// Ranges is a set of codes, written as in "100-118 150 UUU".
type Ranges [][2]string

// ParseRanges reads such a set.
func ParseRanges(text string) Ranges {
	var ranges Ranges
	for item := range strings.FieldsSeq(text) {
		low, high, ok := strings.Cut(item, "-")
		if !ok {
			high = low
		}
		ranges = append(ranges, [2]string{low, high})
	}
	return ranges
}

// Has reports whether the code is in the set. A shorter code is the lesser.
func (r Ranges) Has(code string) bool {
	inOrder := func(a, b string) bool { return len(a) < len(b) || len(a) == len(b) && a <= b }
	for _, span := range r {
		if inOrder(span[0], code) && inOrder(code, span[1]) {
			return true
		}
	}
	return false
}
