// Package gazetteer loads postcodes and addresses, and finds a place from what an officer types.
// It may import questions, rules, internal/geo, internal/sheet, internal/spelling, internal/store and internal/fault.
package gazetteer

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/internal/geo"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// Address is the parts of an address question, with the name of whoever is there.
type Address struct {
	Name, Flat, Building, Street, Locality, Town, County, Postcode string
}

// Place is something that a search can find: an address, a street, a postcode or a bare point.
type Place struct {
	Address
	UPRN string
	// Point is zero for an address whose position is not known.
	Point geo.Point
	// Approximate says why the point is not exact, such as "the centre of the postcode". It is empty if the point is.
	Approximate string
}

// Why a point is approximate.
const (
	PostcodeCentre = "the centre of the postcode"
	streetMiddle   = "the middle of the street"
)

// HasAddress reports whether there is more to it than a postcode.
func (a Address) HasAddress() bool { return a.Name != "" || a.Building != "" || a.Street != "" }

// Label returns the place on one line.
func (p Place) Label() string {
	street := []string{p.Building, p.Street}
	if last := p.Building[strings.LastIndex(p.Building, " ")+1:]; houseNumber.MatchString(last) {
		street = []string{joined(" ", street...)}
	}
	return cmp.Or(joined(", ", p.Name, p.Flat, joined(", ", street...), p.Locality, p.Town, p.Postcode), p.Point.Reference())
}

func joined(separator string, parts ...string) string {
	return strings.Join(slices.Compact(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" })), separator)
}

// AreaOf returns a coarse box round a service's area, on its grid.
func AreaOf(service string) geo.Box {
	area := rules.ServiceArea(service)
	return geo.Box{Grid: geo.GridOf(service), West: area.West, South: area.South, East: area.East, North: area.North}
}

func storedBox(b geo.Box) store.Box {
	return store.Box{Grid: int(b.Grid), West: b.West, South: b.South, East: b.East, North: b.North}
}

// placesOn puts stored places on one grid. One that does not fall on it is left without a point.
func placesOn(g geo.Grid, stored []store.Place) []Place {
	places := make([]Place, len(stored))
	for i, s := range stored {
		p := &places[i]
		p.Address, p.UPRN = Address{s.Name, s.Flat, s.Building, s.Street, s.Locality, s.Town, s.County, spaced(s.Postcode)}, s.UPRN
		if point := (geo.Point{Grid: geo.Grid(s.Grid), Easting: s.Easting, Northing: s.Northing}); point.IsOnGrid() && point.On(g).IsOnGrid() {
			if p.Point = point.On(g); s.AtCentre {
				p.Approximate = PostcodeCentre
			}
		}
	}
	return places
}
