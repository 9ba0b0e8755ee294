package exchange_test

import (
	"strings"
	"testing"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
)

func TestAnalystsViewsAreLabelledReadOnlyAndWithoutNames(t *testing.T) {
	url := testkit.DatabaseURL(t)
	db, sql := testkit.OpenStore(t, url), testkit.SQL(t, url)
	in := installation{exchange.New(db, now), t, db}
	in.load(file("in.jsonl", invented(100)), file("a.csv", "1.1,1.2,2.1,3.1,3.2\nA1,DW,01/04/2024 00:30,Fire,Car\n"))
	text := func(query string) (got string) {
		t.Helper()
		if err := sql.QueryRowContext(t.Context(), query).Scan(&got); err != nil {
			t.Fatalf("%s: %v", query, err)
		}
		return got
	}
	if got := text(`select concat_ws('|', status, q3_2_code, q3_2_type_of_property, called_at_local, reporting_year) from analysis.incidents where number = 'A1'`); got !=
		"Closed|340|Road Vehicle > Car|2024-04-01 00:30:00|2024" {
		t.Error(got)
	}
	records := in.records()
	want := map[string]int{"incidents": len(records)}
	for _, g := range q.Groups() {
		for _, r := range records {
			want[g.Name] += len(r.Rows(g))
		}
	}
	for view, rows := range want {
		all := text(`select coalesce(string_agg(row_to_json(v)::text, e'\n'), '') from analysis.` + view + ` v`)
		if got := strings.Count(all, `"incident_id"`); got != rows || strings.Contains(all, "Zebedee") {
			t.Errorf("%s has %d rows, not %d, or has a name", view, got, rows)
		}
		if _, err := sql.ExecContext(t.Context(), `delete from analysis.`+view); err == nil {
			t.Errorf("%s can be written to", view)
		}
	}
}
