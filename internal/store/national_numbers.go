package store

import (
	"context"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
)

// NationalDemand is what a transaction needs of a series.
type NationalDemand struct {
	Fresh   int // how many new numbers
	Highest int // the highest sequence among numbers brought from elsewhere, which new ones must follow
}

// AdvanceNationalSeries meets the demands and returns each series' last sequence. The series stay locked until the transaction ends.
func (s *Store) AdvanceNationalSeries(ctx context.Context, demands map[incident.NationalSeries]NationalDemand) ([]incident.NationalNumber, error) {
	var (
		territories           []string
		years, fresh, highest []int64
		last                  []incident.NationalNumber
	)
	for series, demand := range demands {
		territories, years = append(territories, series.Territory), append(years, int64(series.Year))
		fresh, highest = append(fresh, int64(demand.Fresh)), append(highest, int64(demand.Highest))
	}
	err := s.list(ctx, &last, `
		with demand as (select * from unnest($1::text[], $2::int[], $3::int[], $4::int[]) as d (territory, year, fresh, highest))
		insert into national_sequences as series (territory, year, last)
		select territory, year, highest + fresh from demand order by territory, year
		on conflict (territory, year) do update set last = greatest(excluded.last, series.last +
			(select fresh from demand where demand.territory = series.territory and demand.year = series.year))
		returning territory, year, last`,
		pq.Array(territories), pq.Array(years), pq.Array(fresh), pq.Array(highest))
	return last, err
}

// TakenNationalNumbers returns those of the numbers that an incident already has.
func (s *Store) TakenNationalNumbers(ctx context.Context, numbers []string) ([]string, error) {
	var taken []string
	// One look each. Given the list whole, PostgreSQL would read every number of a table that has grown since it was last analysed.
	err := s.list(ctx, &taken, `select wanted from unnest($1::text[]) wanted,
		lateral (select from incidents where national_number = wanted collate "C" and national_number <> '' limit 1) found`, pq.Array(numbers))
	return taken, err
}
