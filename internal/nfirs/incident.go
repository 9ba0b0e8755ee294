package nfirs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Incident holds the records of one exposure of one incident, or of a department.
type Incident struct {
	Exposure int
	Records  []*Record
	// Partial means that the files change an incident without adding it, so
	// that some of its records may be held only by the system they are sent to.
	Partial bool
}

// All returns the records that hold a module.
func (inc *Incident) All(module string) []*Record {
	var found []*Record
	for _, rec := range inc.Records {
		if slices.Contains(rec.Table.Modules, module) {
			found = append(found, rec)
		}
	}
	return found
}

// First returns the first record that holds a module, or nil.
func (inc *Incident) First(module string) *Record {
	for _, rec := range inc.Records {
		if slices.Contains(rec.Table.Modules, module) {
			return rec
		}
	}
	return nil
}

// BelongsTo reports whether parent is the record that rec hangs from.
func (r *Record) BelongsTo(parent *Record) bool {
	if !slices.Contains(parent.Table.Modules, r.Table.Parent) {
		return false
	}
	for i, column := range parent.Table.Sequence {
		own := r.Table.Sequence[i]
		if parent.Table.Index(column) >= 0 && r.Table.Index(own) >= 0 && parent.Get(column) != r.Get(own) {
			return false
		}
	}
	return true
}

// MissingKeys returns the columns of its key that a file of this table lacks.
func (t *Table) MissingKeys() []string {
	layout := TableNamed(t.Name)
	return slices.DeleteFunc(slices.Concat(KeyColumns, t.Sequence), func(column string) bool {
		return t.Index(column) >= 0 || layout != nil && layout.Index(column) < 0
	})
}

// Joins reports whether a file has the columns to say which incident a record is of.
// Without an exposure number, a record is taken to be of the main incident.
func (t *Table) Joins() bool {
	return !slices.ContainsFunc(t.MissingKeys(), func(column string) bool {
		return column != "EXP_NO" && !slices.Contains(t.Sequence, column)
	})
}

// slot is a record's place in its incident, which no other record may share.
// It is "" if the file lacks the columns to tell.
func slot(rec *Record) string {
	t := rec.Table
	if t.Module() == LocalModule || t.Name == OtherTable || t.Index("EXP_NO") < 0 && t.Index("INC_NO") >= 0 {
		return ""
	}
	parts := []string{t.Module()}
	for _, column := range t.Sequence {
		if t.Index(column) < 0 {
			return ""
		}
		parts = append(parts, rec.Get(column))
	}
	return strings.Join(parts, "\x00")
}

// assembly applies one incident's records, and its exposures', in their order.
type assembly struct {
	incidents map[int]*Incident
	// slots holds nil for a record that the files have deleted.
	slots  map[*Incident]map[string]*Record
	report func(Problem)
}

func assemble(records []*Record, report func(Problem)) []*Incident {
	a := assembly{incidents: map[int]*Incident{}, slots: map[*Incident]map[string]*Record{}, report: report}
	var incidents []*Incident
	for _, rec := range records {
		exposure, _ := rec.Int("EXP_NO")
		inc := a.incidents[exposure]
		if inc == nil {
			inc = &Incident{Exposure: exposure}
			a.incidents[exposure], a.slots[inc] = inc, map[string]*Record{}
			incidents = append(incidents, inc)
		}
		a.apply(inc, rec)
	}
	incidents = slices.DeleteFunc(incidents, func(inc *Incident) bool { return len(inc.Records) == 0 })
	slices.SortFunc(incidents, func(a, b *Incident) int { return cmp.Compare(a.Exposure, b.Exposure) })
	return incidents
}

func isMain(rec *Record) bool { return rec.Table.Parent == "" && rec.Table.Module() != LocalModule }

func (a *assembly) apply(inc *Incident, rec *Record) {
	place, transaction := slot(rec), rec.Get("TRANS_TYPE")
	held, known := a.slots[inc][place]
	if transaction == Change || transaction == Delete {
		_, hasBasic := a.slots[inc]["basic"]
		inc.Partial = inc.Partial || !hasBasic
	}
	switch {
	case transaction == NoActivity:
	case transaction == Delete:
		if held == nil && !isMain(rec) && (known || !inc.Partial) {
			a.fail(rec, 4, "The record to delete does not exist")
		}
		a.remove(inc, rec)
	case held == nil:
		if transaction == Change && known && isMain(rec) {
			a.fail(rec, 3, "The incident to change has been deleted")
		}
		if transaction == Add && known && rec.Table.Module() == "basic" {
			inc.Partial = false // deleted, and now sent afresh
		}
		if inc.Records = append(inc.Records, rec); place != "" {
			a.slots[inc][place] = rec
		}
	case transaction == Change:
		inc.Records[slices.Index(inc.Records, held)], a.slots[inc][place] = rec, rec
	default:
		edit := 1
		if rec.Table.Module() == "ems" {
			edit = 117
		} else if rec.Table.Format == Transfer && !isMain(rec) {
			edit = 3
		}
		if rec.Table.Format == Version41 { // the edits are version 5.0's
			edit = 0
		}
		a.fail(rec, edit, fmt.Sprintf("The record has the same key as record %d of %s", held.Number, held.File))
	}
}

// remove deletes a record with all that hangs from it. Deleting an incident
// deletes its exposures too.
func (a *assembly) remove(inc *Incident, rec *Record) {
	gone := slot(rec)
	for _, other := range a.incidents {
		if other != inc && (!isMain(rec) || inc.Exposure != 0) {
			continue
		}
		other.Records = slices.DeleteFunc(other.Records, func(r *Record) bool {
			if isMain(rec) || slot(r) == gone || r.BelongsTo(rec) {
				a.slots[other][slot(r)] = nil
				return true
			}
			return false
		})
	}
	a.slots[inc][gone] = nil
}

func (a *assembly) fail(rec *Record, edit int, message string) {
	field := "INC_NO"
	if n := len(rec.Table.Sequence); n > 0 {
		field = rec.Table.Sequence[n-1]
	} else if rec.Table.Index(field) < 0 {
		field = "FDID"
	}
	p := rec.Problem(Error, "key", field, message)
	p.Edit = edit
	a.report(p)
}
