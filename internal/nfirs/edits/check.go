package edits

import (
	"slices"
	"strings"

	"example.com/irs/internal/nfirs"
)

// Summary says what was checked, and what could not be.
type Summary struct {
	Records int `json:"records"`
	// Partial counts the incidents that the files change without adding. The
	// edits that look for a missing record were not tried on them.
	Partial int      `json:"partial_incidents"`
	NotRun  []NotRun `json:"not_run"`
}

type checker struct {
	*plan
	lookup      nfirs.Lookup
	report      func(nfirs.Problem)
	departments map[[2]string]bool // nil unless a table of them was given
	parents     map[*nfirs.Table]bool
	summary     Summary
}

// Check reports each fault of the files, which it takes to be one release or
// one run of transactions. The codes in lookup are accepted besides the built-in ones.
func Check(files []*nfirs.Reader, lookup nfirs.Lookup, report func(nfirs.Problem)) (Summary, error) {
	var tables []*nfirs.Table
	for _, file := range files {
		if !file.IsLookup() {
			tables = append(tables, file.Tables()...)
		}
	}
	c := &checker{plan: newPlan(tables), lookup: lookup, report: report, parents: map[*nfirs.Table]bool{}}
	c.summary.NotRun = append([]NotRun{}, c.notRun...)
	var gatherer nfirs.Gatherer
	defer gatherer.Close()
	for _, file := range files {
		if err := c.read(file, &gatherer); err != nil {
			return c.summary, err
		}
	}
	err := gatherer.Each(report, func(exposures []*nfirs.Incident) error {
		for _, inc := range exposures {
			c.checkIncident(inc, exposures)
		}
		return nil
	})
	return c.summary, err
}

func (c *checker) read(file *nfirs.Reader, gatherer *nfirs.Gatherer) error {
	t := file.Table
	if t != nil && len(t.Unknown) > 0 {
		c.report(nfirs.Problem{
			File: file.Name, Table: t.Name, Severity: nfirs.Information, Rule: "column",
			Message: "These columns are not in the layout, and were not checked: " + strings.Join(t.Unknown, ", "),
		})
	}
	joined := t == nil || t.Joins()
	listsDepartments := joined && t != nil && strings.HasPrefix(t.Module(), "department")
	if listsDepartments && c.departments == nil {
		c.departments = map[[2]string]bool{}
	}
	var seq sequence
	return file.Each(c.report, func(rec *nfirs.Record) error {
		c.summary.Records++
		if file.IsLookup() { // real ones outgrow their layout, to no harm
			return nil
		}
		c.checkFields(rec)
		if file.Format == nfirs.Transfer {
			c.checkTransaction(&seq, rec)
		}
		if listsDepartments {
			c.departments[department(rec)] = true
		}
		if joined {
			return gatherer.Add(rec)
		}
		c.tryEdits(&scope{record: rec, incident: &nfirs.Incident{Records: []*nfirs.Record{rec}}})
		return nil
	})
}

func department(rec *nfirs.Record) [2]string { return [2]string{rec.Get("STATE"), rec.Get("FDID")} }

func (c *checker) checkIncident(inc *nfirs.Incident, exposures []*nfirs.Incident) {
	if inc.Partial {
		c.summary.Partial++
	}
	if rec := inc.Records[0]; c.departments != nil && !c.departments[department(rec)] {
		c.report(withValue(rec.Problem(nfirs.Warning, "key", "FDID", "The table of departments has no such department in this state"), rec))
	}
	for _, rec := range inc.Records {
		if !inc.Partial && c.parentGiven(rec.Table) {
			c.checkParent(inc, rec)
		}
		c.tryEdits(&scope{record: rec, incident: inc, exposures: exposures})
	}
}

func (c *checker) parentGiven(t *nfirs.Table) bool {
	given, known := c.parents[t]
	if !known {
		// A department's staff and fleet are sent without its header after the first time.
		holding := c.holding(t.Format, t.Parent)
		given = t.Parent != "department" && len(holding) > 0 && !slices.ContainsFunc(holding, func(t *nfirs.Table) bool { return !t.Joins() })
		c.parents[t] = given
	}
	return given
}

func (c *checker) checkParent(inc *nfirs.Incident, rec *nfirs.Record) {
	at := slices.IndexFunc(inc.Records, rec.BelongsTo)
	if at < 0 {
		parent := layoutOf(rec.Table.Format, rec.Table.Parent).Name
		c.report(withValue(rec.Problem(nfirs.Error, "key", "INC_NO", "The record belongs to a "+parent+" record with the same key, and there is none"), rec))
	} else if rec.Table.Format == nfirs.Transfer {
		c.checkOrder(inc, rec, inc.Records[at])
	}
}

func (c *checker) tryEdits(s *scope) {
	for _, e := range c.edits[s.record.Table.Name] {
		if (!e.whole || !s.incident.Partial) && e.test(s) {
			p := withValue(s.record.Problem(e.severity, e.rule, e.field, e.message), s.record)
			p.Edit = e.number
			c.report(p)
		}
	}
}
