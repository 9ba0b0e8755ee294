package gazetteer

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/irs/internal/geo"
	"example.com/irs/questions"
)

// Site is a set of questions that together say where something was.
type Site struct {
	Addressable       *questions.Question
	Address           questions.Address
	Easting, Northing *questions.Question
}

// The two sites on the form.
var (
	IncidentSite = Site{questions.Addressable, questions.IncidentAddress, questions.Easting, questions.Northing}
	VehicleSite  = Site{questions.DeployedFromAddressable, questions.DeployedFromAddress, questions.DeployedFromEasting, questions.DeployedFromNorthing}
)

// Answer is what a place gives as the answer to one question. An empty value clears it.
type Answer struct {
	Question *questions.Question
	Value    string
}

// Answers returns what choosing the place fills in. An address replaces the whole of the one before,
// co-ordinates included. A postcode or a point leaves the rest alone. addressable is the site's answer so far.
func (p Place) Answers(site Site, addressable string) []Answer {
	var answers []Answer
	switch {
	case p.HasAddress():
		answers = append(p.answers(site.Address), Answer{site.Addressable, questions.Yes})
	case p.Postcode != "" && addressable != questions.No:
		answers = []Answer{{site.Addressable, questions.Yes}, {site.Address.Postcode, p.Postcode}}
	}
	if !p.Point.IsOnGrid() {
		return append(answers, Answer{site.Easting, ""}, Answer{site.Northing, ""})
	}
	return append(answers, Answer{site.Easting, strconv.Itoa(p.Point.Easting)}, Answer{site.Northing, strconv.Itoa(p.Point.Northing)})
}

func (a Address) answers(to questions.Address) []Answer {
	return []Answer{
		{to.Building, cmp.Or(a.Building, a.Name)}, {to.Postcode, a.Postcode}, {to.Flat, a.Flat}, {to.Street, a.Street},
		{to.Locality, a.Locality}, {to.Town, a.Town}, {to.County, a.County},
	}
}

// SiteOf returns the site that a question is part of.
func SiteOf(q *questions.Question) (Site, bool) {
	for _, site := range []Site{IncidentSite, VehicleSite} {
		if q == site.Addressable || q == site.Easting || q == site.Northing || slices.Contains(site.Address.Parts(), q) {
			return site, true
		}
	}
	return Site{}, false
}

// Point returns the site's co-ordinates in a record. What is not answered is 0.
func (s Site) Point(r *questions.Record, row int, g geo.Grid) geo.Point {
	easting, _ := strconv.Atoi(r.At(s.Easting.In(row)).Value)
	northing, _ := strconv.Atoi(r.At(s.Northing.In(row)).Value)
	return geo.Point{Grid: g, Easting: easting, Northing: northing}
}
