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
		months, err := s.monthlyTallies(ctx, tx, 0)
		if err != nil {
			return err
		}
		for _, c := range classes {
			if trend := s.trend(months, c); !c.draft || trend.Total.Now.N > 0 {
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

// monthlyTallies reads the scope's whole year and the one before.
func (s Scope) monthlyTallies(ctx context.Context, tx *store.Store, among store.Traits) (map[Period][]store.Tally, error) {
	s.Period = s.Period.wholeYear()
	months := slices.Concat(s.Period.YearBefore().months(), s.Period.months())
	starts := make([]time.Time, len(months))
	for i, month := range months {
		starts[i], _ = month.bounds()
	}
	filter := s.filter(store.Selection{Traits: among})
	filter.From = starts[0]
	tallies, err := tx.Tallies(ctx, s.view, filter, store.ByPeriod(starts), among|classTraits(), 0)
	keyed, monthly := byKey(tallies), map[Period][]store.Tally{}
	for i, month := range months {
		monthly[month] = keyed[strconv.Itoa(i)]
	}
	return monthly, err
}

func (s Scope) trend(monthly map[Period][]store.Tally, c class) Trend {
	count := func(p Period) Count {
		var tallies []store.Tally
		for _, month := range p.months() {
			tallies = append(tallies, monthly[month]...)
		}
		within := s
		within.Period = p
		return within.count(tallies, store.Selection{Traits: c.traits})
	}
	compare := func(p Period) Comparison { return Comparison{count(p), count(p.YearBefore())} }
	trend := Trend{Label: c.label, Total: compare(s.Period), Year: s.Period.wholeYear()}
	for _, month := range trend.Year.months() {
		trend.Months = append(trend.Months, MonthCount{month.Month, compare(month)})
	}
	return trend
}
