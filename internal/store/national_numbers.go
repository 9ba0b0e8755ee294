package store

import (
	"context"
	"fmt"

	"github.com/lib/pq"
)

// NationalSeries is the run of National Statistics numbers for one territory and calendar year of call.
type NationalSeries struct {
	Territory string `db:"territory"`
	Year      int    `db:"year"`
}

// NationalNumber is an incident's National Statistics number.
type NationalNumber struct {
	NationalSeries
	Sequence int `db:"last"`
}

// String writes the number like DW-2025-000042.
func (n NationalNumber) String() string {
	return fmt.Sprintf("%s-%d-%06d", n.Territory, n.Year, n.Sequence)
}

// ParseNationalNumber reads what String wrote.
func ParseNationalNumber(text string) (n NationalNumber, ok bool) {
	const highestSequence = 999_999_999 // the schemas' limit
	_, err := fmt.Sscanf(text, "%2s-%d-%d", &n.Territory, &n.Year, &n.Sequence)
	return n, err == nil && n.String() == text && n.Year <= 9999 && n.Sequence > 0 && n.Sequence <= highestSequence
}

// NationalDemand is what a transaction needs of a series.
type NationalDemand struct {
	Fresh   int // how many new numbers
	Highest int // the highest sequence among numbers brought from elsewhere, which new ones must follow
}

// AdvanceNationalSeries meets the demands and returns each series' last sequence. The series stay locked until the transaction ends.
func (s *Store) AdvanceNationalSeries(ctx context.Context, demands map[NationalSeries]NationalDemand) ([]NationalNumber, error) {
	var (
		territories           []string
		years, fresh, highest []int64
		last                  []NationalNumber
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
	err := s.list(ctx, &taken, `select national_number from incidents where national_number = any ($1) and national_number <> ''`, pq.Array(numbers))
	return taken, err
}
