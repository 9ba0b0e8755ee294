package questions

import (
	"slices"

	"example.com/irs/hierarchies"
)

// The terms that the section files' conditions share.
var (
	fire           = is(Category, Fire).saying("the incident is a fire")
	specialService = is(Category, SpecialService).saying("the incident is a special service")
	falseAlarm     = is(Category, FalseAlarm).saying("the incident is a false alarm")
	lateCall       = is(LateCall, Yes).saying("it was a late call")
	notLateCall    = not(lateCall, "it was not a late call")

	primary   = classified(Primary, "it is a primary fire")
	secondary = classified(Secondary, "it is a secondary fire")
	chimney   = classified(Chimney, "it is a chimney fire")

	building = property("the property is a building",
		hierarchies.Dwelling, hierarchies.OtherResidential, hierarchies.NonResidential)
	dwelling    = property("the property is a dwelling", hierarchies.Dwelling)
	roadVehicle = property("the property is a road vehicle", hierarchies.RoadVehicle)
	outdoor     = property("the property is outdoors", hierarchies.Outdoor, hierarchies.OutdoorStructure)
	notOutdoor  = not(outdoor, "the property is not outdoors")
	regulated   = flagged(PropertyType, "the Fire Safety Order normally covers this type of property",
		func(n *hierarchies.Node) bool { return n.Regulated })
	notVegetation = not(flagged(PropertyType, "", func(n *hierarchies.Node) bool { return n.Within(vegetationBranch) }),
		"the property is not grassland, woodland or crops")

	byPropertyCategory = &filter{PropertyType, func(s Scope) string {
		if n := s.leaf(PropertyType); n != nil {
			return string(n.Category)
		}
		return ""
	}}
)

const vegetationBranch = "2060" // property types 390 to 404

func classified(class Classification, words string) condition {
	return condition{
		test:  func(s Scope) bool { return s.Classification == class },
		words: words,
		// 3.9 depends on every other answer that the class does, so the class is known once it is.
		reads: []*Question{ChimneyFire},
	}
}

func flagged(q *Question, words string, flag func(*hierarchies.Node) bool) condition {
	return answerTest(q, words, func(code string) bool {
		n := q.Hierarchy.Node(code)
		return n != nil && flag(n)
	})
}

func property(words string, categories ...hierarchies.Category) condition {
	return flagged(PropertyType, words, func(n *hierarchies.Node) bool { return slices.Contains(categories, n.Category) })
}
