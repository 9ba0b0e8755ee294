package reports

import (
	"context"
	"slices"
	"strconv"
	"time"

	"example.com/irs/internal/store"
)

// class is a kind of incident that dashboards show apart.
type class struct {
	label  string
	traits store.Traits
	draft  bool // only a draft can be of it, so it is shown only when there are some
}

var classes = []class{
	{"All incidents", 0, false},
	{"Fires", store.IsFire, false},
	{"False alarms", store.IsFalseAlarm, false},
	{"Special services", store.IsSpecialService, false},
	{"Primary fires", store.IsPrimary, false},
	{"Secondary fires", store.IsSecondary, false},
	{"Chimney fires", store.IsChimney, false},
	{"Fires not yet classified", store.IsUnclassified, true},
	{"Kind not yet given", store.IsUncategorised, true},
}

func classTraits() (all store.Traits) {
	for _, c := range classes {
		all |= c.traits
	}
	return all
}

// Comparison is a count beside the same one a year before.
type Comparison struct{ Now, Before Count }

// Trend is one kind of incident in the period, and in each month of the year that holds the period.
type Trend struct {
	Label  string
	Total  Comparison
	SoFar  bool // the period has not ended, so its total is compared with the same days a year before
	Year   Period
	Months []MonthCount
}

// MonthCount is one month of a trend.
type MonthCount struct {
	Month time.Month
	Comparison
}

// Overview is how many incidents there were, and when.
type Overview struct {
	Trends []Trend // the first is of all incidents
	Week   [7][24]Count
}

// Overview counts the incidents by month and class, and by weekday and hour.
func (o *Office) Overview(ctx context.Context, s Scope) (*Overview, error) {
	var overview Overview
	return &overview, o.db.Survey(ctx, func(tx *store.Store) error {
		line, err := s.timeline(ctx, tx, 0)
		if err != nil {
			return err
		}
		for _, c := range classes {
			if trend := s.trend(line, c); !c.draft || trend.Total.Now.N > 0 {
				overview.Trends = append(overview.Trends, trend)
			}
		}
		tallies, err := tx.Tallies(ctx, s.view, s.filter(store.Selection{}), store.ByHour, 0, 0)
		hours := byKey(tallies)
		for hour := range 7 * 24 {
			overview.Week[hour/24][hour%24] = s.count(hours[strconv.Itoa(hour)], store.Selection{Hours: store.Span{From: hour, To: hour + 1}})
		}
		return err
	})
}

func (p Period) wholeYear() Period { return Period{Year: p.Year, Calendar: p.Calendar} }

// timeline is the scope's whole year and the one before, cut at each month and at this date last year.
type timeline struct {
	starts  []time.Time
	tallies map[string][]store.Tally // by the position of their start
}

func (s Scope) timeline(ctx context.Context, tx *store.Store, among store.Traits) (timeline, error) {
	_, cut := s.comparable()
	line := timeline{starts: []time.Time{cut}}
	s.Period = s.Period.wholeYear()
	for _, month := range slices.Concat(s.Period.YearBefore().months(), s.Period.months()) {
		start, _ := month.bounds()
		line.starts = append(line.starts, start)
	}
	slices.SortFunc(line.starts, time.Time.Compare)
	filter := s.filter(store.Selection{Traits: among})
	filter.From = line.starts[0]
	tallies, err := tx.Tallies(ctx, s.view, filter, store.ByPeriod(line.starts), among|classTraits(), 0)
	line.tallies = byKey(tallies)
	return line, err
}

// comparable returns the period a year before, cut short if the scope's own has not ended.
func (s Scope) comparable() (from, to time.Time) {
	from, to = s.Period.YearBefore().bounds()
	year, month, day := s.today.Date()
	switch cut := time.Date(year-1, month, day+1, 0, 0, 0, 0, s.today.Location()); {
	case cut.Before(from):
		return from, from
	case cut.Before(to):
		return from, cut
	}
	return from, to
}

func (s Scope) trend(line timeline, c class) Trend {
	count := func(from, to time.Time) Count {
		var tallies []store.Tally
		for i, start := range line.starts {
			if !start.Before(from) && start.Before(to) {
				tallies = append(tallies, line.tallies[strconv.Itoa(i)]...)
			}
		}
		counted := s.count(tallies, store.Selection{Traits: c.traits})
		counted.Filter.From, counted.Filter.To = from, to
		return counted
	}
	trend := Trend{Label: c.label, Total: Comparison{count(s.Period.bounds()), count(s.comparable())}, Year: s.Period.wholeYear()}
	_, end := s.Period.YearBefore().bounds()
	trend.SoFar = trend.Total.Before.Filter.To.Before(end)
	for _, month := range trend.Year.months() {
		trend.Months = append(trend.Months, MonthCount{month.Month, Comparison{count(month.bounds()), count(month.YearBefore().bounds())}})
	}
	return trend
}
