package reports

import (
	"context"
	"slices"
	"strconv"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/store"
)

// Result is an indicator worked out.
type Result struct {
	Indicator
	Numerator Count
	// Over is a percentage's denominator.
	Over *Count
	// Figure is a rate's denominator, or 0 if nobody has supplied it.
	Figure int
	// Covers is the services that a national rate counts: those that have its figure.
	Covers []string
}

// Denominator returns the supplied figure or the second count, or nil if there is neither.
func (r Result) Denominator() *int {
	switch {
	case r.Over != nil:
		return &r.Over.N
	case r.Figure > 0:
		return &r.Figure
	}
	return nil
}

// Value returns the rate, the percentage or the plain count. If it is nil, Note says why.
func (r Result) Value() *float64 {
	switch denominator := r.Denominator(); {
	case r.per == 0:
		return new(float64(r.Numerator.N))
	case denominator == nil || *denominator == 0:
		return nil
	default:
		return new(float64(r.Numerator.N) * float64(r.per) / float64(*denominator))
	}
}

// Note says why there is no value, and is otherwise empty.
func (r Result) Note() string {
	switch {
	case r.Value() != nil:
		return ""
	case r.base != "":
		return "needs a figure"
	}
	return "no incidents"
}

// Coverage says which services a national rate counts, for the rates that are measured against one base.
type Coverage struct {
	Base    Base
	Covers  []string
	LeftOut []string // have incidents, but no figure
	Silent  []string // are covered, but have no incidents
}

// Indicators is all the indicators of a scope.
type Indicators struct {
	Scope
	Definitions Definitions
	Incidents   Count // of every kind
	Results     []Result
	Coverage    []Coverage // of a national report, for each base that some service has supplied
}

// Indicators works out every indicator in one pass over the period, and a look at the index of automatic alarms.
func (o *Office) Indicators(ctx context.Context, s Scope, d Definitions) (*Indicators, error) {
	if s.Stage == Drafts || s.Period.Calendar {
		return nil, fault.New(fault.Invalid, "Indicators count only recorded and published incidents, by financial year.")
	}
	// From the main database, so that a figure shows as soon as it is entered.
	figures, err := o.db.Figures(ctx, s.Service.Code, s.Period.Year)
	if err != nil {
		return nil, err
	}
	var (
		traits  store.Traits
		people  store.People
		tallies []store.Tally
		repeats = map[store.Traits]store.Repeats{}
	)
	for _, i := range d.Indicators() {
		traits, people = traits|i.count.traits|i.over.traits, people|i.count.people|i.over.people
		if i.count.repeated {
			repeats[i.count.traits] = store.Repeats{}
		}
	}
	err = o.db.Survey(ctx, func(tx *store.Store) (err error) {
		for among := range repeats {
			if repeats[among], err = tx.Repeats(ctx, s.view, s.filter(store.Selection{Traits: among})); err != nil {
				return err
			}
		}
		tallies, err = tx.Tallies(ctx, s.view, s.filter(store.Selection{}), store.ByTerritory, traits, people)
		return err
	})
	if err != nil {
		return nil, err
	}

	report := &Indicators{Scope: s, Definitions: d, Incidents: s.count(tallies, store.Selection{})}
	territories := byKey(tallies)
	for _, base := range Bases() {
		if c := coverage(base, figures, territories); s.IsNational() && len(c.Covers) > 0 {
			report.Coverage = append(report.Coverage, c)
		}
	}
	for _, i := range d.Indicators() {
		r := Result{Indicator: i, Numerator: s.count(tallies, i.count.selection())}
		switch {
		case i.count.places:
			r.Numerator.N = repeats[i.count.traits].Properties
		case i.count.repeated:
			r.Numerator.N = repeats[i.count.traits].Incidents
		case i.base != "":
			report.measureAgainst(&r, figures, territories)
		}
		if i.over != (measure{}) {
			r.Over = new(s.count(tallies, i.over.selection()))
		}
		report.Results = append(report.Results, r)
	}
	return report, nil
}

// measureAgainst gives a rate its figure. A national one then counts only the services that have supplied theirs.
func (report *Indicators) measureAgainst(r *Result, figures []store.Figures, territories map[string][]store.Tally) {
	for _, f := range figures {
		r.Figure += *r.base.In(&f)
	}
	for _, c := range report.Coverage {
		if c.Base != r.base {
			continue
		}
		if r.Covers = c.Covers; len(c.LeftOut) > 0 {
			var covered []store.Tally
			for _, service := range c.Covers {
				covered = append(covered, territories[service]...)
			}
			selection := r.count.selection()
			selection.Territories = c.Covers
			r.Numerator = report.count(covered, selection)
		}
	}
}

func coverage(base Base, figures []store.Figures, territories map[string][]store.Tally) Coverage {
	c := Coverage{Base: base}
	for _, f := range figures {
		if *base.In(&f) == 0 {
			continue
		}
		if c.Covers = append(c.Covers, f.Service); territories[f.Service] == nil {
			c.Silent = append(c.Silent, f.Service)
		}
	}
	for service := range territories {
		if !slices.Contains(c.Covers, service) {
			c.LeftOut = append(c.LeftOut, service)
		}
	}
	slices.Sort(c.LeftOut)
	return c
}

// Thousands writes a count with commas.
func Thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return Thousands(n/1000) + "," + strconv.Itoa(1000 + n%1000)[1:]
}
