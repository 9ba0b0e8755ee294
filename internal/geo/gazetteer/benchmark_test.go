package gazetteer_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/geo"
	"example.com/irs/internal/geo/gazetteer"
	"example.com/irs/internal/testkit"
)

var (
	postcodeCount = flag.Int("postcodes", 1_700_000, "how many postcodes the benchmark invents")
	addressCount  = flag.Int("addresses", 200_000, "how many addresses the benchmark invents")
)

// inventedPlace gives each district 600 postcodes within a few kilometres, as real ones have.
func inventedPlace(i int) (string, geo.Point) {
	const letters = "ABDEFGHJLNPRSTUWXY"
	district, unit := i/600, i%600
	area := district / 24
	postcode := fmt.Sprintf("%c%c%d %d%c%c", letters[2+area/18%16], letters[area%18], 1+district%24, unit/100+1, letters[unit%100/18], letters[unit%100%18])
	return postcode, geo.Point{Easting: 390_000 + district%54*4000 + i*7919%4000, Northing: 410_000 + district/54*4000 + i*104729%3989}
}

func inventedName(i int) string {
	parts := strings.Fields("ash brook carl den elm fair glen holm kirk lang mill nor oak pen red stan thorn wood yar whit")
	return parts[i%20] + parts[i/20%20] + parts[i/400%20]
}

func BenchmarkGazetteer(b *testing.B) {
	db := testkit.Store(b)
	var postcodes, addresses strings.Builder
	for i := range *postcodeCount {
		postcode, at := inventedPlace(i)
		fmt.Fprintf(&postcodes, "%q,10,%d,%d\n", postcode, at.Easting, at.Northing)
	}
	addresses.WriteString("UPRN,Building,Street,Town,Postcode,Easting,Northing\n")
	street := func(i int) string { return inventedName(i/40) + []string{" Road", " Street", " Lane"}[i/40%3] }
	for i := range *addressCount {
		postcode, at := inventedPlace(i / 20)
		fmt.Fprintf(&addresses, "%d,%d,%s,%ston,%s,%d,%d\n", i+1000, 1+i%40, street(i), inventedName(i/10_000), postcode, at.Easting+i%20, at.Northing)
	}
	var took []time.Duration
	for _, file := range []string{postcodes.String(), addresses.String()} {
		started := time.Now()
		load(b, db, gazetteer.LoadOptions{}, text(file))
		took = append(took, time.Since(started))
	}
	fmt.Printf("loaded %d postcodes in %v and %d addresses in %v\n", *postcodeCount, took[0], *addressCount, took[1])

	random := rand.New(rand.NewPCG(1, 2))
	postcode := func() string { p, _ := inventedPlace(random.IntN(*postcodeCount)); return p }
	address := func() string { return "7 " + street(random.IntN(*addressCount)) }
	for _, c := range []struct {
		name  string
		query func() string
	}{
		{"postcode", func() string { return strings.ToLower(strings.ReplaceAll(postcode(), " ", "")) }},
		{"partial postcode", func() string { p := postcode(); return p[:len(p)-2] }},
		{"slipped postcode", func() string { p := postcode(); return p[:len(p)-1] + "V" }},
		{"address", address},
		{"slipped address", func() string { a := address(); return a[:5] + a[6:] }},
		{"commonest word", func() string { return "road" }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if query := c.query(); len(search(b, db, "DW", query).Places) == 0 {
					b.Fatalf("%q finds nothing", query)
				}
			}
		})
	}
	b.Run("map of 2 km", func(b *testing.B) {
		for b.Loop() {
			_, at := inventedPlace(random.IntN(*postcodeCount))
			if scene, err := gazetteer.SceneOf(b.Context(), db, at.Around(1000)); err != nil || len(scene.Places) == 0 {
				b.Fatal(err)
			}
		}
	})
}
