package reports

import (
	"slices"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// indicatorCounts is the passes that indicators take, each by territory. One is over all incidents.
// The other is over fires alone, which are fewer and have most of the measures.
type indicatorCounts struct {
	Survey
	hasHistory bool
	passes     map[bool]*tallies // by whether they are of fires
	cells      map[bool][]tally.Cell
}

// pending is a count whose pass has yet to be made.
type pending struct {
	measure
	counted measure // the indicator's numerator
	sum     sum
}

func (c *indicatorCounts) add(m, counted measure) pending {
	return pending{m, counted, c.passes[m.isOfFires()].add(m.measures(m.among(counted, c.hasHistory))...)}
}

// pass counts those of the indicators that are of fires, or those that are not, and puts each at its position.
func (c *indicatorCounts) pass(ofFires bool, indicators []Indicator, numerators, denominators []pending) (err error) {
	for n, i := range indicators {
		if i.count.isOfFires() == ofFires {
			if numerators[n] = c.add(i.count, i.count); i.isPercentage() {
				denominators[n] = c.add(i.over, i.count)
			}
		}
	}
	var among q.Condition
	if ofFires {
		among = selection.Fire
	}
	c.cells[ofFires], err = c.Count(tally.Pass{Selection: c.Select(among), By: []tally.Breakdown{by(q.Territory.Number)}, Measures: c.passes[ofFires].measures})
	return err
}

// made returns the count, in some territories if any are given.
func (c *indicatorCounts) made(p pending, territories ...string) Count {
	count, cells := p.count(c.Scope, p.among(p.counted, c.hasHistory)), c.cells[p.isOfFires()]
	if len(territories) > 0 {
		cells, count.Selection = withKey(cells, territories...), count.Selection.Narrowed(q.Territory.Field().Is(territories...))
	}
	count.N = p.sum.in(cells)
	return count
}

// Indicators works out every indicator.
func (s Survey) Indicators(d Definitions) (*Indicators, error) {
	if s.Stage == Drafts || s.Period.Calendar {
		return nil, fault.New(fault.Invalid, "Indicators count only recorded and published incidents, by financial year.")
	}
	// Until the first pass has looked, there may be history, which makes each measure several times as long.
	counts := &indicatorCounts{Survey: s, hasHistory: true, passes: map[bool]*tallies{true: {}, false: {}}, cells: map[bool][]tally.Cell{}}
	total, history := counts.passes[false].add(tally.Measure{}), counts.passes[false].add(tally.Measure{Among: historical})
	numerators, denominators := make([]pending, len(d.Indicators())), make([]pending, len(d.Indicators()))
	if err := counts.pass(false, d.Indicators(), numerators, denominators); err != nil {
		return nil, err
	}
	all := counts.cells[false]
	report := &Indicators{Scope: s.Scope, Definitions: d, Incidents: Count{N: total.in(all), Selection: s.Select()}, Historical: history.in(all)}
	counts.hasHistory = report.Historical > 0
	if err := counts.pass(true, d.Indicators(), numerators, denominators); err != nil {
		return nil, err
	}
	for _, base := range Bases() {
		if c := s.coverage(base, all); s.IsNational() && len(c.Covers) > 0 {
			report.Coverage = append(report.Coverage, c)
		}
	}
	for n, i := range d.Indicators() {
		r := Result{Indicator: i, Numerator: counts.made(numerators[n])}
		if i.isPercentage() {
			r.Over = new(counts.made(denominators[n]))
		}
		for _, f := range s.Figures {
			if i.base != "" {
				r.Figure += *i.base.In(&f)
			}
		}
		// A national rate counts only the services that have supplied its figure.
		if at := slices.IndexFunc(report.Coverage, func(c Coverage) bool { return c.Base == i.base }); at >= 0 {
			if r.Covers = report.Coverage[at].Covers; len(report.Coverage[at].LeftOut) > 0 {
				r.Numerator = counts.made(numerators[n], r.Covers...)
			}
		}
		report.Results = append(report.Results, r)
	}
	report.ofService = func(code string) []Result { return counts.resultsIn(code, d.Indicators(), numerators, denominators) }
	if err := s.countRepeats(report.Results); err != nil || report.Historical == 0 {
		return report, err
	}
	return report, s.countLeftOut(report.Results)
}

func (s Survey) countRepeats(results []Result) error {
	repeats := map[string][]tally.Cell{} // by condition
	for i := range results {
		r := &results[i]
		if !r.count.repeated {
			continue
		}
		where, property := r.Numerator.Selection.Where, by("written_address") // the definitions take no account of a UPRN
		cells, counted := repeats[where.String()]
		if !counted {
			var err error
			if cells, err = s.Count(tally.Pass{Selection: s.Select(where, property.Field.Answered()), By: []tally.Breakdown{property}, Measures: incidents, AtLeast: 2}); err != nil {
				return err
			}
			repeats[where.String()] = cells
		}
		if r.Numerator.N = (sum{0}).in(cells); r.count.places {
			r.Numerator.N = len(cells)
		}
	}
	return nil
}

func (s Survey) countLeftOut(results []Result) error {
	measures := make([]tally.Measure, len(results))
	for i, r := range results {
		candidates := r.count
		if r.isPercentage() {
			candidates = r.over
		}
		measures[i].Among = candidates.leftOut(r.count).Saying("it is a historical incident that lacks an answer which " + r.ID + " needs")
	}
	cells, err := s.Count(tally.Pass{Selection: s.Select(historical), Measures: measures})
	for i := range results {
		results[i].LeftOut = Count{N: sum{i}.in(cells), Selection: s.Select(measures[i].Among)}
	}
	return err
}

func (s Survey) coverage(base Base, territories []tally.Cell) Coverage {
	c := Coverage{Base: base}
	for _, f := range s.Figures {
		if *base.In(&f) == 0 {
			continue
		}
		if c.Covers = append(c.Covers, f.Service); len(withKey(territories, f.Service)) == 0 {
			c.Silent = append(c.Silent, s.serviceName(f.Service))
		}
	}
	for _, cell := range territories {
		if !slices.Contains(c.Covers, cell.Keys[0]) {
			c.LeftOut = append(c.LeftOut, s.serviceName(cell.Keys[0]))
		}
	}
	slices.Sort(c.LeftOut)
	slices.Sort(c.Silent)
	return c
}
