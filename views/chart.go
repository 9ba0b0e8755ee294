package views

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/irs/internal/reports"
)

// Charts have no viewBox. They place things across by percentage and keep text at its real size,
// so that one drawing is as legible on a phone as on a desk.

func across(share float64) string { return strconv.FormatFloat(share*100, 'f', 2, 64) + "%" }

func pixels(n float64) string { return strconv.FormatFloat(n, 'f', 1, 64) }

// columnChart is columns of counts, each perhaps with a mark for the year before.
type columnChart struct {
	summary  string
	columns  []chartColumn
	compared bool
}

type chartColumn struct {
	label, tip string
	n, before  int
}

const chartTop, chartBase = 22.0, 150.0

func (c columnChart) tallest() int {
	tallest := 0
	for _, column := range c.columns {
		tallest = max(tallest, column.n, column.before)
	}
	return tallest
}

// ceiling returns a round, even number that no column passes.
func (c columnChart) ceiling() int {
	tallest := c.tallest()
	for power := 1; ; power *= 10 {
		for _, step := range []int{2, 3, 4, 5, 6, 8, 10, 12, 16} {
			if top := step * power; top >= tallest && top%2 == 0 {
				return top
			}
		}
	}
}

func (c columnChart) y(n int) float64 {
	return chartBase - (chartBase-chartTop)*float64(n)/float64(c.ceiling())
}

func (c columnChart) band() float64 { return 1 / float64(len(c.columns)) }

// x is so far through the band of a column.
func (c columnChart) x(column int, through float64) string {
	return across((float64(column) + through) * c.band())
}

func scaleLabel(n int) string {
	if n >= 1000 {
		return strconv.FormatFloat(float64(n)/1000, 'f', -1, 64) + "k"
	}
	return strconv.Itoa(n)
}

func trendChart(t reports.Trend) columnChart {
	c := columnChart{summary: t.Label + " by month, " + t.Year.String() + ". The table that follows has the figures."}
	for _, m := range t.Months {
		c.compared = c.compared || m.Before.N > 0
		c.columns = append(c.columns, chartColumn{
			label: m.Month.String()[:1], n: m.Now.N, before: m.Before.N,
			tip: fmt.Sprintf("%s: %s (%s a year before)", m.Month, thousands(m.Now.N), thousands(m.Before.N)),
		})
	}
	return c
}

func minutesChart(r *reports.Responses) columnChart {
	c := columnChart{summary: "Incidents by minutes from call to first arrival. The table that follows has the figures."}
	for minute, count := range r.Minutes {
		column := chartColumn{n: count.N, tip: minuteBand(minute) + ": " + thousands(count.N)}
		if minute%5 == 0 {
			column.label = strconv.Itoa(minute)
		}
		c.columns = append(c.columns, column)
	}
	c.columns[reports.SlowMinutes].label += "+"
	return c
}

// shading holds the largest count of each shade, from the palest.
type shading []int

// shadingOf divides counts up to the largest into five shades at most. A power above 1 gives the small counts more of them.
func shadingOf(largest int, power float64) shading {
	const shades = 5
	var s shading
	for shade := 1; shade <= shades; shade++ {
		s = append(s, max(1, int(math.Round(float64(largest)*math.Pow(float64(shade)/shades, power)))))
	}
	return slices.Compact(s)
}

func (s shading) class(n int) string {
	if n == 0 {
		return "shade-0"
	}
	shade, _ := slices.BinarySearch(s, n)
	return "shade-" + strconv.Itoa(shade+1+5-len(s))
}

func (s shading) label(shade int) string {
	least := 1
	if shade > 0 {
		least = s[shade-1] + 1
	}
	if least == s[shade] {
		return thousands(least)
	}
	return thousands(least) + " to " + thousands(s[shade])
}

func weekShading(week *[7][24]reports.Count) shading {
	busiest := 0
	for day := range week {
		for hour := range week[day] {
			busiest = max(busiest, week[day][hour].N)
		}
	}
	return shadingOf(busiest, 1)
}

func hourAcross(hour int) string { return across(float64(hour) / 24) }

// namedStations returns those whose names fit on a phone's map without touching one another.
func namedStations(stations []reports.Landmark) []reports.Landmark {
	const letter, line = 0.024, 0.07
	var named []reports.Landmark
	for _, s := range stations {
		half := func(l reports.Landmark) float64 { return float64(len(l.Name)) * letter / 2 }
		if s.X > half(s) && s.X < 1-half(s) && s.Y > line && !slices.ContainsFunc(named, func(other reports.Landmark) bool {
			return math.Abs(s.X-other.X) < half(s)+half(other)+letter && math.Abs(s.Y-other.Y) < line
		}) {
			named = append(named, s)
		}
	}
	return named
}

func squareSide(metres int) string {
	if metres < 1000 {
		return strconv.Itoa(metres) + " m"
	}
	return strconv.FormatFloat(float64(metres)/1000, 'f', -1, 64) + " km"
}
