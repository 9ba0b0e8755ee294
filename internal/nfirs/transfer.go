package nfirs

import (
	"fmt"
	"slices"
	"strings"
)

// The values of TRANS_TYPE.
const (
	Add        = ""
	Change     = "1"
	Delete     = "2"
	NoActivity = "3"
)

const (
	maxDelimiter = 10
	typeField    = 5 // where an incident's records have their type
	deptField    = 2 // and a department's
)

// openTransfer reports whether head is the start of a transfer file: a
// delimiter, the vendor's record, and then transactions.
func (r *Reader) openTransfer(in *lines, head []line) bool {
	head = slices.DeleteFunc(head, func(l line) bool { return l.text == "" })
	if len(head) < 2 {
		return false
	}
	t := &transfer{in: in, delimiter: head[0].text, tables: map[string]*Table{}}
	if trimmed := strings.TrimSpace(t.delimiter); trimmed != "" {
		t.delimiter = trimmed
	}
	if len(t.delimiter) > maxDelimiter || strings.Contains(t.delimiter, ";") {
		return false
	}
	for _, table := range r.Tables() {
		t.tables[table.Name] = table
	}
	vendor, records := head[1], head[2:]
	if t.startsRecord(vendor.text) {
		records = head[1:]
		r.header = append(r.header, Problem{
			File: r.Name, Line: vendor.number, Severity: Error, Rule: "record",
			Message: "The second line must hold the vendor and software ids",
		})
	}
	if !slices.ContainsFunc(records, func(l line) bool { return t.startsRecord(l.text) }) &&
		!strings.HasSuffix(vendor.text, t.delimiter) {
		return false
	}
	in.putBack(records...)
	r.Format, r.next = Transfer, t.next
	return true
}

type transfer struct {
	in        *lines
	delimiter string
	tables    map[string]*Table
}

// recordType returns "" if the fields have no record type where one belongs.
func recordType(fields []string) string {
	for _, at := range []int{deptField, typeField} {
		if at < len(fields) {
			name := strings.TrimLeft(strings.TrimSpace(fields[at]), "0")
			if len(name) == 4 && allDigits(name) && (name[0] == '2') == (at == deptField) {
				return name
			}
		}
	}
	return ""
}

func (t *transfer) startsRecord(text string) bool {
	return recordType(strings.SplitN(text, t.delimiter, typeField+2)) != ""
}

func (t *transfer) next(rec *Record, report func(Problem)) error {
	for {
		l, err := t.in.next()
		if err != nil {
			return err
		}
		if strings.TrimSpace(l.text) == "" && !l.tooLong {
			continue
		}
		rec.Number, rec.Line = rec.Number+1, l.number
		fields := strings.Split(l.text, t.delimiter)
		name := recordType(fields)
		if name == "1040" {
			fields = strings.Split(t.restOfRemarks(l.text), t.delimiter)
		}
		if t.tables[name] == nil && name >= "7000" && name < "9000" {
			t.tables[name] = LocalTable(name)
		}
		if rec.Table = t.tables[name]; rec.Table != nil {
			if t.divide(rec, fields, report) {
				return nil
			}
			continue
		}
		message := "The record has no known record type, and was left out"
		if l.tooLong {
			message = fmt.Sprintf("The record is longer than the limit of %d bytes, and was left out", maxLine)
		}
		report(Problem{
			File: rec.File, Record: rec.Number, Line: rec.Line, Field: "RECORD_TYPE", Value: name,
			Severity: Error, Rule: "record", Message: message,
		})
	}
}

// restOfRemarks gathers remarks that run over several lines.
func (t *transfer) restOfRemarks(text string) string {
	var b strings.Builder
	b.WriteString(text)
	for strings.Count(text, t.delimiter) < len(t.tables["1040"].choices) && b.Len() < maxLine {
		l, err := t.in.next()
		if err != nil {
			break
		}
		if l.tooLong || t.startsRecord(l.text) {
			t.in.putBack(l)
			break
		}
		if b.WriteString("\n" + l.text); strings.HasSuffix(l.text, t.delimiter) {
			break
		}
	}
	return b.String()
}

// LocalModule is the module of the record types that states and departments define.
const LocalModule = "local"

// LocalTable lays out such a record: the seven key fields, then the rest as one.
func LocalTable(name string) *Table {
	t := &Table{Format: Transfer, Name: name, Modules: []string{LocalModule}}
	for _, c := range TableNamed("1000").Columns[:typeField+2] {
		t.add(c)
	}
	t.add(Column{Name: "LOCAL", Kind: Text})
	t.choices = make([]int, len(t.Columns))
	return t
}

func (t *transfer) divide(rec *Record, fields []string, report func(Problem)) bool {
	choices := rec.Table.choices
	last := len(fields) - 1
	ended := strings.TrimSpace(fields[last]) == ""
	if ended {
		fields = fields[:last]
	}
	if n := len(choices) - 1; rec.Table.Module() == LocalModule && len(fields) >= n {
		fields = append(fields[:n], strings.Join(fields[n:], t.delimiter))
	}
	// A deletion or a report of no activity may stop after its key.
	at := rec.Table.Index("TRANS_TYPE")
	keyOnly := at < len(fields) && (fields[at] == Delete || fields[at] == NoActivity)
	switch n := len(fields); {
	case n > len(choices) || n < len(choices) && !keyOnly && (!ended || n+1 < len(choices)):
		report(rec.Problem(Error, "record", "", fmt.Sprintf("The record has %d fields where type %s has %d, and was left out",
			n, rec.Table.Name, len(choices))))
		return false
	case !ended || n < len(choices) && !keyOnly:
		report(rec.Problem(Warning, "record", "", "The record lacks its last delimiter, or one of its fields"))
	}
	rec.Values = rec.Values[:0]
	for i, field := range fields {
		if choices[i] == 0 {
			rec.Values = append(rec.Values, field)
			continue
		}
		column := rec.Table.Columns[len(rec.Values)].Name
		field, ended := strings.CutSuffix(strings.TrimSpace(field), ";")
		if !ended && field != "" {
			report(rec.Problem(Warning, "choices", column, "A multiple-choice field must end with a semicolon"))
		}
		// Choices past the last column stay in it, so that none is lost.
		chosen := strings.SplitN(field, ";", choices[i])
		if strings.Count(field, ";") >= choices[i] {
			report(rec.Problem(Error, "choices", column, fmt.Sprintf("The field takes at most %d choices", choices[i])))
		}
		rec.Values = append(append(rec.Values, chosen...), make([]string, choices[i]-len(chosen))...)
	}
	rec.size()
	rec.Set("RECORD_TYPE", rec.Table.Name)
	return true
}
