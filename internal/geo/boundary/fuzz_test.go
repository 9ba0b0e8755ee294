package boundary_test

import (
	"testing"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/geo/boundary"
)

func givesAreasOrAFault(t *testing.T, files ...boundary.File) {
	t.Helper()
	areas, err := read(files...)
	if err == nil && len(areas) == 0 || fault.Is(err, fault.Internal) {
		t.Errorf("%d areas: %v", len(areas), err)
	}
}

func FuzzAnyGeoJSONGivesAreasOrAFault(f *testing.F) {
	f.Add(collection("27700", feature(`"name": "North"`, 1000, 1000, 2000, 2000)).Data)
	f.Add(collection("", feature(`"code": "E1", "name": "South"`, -1.5, 52, -1.4, 52.1)).Data)
	f.Fuzz(func(t *testing.T, text []byte) { givesAreasOrAFault(t, boundary.File{Name: "a.geojson", Data: text}) })
}

func FuzzAnyShapefileGivesAreasOrAFault(f *testing.F) {
	shp, dbf := shapefile()
	f.Add(shp.Data, dbf.Data, prj("Airy_1830", 400000, -100000, -2).Data)
	f.Fuzz(func(t *testing.T, shapes, table, system []byte) {
		givesAreasOrAFault(t, boundary.File{Name: "a.shp", Data: shapes}, boundary.File{Name: "a.dbf", Data: table}, boundary.File{Name: "a.prj", Data: system})
	})
}
