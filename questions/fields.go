package questions

import (
	"cmp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"example.com/irs/hierarchies"
)

// The derived fields. One that is declared with cases, or that counts rows, needs nothing else to be searched and counted.
var (
	statusField = numbered(derived("status", "Status", "the status", KindNumber), "statuses").workedOut(func(s Scope) string {
		if s.Standing == nil {
			return ""
		}
		return strconv.Itoa(s.Standing.Status)
	})

	// 3.9 depends on every other answer that the class does, so the class is known once it is.
	classField = derived("classification", "Class of fire", "the class of fire", KindChoice).
			listing(Option{Code: string(Primary), Label: "Primary"}, Option{Code: string(Secondary), Label: "Secondary"}, Option{Code: string(Chimney), Label: "Chimney"}).
			workedOut(func(s Scope) string { return string(s.Classification) }, ChimneyFire)

	_ = derived("incident_type", "Type of incident", "the type of incident", KindChoice).withCases(
		Case{"dwelling", "Dwelling fire", all(primary, dwelling)},
		Case{"other-building", "Other building fire", all(primary, property("", hierarchies.OtherResidential, hierarchies.NonResidential))},
		Case{"road-vehicle", "Road vehicle fire", all(primary, roadVehicle)},
		Case{"other-outdoor", "Other outdoor primary fire", all(primary,
			property("", hierarchies.RailVehicle, hierarchies.Aircraft, hierarchies.Boat, hierarchies.Outdoor, hierarchies.OutdoorStructure))},
		Case{"secondary", "Secondary fire", secondary},
		Case{"chimney", "Chimney fire", chimney},
		Case{"malicious", "Malicious false alarm", falseAlarmFor(10, 11, 13, 15)},
		Case{"apparatus", "False alarm due to apparatus", falseAlarmFor(20, 100)},
		Case{"good-intent", "Good intent false alarm", falseAlarmFor(110, 144)},
		Case{"non-fire-false-alarm", "Non-fire false alarm", falseAlarmFor(12, 12, 150, 151)},
		Case{"non-fire", "Non-fire incident", specialService},
	)

	propertyCategoryField = derived("property_category", "Category of property", "the category of property", KindChoice).withCases(
		categoryCase(hierarchies.Dwelling, "Dwelling"), categoryCase(hierarchies.OtherResidential, "Other residential"),
		categoryCase(hierarchies.NonResidential, "Non-residential"), categoryCase(hierarchies.RoadVehicle, "Road vehicle"),
		categoryCase(hierarchies.RailVehicle, "Rail vehicle"), categoryCase(hierarchies.Aircraft, "Aircraft"), categoryCase(hierarchies.Boat, "Boat"),
		categoryCase(hierarchies.Outdoor, "Outdoor"), categoryCase(hierarchies.OutdoorStructure, "Outdoor structure"),
	)

	_ = derived("authority", "Fire and rescue authority", "the fire and rescue authority", KindChoice).withCases(territoryCases("authorities")...)
	_ = derived("nation", "Nation", "the nation", KindChoice).withCases(territoryCases("nations")...)

	_ = mark("historical", "Historical incident", "it came from another system as history", "it was recorded here",
		func(s Source) bool { return s.Historical })
	_ = mark("approximate_location", "Approximate location", "its location is approximate", "its location is not marked as approximate",
		func(s Source) bool { return s.ApproximateLocation })

	_             = people("fatalities", "Deaths", "the number of deaths", is(VictimType, Fatality))
	_             = people("fire_fatalities", "Fire-related deaths", "the number of fire-related deaths", is(VictimType, Fatality), isNot(FireRelated, No))
	_             = people("injuries", "Injuries", "the number of people injured", is(VictimType, Injury))
	unhurtRescues = people("rescues", "Rescues without injury", "the number of people rescued without injury", is(VictimType, Rescue))
	_             = derived("people_rescued", "People rescued", "the number of people rescued, whether or not they were hurt", KindNumber).
			counting(Victims.AnyRow(either(is(VictimType, Rescue), is(VictimRescued, Yes))), unhurtRescues.total)

	_ = derived("days_to_record", "Days taken to record", "the number of whole days from the call until it was recorded", KindNumber).
		workedOut(daysUntil(func(s *Standing) time.Time { return s.RecordedAt }), TimeOfCall)
	_ = derived("days_to_publish", "Days taken to publish", "the number of whole days from the call until it was published", KindNumber).
		workedOut(daysUntil(func(s *Standing) time.Time { return s.PublishedAt }), TimeOfCall)

	_ = derived("premises", "Premises", "the premises", KindText).
		workedOut(premises, IncidentAddress.Postcode, IncidentAddress.Street, IncidentAddress.Building, Easting, Northing)
	_ = derived("written_address", "Address as written", "the address as written", KindText).
		workedOut(writtenAddress, IncidentAddress.Postcode, IncidentAddress.Street, IncidentAddress.Building, Easting, Northing)

	_ = derived("product", "Product", "the make and model without its case, spaces and punctuation", KindText).
		workedOut(product, MakeAndModel)
)

