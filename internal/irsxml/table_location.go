package irsxml

import q "example.com/irs/questions"

// place holds the questions that make up one of an incident's locations. Any may be nil.
type place struct {
	q.Address
	addressable, easting, northing, description *q.Question
}

func location(name string, p place) *field {
	address := element("fire:Address",
		extra("@Qualifier?", codes("residential correspondence self-employed-business business")),
		derived("@Validation", codes("not-checked PAF-check-failed NLPG-check-failed PAF-check-valid NLPG-check-valid"), notChecked),
		addressableObject("bs7666:SAON?", p.Flat),
		addressableObject("bs7666:PAON", p.Building),
		answer("bs7666:StreetDescription", p.Street, text(100, "")),
		extra("bs7666:UniqueStreetReferenceNumber?", between(1, 99_999_999)),
		answer("bs7666:Locality?", p.Locality, text(35, "")),
		answer("bs7666:Town?", p.Town, text(30, "")),
		answer("bs7666:AdministrativeArea?", p.County, text(30, "")),
		extra("bs7666:PostTown?", text(30, "")),
		answer("bs7666:PostCode?", p.Postcode, postcode),
		extra("bs7666:UniquePropertyReferenceNumber?", between(1, 999_999_999_999)),
		p.coordinates("fire:Coordinates?"),
	).withOneOf("Locality", "Town", "AdministrativeArea")
	point := element("fire:NonAddressable", p.coordinates("fire:Coordinates"))
	if p.addressable != nil {
		address.means(p.addressable, q.Yes)
		point.means(p.addressable, q.No)
	} else {
		address.when(hasExtrasIn(address))
		point.when(always)
	}
	f := element(name,
		oneElementOf(address, point),
		element("fire:OtherGazetteerContent?",
			element("fire:ExternalReferences?",
				extra("@AddressChanged?", yesNo),
				extra("fire:RCCgazetteerIdentifier?", plainText),
				extra("fire:FRSgazetteerIdentifier?", plainText),
				extra("fire:TOID?", plainText),
				extra("fire:OSAPR?", plainText),
				extra("fire:OrganisationName?", plainText),
			),
			anything("fire:OtherContent?"),
		),
		answer("fire:LocationDescription?", p.description, text(255, "")),
	)
	if p.addressable != nil {
		// A UPRN belongs to the address that came with it, not to one that an officer has put in its place.
		f.about(p.Building, p.Street)
	}
	return f
}

func (p place) coordinates(name string) *field {
	return element(name, answer("bs7666:X", p.easting, largeCount), answer("bs7666:Y", p.northing, largeCount))
}

func addressableObject(name string, answer *q.Question) *field {
	number := func(name string) *field {
		return element(name, extra("bs7666:Number", between(1, 9999)), extra("bs7666:Suffix?", matching(`[A-Z]`, "one capital letter")))
	}
	f := element(name, number("bs7666:StartRange?"), number("bs7666:EndRange?").onlyAfter("StartRange"),
		extra("bs7666:Description?", addressName)).
		withOneOf("StartRange", "Description")
	if answer != nil {
		f.parts = buildingName(answer)
	}
	return f
}
