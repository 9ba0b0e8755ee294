package demo

import (
	"context"
	"fmt"
	"io"
	"strings"

	"example.com/irs/internal/geo/gazetteer"
	"example.com/irs/internal/store"
)

// inventedStreet is a straight street, with the odd numbers on one side and the even on the other.
type inventedStreet struct {
	name, town, postcode string
	easting, northing    int // of number 14
	stepEast, stepNorth  int // from one number to the next
	named                map[int]string
}

var inventedStreets = []inventedStreet{
	{"Example Road", "Leeds", "LS6 2ZZ", 428900, 435600, 8, 1, map[int]string{20: "Example Road Surgery"}},
	{"Sample Street", "Leeds", "LS6 2ZY", 429060, 435760, -1, 8, map[int]string{1: "The Sample Arms", 12: "Sample Court Care Home"}},
	{"Specimen Avenue", "Leeds", "LS6 2ZX", 428880, 435480, 8, 1, map[int]string{7: "Specimen Primary School"}},
	{"Placeholder Lane", "Leeds", "LS6 2ZW", 428750, 435690, -2, 8, nil},
	{"Trial Way", "Leeds", "LS10 9ZZ", 430600, 431400, 16, -6, map[int]string{3: "Trial Way Warehouse", 10: "Mock Plastics"}},
	{"St Nobody's Close", "Bradford", "BD4 9ZZ", 418300, 432600, 6, 5, map[int]string{2: "St Nobody's Hospital"}},
	{"Pretend Terrace", "Huddersfield", "HD1 9ZZ", 414400, 416500, 7, -3, nil},
	{"Example Road", "Halifax", "HX1 9ZZ", 408600, 424700, 8, 0, nil},
	{"Dummy Drive", "Barnsley", "S70 9ZZ", 433800, 406300, 3, 8, map[int]string{5: "Dummy Drive Stores"}},
}

// LoadGazetteer adds a few invented streets near the demonstration's stations.
func LoadGazetteer(ctx context.Context, db *store.Store) error {
	const houses, across = 30, 3
	var file strings.Builder
	file.WriteString("UPRN,Name,Building,Street,Town,Postcode,Easting,Northing\n")
	for i, s := range inventedStreets {
		// A row with only a postcode is its centre.
		fmt.Fprintf(&file, ",,,,,%s,%d,%d\n", s.postcode, s.easting-across*s.stepNorth/2, s.northing+across*s.stepEast/2)
		for n := 1; n <= houses; n++ {
			side := n % 2 * across
			fmt.Fprintf(&file, "9990000%02d%03d,%s,%d,%s,%s,%s,%d,%d\n", i, n, s.named[n], n, s.name, s.town, s.postcode,
				s.easting+(n-14)*s.stepEast-side*s.stepNorth, s.northing+(n-14)*s.stepNorth+side*s.stepEast)
		}
	}
	source := gazetteer.Source{Name: "demonstration", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(file.String())), nil }}
	_, err := gazetteer.Load(ctx, db, []gazetteer.Source{source}, gazetteer.LoadOptions{})
	return err
}
