package gazetteer_test

import (
	"testing"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/geo/gazetteer"
	"example.com/irs/internal/testkit"
)

func FuzzAnyListLoadsOrIsRefusedAndAnyWordsAreSearched(f *testing.F) {
	f.Add("UPRN,Address,Postcode,Easting,Northing\n100,\"1 Mill Lane, Poole\",BH15 1AA,401000,91000\n", "1 mil lane bh15")
	f.Add("postcode,latitude,longitude\nLS1 4AB,53.79,-1.55\n", "ls14ab")
	db := testkit.Store(f)
	f.Fuzz(func(t *testing.T, list, words string) {
		if _, err := gazetteer.Load(t.Context(), db, []gazetteer.Source{text(list)}, gazetteer.LoadOptions{}); fault.Is(err, fault.Internal) {
			t.Errorf("%q: %v", list, err)
		}
		if _, err := gazetteer.Search(t.Context(), db, words, gazetteer.AreaOf("DW")); fault.Is(err, fault.Internal) {
			t.Errorf("%q: %v", words, err)
		}
	})
}