// AllText is the field "text": the general note and every free-text answer but names, a line for each. It allows only TestHas.
var AllText = derived("text", "Notes and free text", "the text", KindText).workedOut(func(s Scope) string {
	text := s.Effective.Notes.General
	for p, a := range s.Effective.Answers() {
		if a.Value != "" && p.Question.IsSearched() {
			text += "\n" + a.Value
		}
	}
	return text
})

// IsSearched reports whether the question's answer is part of AllText.
func (q *Question) IsSearched() bool { return q.Kind == KindText && !q.PersonalName }

func numbered(f *Field, listName string) *Field {
	f.list = loadList(listName)
	return f
}

// falseAlarmFor takes the first and last code of each run of reasons.
func falseAlarmFor(runs ...int) Condition {
	return all(falseAlarm, flagged(FalseAlarmReason, "", func(n *hierarchies.Node) bool {
		code, _ := strconv.Atoi(n.Code) // a hierarchy's codes are numbers
		for i := 0; i < len(runs); i += 2 {
			if code >= runs[i] && code <= runs[i+1] {
				return true
			}
		}
		return false
	}))
}

func categoryCase(category hierarchies.Category, label string) Case {
	return Case{string(category), label, property("", category)}
}

// territoryCases reads a list whose entries are each offered for the services that they cover.
func territoryCases(listName string) (cases []Case) {
	for _, o := range loadList(listName).options {
		cases = append(cases, Case{o.Code, o.Label, is(Territory, o.offeredFor...)})
	}
	return cases
}

// people counts victims. An incident that lists none has its source's total, or else none if 3.5 says that nobody was involved.
func people(name, title, subject string, who ...Condition) *Field {
	key := keyTotals + "." + name
	total := derived(key, title+", where no victims are listed", subject+" where no victims are listed", KindNumber).workedOut(func(s Scope) string {
		if stated := statedTotals(s.Effective).Get(key); stated != "" || s.value(VictimsInvolved) != No {
			return stated
		}
		return "0"
	}, VictimsInvolved)
	return derived(name, title, subject, KindNumber).counting(Victims.AnyRow(who...), total)
}

// statedTotals lets either total of deaths stand for the other, since a death in a fire is fire related unless it is known not to be.
func statedTotals(r *Record) Source {
	source := r.Source
	stated := &source.totals
	if stated.fatalities = cmp.Or(stated.fatalities, stated.fireFatalities); r.Value(Category) == Fire {
		stated.fireFatalities = cmp.Or(stated.fireFatalities, stated.fatalities)
	}
	return source
}

// daysUntil leaves out history, which was recorded elsewhere.
func daysUntil(moment func(*Standing) time.Time) func(Scope) string {
	return func(s Scope) string {
		called, known := ParseTime(s.value(TimeOfCall))
		if !known || s.Standing == nil || moment(s.Standing).IsZero() || s.Effective.Source.Historical {
			return ""
		}
		return strconv.Itoa(int(max(moment(s.Standing).Sub(called), 0) / (24 * time.Hour)))
	}
}

// premises identifies a property by the UPRN of its address, and failing that as writtenAddress does.
func premises(s Scope) string {
	if id := s.premisesID(extraUPRNID); id != "" {
		return id
	}
	written := writtenAddress(s)
	if uprn := s.Effective.uprn(); uprn != "" && strings.Contains(written, "|") {
		return "#" + uprn
	}
	return written
}

// writtenAddress is the indicators' property: a postcode, street and building, ignoring case and spacing, or co-ordinates if there is no address.
func writtenAddress(s Scope) string {
	if id := s.premisesID(extraAddressID); id != "" {
		return id
	}
	a := IncidentAddress
	if key := s.value(a.Postcode) + "|" + s.value(a.Street) + "|" + s.value(a.Building); key != "||" {
		return strings.ToUpper(strings.Join(strings.Fields(key), ""))
	}
	if easting, northing := s.value(Easting), s.value(Northing); easting != "" && northing != "" && easting != "0" && northing != "0" {
		return "@" + easting + "," + northing
	}
	return ""
}

// product is a make and model without its case, spacing or punctuation, which no two people type alike.
func product(s Scope) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s.value(MakeAndModel))
}
