package questions

import (
	"slices"
	"strconv"

	"example.com/irs/hierarchies"
	"example.com/irs/internal/branches"
)

// The terms that the section files' conditions share.
var (
	fire           = is(Category, Fire).Saying("the incident is a fire")
	specialService = is(Category, SpecialService).Saying("the incident is a special service")
	falseAlarm     = is(Category, FalseAlarm).Saying("the incident is a false alarm")
	lateCall       = is(LateCall, Yes).Saying("it was a late call")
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
	notVegetation = not(PropertyType.Field().Under(vegetationBranch),
		"the property is not grassland, woodland or crops")
)

const vegetationBranch = "2060" // property types 390 to 404

// The tests that the section files are written in.

func all(parts ...Condition) Condition { return And(parts...) }

func either(parts ...Condition) Condition { return Or(parts...) }

func not(c Condition, words string) Condition { return Not(c).Saying(words) }

func is(q *Question, codes ...string) Condition { return q.field.Is(codes...) }

// isNot also holds while the question is unanswered.
func isNot(q *Question, codes ...string) Condition { return Not(is(q, codes...)) }

func answered(q *Question) Condition { return q.field.Answered() }

func unanswered(q *Question) Condition { return Not(answered(q)) }

func atLeast(q *Question, least int) Condition {
	return q.field.Compare(TestAtLeast, strconv.Itoa(least))
}

// chosen holds when the answer is one of the options that have some property.
func chosen(q *Question, fits func(Option) bool) Condition {
	var codes []string
	for _, o := range q.Options() {
		if fits(o) {
			codes = append(codes, o.Code)
		}
	}
	return is(q, codes...)
}

func isOther(q *Question) Condition {
	return chosen(q, func(o Option) bool { return o.Other }).Saying(q.field.mention() + ` is an "Other"`)
}

func classified(class Classification, words string) Condition {
	return classField.Is(string(class)).Saying(words)
}

// flagged holds for a leaf that has a flag, and for a branch whose leaves all have it.
func flagged(q *Question, words string, flag func(*hierarchies.Node) bool) Condition {
	return q.field.Under(branches.Covering(q.Hierarchy.Roots, flag)...).Saying(words)
}

func property(words string, categories ...hierarchies.Category) Condition {
	return flagged(PropertyType, words, func(n *hierarchies.Node) bool { return slices.Contains(categories, n.Category) })
}
