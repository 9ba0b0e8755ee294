package edits

import (
	"slices"

	"example.com/irs/internal/nfirs"
)

// sequence follows a transfer file from one transaction to the next.
type sequence struct {
	key                    [5]string
	incidents, departments bool
}

// checkTransaction checks what only a transfer file can get wrong.
func (c *checker) checkTransaction(seq *sequence, rec *nfirs.Record) {
	fail := func(severity nfirs.Severity, rule string, edit int, field, message string) {
		p := withValue(rec.Problem(severity, rule, field, message), rec)
		p.Edit = edit
		c.report(p)
	}
	t, transaction := rec.Table, rec.Get("TRANS_TYPE")
	switch {
	case transaction == nfirs.NoActivity:
		number, _ := rec.Int("INC_NO")
		if exposure, _ := rec.Int("EXP_NO"); t.Module() != "header" || number != 0 || exposure != 0 {
			fail(nfirs.Error, "edit", 4, "TRANS_TYPE", "No activity is sent as a header alone, with incident and exposure numbers of 0")
		}
	case transaction == nfirs.Delete && t.Module() != "header":
		for i := t.Index("TRANS_TYPE") + 1; i < len(t.Columns); i++ {
			// A flag that nobody set is sent as N.
			if v := rec.Values[i]; v != "" && v != "N" && !slices.Contains(t.Sequence, t.Columns[i].Name) {
				fail(nfirs.Warning, "edit", 4, t.Columns[i].Name, "A deletion carries only its key")
				break
			}
		}
	}
	if date := rec.Get("INC_DATE"); len(date) == len("2006-01") && date[4] == '-' && transaction != nfirs.NoActivity {
		fail(nfirs.Error, "type", 0, "INC_DATE", "The incident's date needs its day")
	}

	wasMixed := seq.incidents && seq.departments
	isIncident := t.Index("INC_NO") >= 0
	seq.incidents, seq.departments = seq.incidents || isIncident, seq.departments || !isIncident
	if seq.incidents && seq.departments && !wasMixed {
		fail(nfirs.Error, "order", 0, "RECORD_TYPE", "Department records and incident records go in separate files")
	}
	var key [5]string
	for i, column := range nfirs.KeyColumns {
		key[i] = rec.Get(column)
	}
	if isIncident && t.Parent != "" && transaction == nfirs.Add && key != seq.key {
		fail(nfirs.Error, "order", 0, "RECORD_TYPE", "The record is apart from the rest of its incident")
	}
	seq.key = key
}

// checkOrder checks a whole incident of a transfer file, or of a department.
func (c *checker) checkOrder(inc *nfirs.Incident, rec, parent *nfirs.Record) {
	if rec.Get("TRANS_TYPE") == nfirs.Add && parent.Get("TRANS_TYPE") == nfirs.Add && parent.File == rec.File && parent.Number > rec.Number {
		c.report(withValue(rec.Problem(nfirs.Error, "order", "RECORD_TYPE", "The record comes before the one that it belongs to"), rec))
	}
	// Edit 117 numbers patients.
	if n := len(rec.Table.Sequence); n > 0 && rec.Table.Module() != "ems" {
		column, siblings := rec.Table.Sequence[n-1], 0
		for _, other := range inc.Records {
			if other.Table.Name == rec.Table.Name && other.BelongsTo(parent) {
				siblings++
			}
		}
		if number, ok := rec.Int(column); ok && (number < 1 || number > siblings) {
			c.report(withValue(rec.Problem(nfirs.Error, "order", column, "These records are numbered from 1 with no gaps"), rec))
		}
	}
}
