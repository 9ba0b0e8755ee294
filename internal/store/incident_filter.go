package store

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	q "example.com/irs/questions"
)

// filter is a selection on its way into SQL.
type filter struct {
	selection.Selection

	basis         basis
	inCut         *filter   // keeps to the incidents that it selects
	of            *q.Group  // whose rows are being counted
	changedBefore time.Time // the feed's horizon
	spread        spread    // of Address
	sample        float64   // the percentage of the narrow table to read, or 0 for all
	commonWords   bool      // see hasCommonWords
}

const unclaimed = `(service, ` + foldedOfficer + `) not in
	(select service, lower(name) from users where service is not null and role in ('officer', 'qa') and not disabled)`

// The two tables as one. PostgreSQL leaves out a left join that nothing reads from.
var (
	wideRows   = `incidents join (select service, id, ` + codedOnlyColumns + ` from coded) coded using (service, id)`
	narrowRows = `coded left join (select service, id, answers from incidents) wide using (service, id)`
)

// source returns the table to select from, which is the narrow one if that is enough for the query and the filter.
func (f filter) source(narrowServes bool) string {
	switch {
	case f.basis.cut != nil:
		return f.basis.cut.rows()
	case f.sample > 0:
		return strings.Replace(narrowRows, "coded", fmt.Sprintf("coded tablesample system (%f) repeatable (0)", f.sample), 1)
	case narrowServes && !f.needsWideRow():
		return narrowRows
	case narrowServes || f.Repeated || !f.Condition().IsZero():
		return wideRows
	}
	return "incidents"
}

// needsWideRow reports whether the filter uses a column or an index that only the table incidents has.
func (f filter) needsWideRow() bool {
	return f.RecordedHere || f.Number != "" || f.Address != "" || !f.ChangedSince.IsZero() || !f.changedBefore.IsZero() ||
		slices.ContainsFunc(selection.Conjuncts(f.Where), func(c q.Condition) bool { return c.Test() == q.TestIn && c.Field().Name() == premisesField })
}

// apply adds every condition but those of Number and Address, which differ between the branches.
func (f filter) apply(v incident.Visibility, w *where) {
	if w.basis = f.basis; f.inCut != nil {
		f.inCut.applyInCut(v, w)
	}
	w.addIf(f.spread.serviceColumn()+" = ?", f.Service)
	w.addIf("territory = ?", f.Territory)
	w.addIf("station = ?", f.Station)
	w.addIf(officerIs, f.Officer)
	if !f.From.IsZero() {
		w.add("listed_at >= ? and called_at is not null", f.From)
	}
	if !f.To.IsZero() {
		w.add("listed_at < ? and called_at is not null", f.To)
	}
	if !f.OlderThan.IsZero() {
		w.add("listed_at < ?", f.OlderThan)
	}
	if f.Awaiting != "" {
		w.add("id = any (array(select incident_id from queries where awaits = ? and awaits <> '' and ? in (service, '')))", f.Awaiting, f.Service)
	}
	if f.Import != 0 {
		w.add("id in (select incident_id from history where import_id = ? and import_id <> 0)", f.Import)
	}
	if f.RecordedHere {
		w.add("not historical")
	}
	if f.Unclaimed {
		w.add(unclaimed)
	}
	if f.ByNeighbour {
		w.add("territory <> service")
		w.addIf("territory = ?", v.Service)
	}
	if !f.ChangedSince.IsZero() {
		w.add("updated_at >= ?", f.ChangedSince)
	}
	if !f.changedBefore.IsZero() {
		w.add("updated_at < ?", f.changedBefore)
	}
	if len(f.Statuses) > 0 {
		// Written out, so that the planner can match the partial index of incidents in hand.
		w.add("status in (" + selection.StatusCodes(f.Statuses) + ")")
	}
	w.readLocalAs(v, f.Selection)
	w.commonWords = f.commonWords
	w.addCondition(f.Condition(), f.of)
	if f.Repeated {
		f.applyRepeated(v, w)
	}
}

// applyRepeated looks for repeats among what a report counted, however the list has been narrowed since.
func (f filter) applyRepeated(v incident.Visibility, w *where) {
	counted := filter{basis: f.basis, Selection: selection.Selection{Territory: f.Territory, From: f.From, To: f.To, Statuses: f.Statuses, Where: f.Where}}
	if slices.ContainsFunc(f.Where.Fields(), func(field *q.Field) bool { return field.Question() != nil && field.Question().IsLocal() }) {
		counted.Service = f.Service // which, for a command, says whose own questions are meant
	}
	inner := &where{args: w.args}
	counted.applyAll(v, inner)
	w.args = inner.args
	w.add(samePremises(writtenAddress) + " in (select " + samePremises(writtenAddress) + " from " + counted.source(true) + " where " + inner.String() + " and address_key <> '' group by 1 having count(*) > 1)")
}

// applyAll is the whole filter as one condition, for a query that reads all that it selects.
func (f filter) applyAll(v incident.Visibility, w *where) {
	branches := f.branches(v, w)
	w.add("(" + strings.Join(branches, ") or (") + ")")
}

// branches returns conditions that together select the filter's incidents in view, none of them twice.
// A service's own incidents and those over its border lie in different indexes, and only a query
// that reads each in order can stop at the end of a page.
func (f filter) branches(v incident.Visibility, w *where) []string {
	f.apply(v, w)
	own := "true"
	if f.Number != "" {
		own = numberStarts(w, "number", f.Number)
	}
	orNational := ""
	if number, isNational := incident.ParseNationalNumber(strings.ToUpper(f.Number)); isNational {
		orNational = " or national_number <> '' and national_number = " + w.arg(number.String())
		own = "(" + own + orNational + ")"
	}
	switch {
	case f.spread == common:
		own += " and " + hasWords(w, f.Address)
	case f.Address != "":
		own += " and " + hasIndexedWords(w, f.Address, f.attending(v))
	}
	if !isOneService(v) {
		if f.Service == "" && f.Territory != "" {
			own = inView(v, w) + " and " + own
			return []string{own + " and service = " + w.arg(f.Territory), own + " and territory <> service"}
		}
		if f.Service == "" && (f.Number != "" || f.Station != "" || f.Officer != "") {
			own += " and service = any (array(select code from services))" // lets the indexes that start with the service serve
		}
		return []string{inView(v, w) + " and " + own}
	}
	service := w.arg(v.Service)
	own = f.spread.serviceColumn() + " = " + service + " and " + own
	if f.Service == v.Service {
		return []string{own}
	}
	overBorder := "territory = " + service + " and territory <> service"
	if f.Number != "" {
		overBorder += " and (" + numberStarts(w, "number", f.Number) + " or " + numberStarts(w, "territory_number", f.Number) + orNational + ")"
	}
	if f.Address != "" {
		overBorder += " and " + hasWords(w, f.Address)
	}
	return []string{own, overBorder}
}

// attending returns the service that attended all but the over-the-border incidents of a list, if there is one.
func (f filter) attending(v incident.Visibility) string {
	if isOneService(v) {
		return v.Service
	}
	return f.Service
}
