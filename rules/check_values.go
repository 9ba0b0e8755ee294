package rules

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"example.com/irs/hierarchies"
	q "example.com/irs/questions"
)

// Rules about one answer at a time.
var (
	ruleInvalid = rule(Error, "invalid", "A value is not in its list, or is out of range, too long or malformed",
		schemaCode, 1105, 1106, 3001, 3111, 3122, 3236)
	ruleNotOffered = rule(Error, "not-offered", "A value is in its list, but is not offered with the other answers", schemaCode, 3287)
	ruleRequired   = rule(Warning, "required", "A mandatory question is unanswered", schemaCode, 3241, 3247, 3302, 3303, 3910)
	ruleOther      = rule(Warning, "other-description", `An "Other" has no description (each question has a number of its own)`, schemaCode)
	ruleNoRows     = rule(Warning, "no-rows", "A group has no rows although the question that opens it is answered yes",
		3123, 3128, 3203, 3204, 3205, 3206, 3315, 3403)
	ruleNotSupplied = rule(Information, "not-supplied", "A mandatory answer was left out by its sender, withheld or erased")
	ruleSetAside    = rule(Information, "set-aside", "Answers are held for questions that are not asked")
)

// schemaCode is the official number for anything that the schemas would refuse.
const schemaCode = 5

var invalidCodes = map[*q.Question]int{
	q.Service: 1105, q.Territory: 1106, q.MobiliseType: 3001, q.FalseAlarmReason: 3111, q.SpecialServiceType: 3122, q.PropertyType: 3236,
}

func (e *evaluator) valueFinding(p q.Path, value string) (f Finding, bad bool) {
	question := p.Question
	problem := e.Effective.QuestionSet().Problem(question, value)
	if problem != "" && (e.isLaterCode(question, value) || e.isKeptDistrict(question, value)) {
		return Finding{}, false
	}
	if problem == "" && question.Kind == q.KindService && !e.isService(value) {
		problem = fmt.Sprintf("Select %s from the list: %q is not in it", question.Subject, value)
	}
	if problem != "" {
		return ruleInvalid.finding(p.String(), problem).numbered(invalidCodes[question]), true
	}
	if question.Kind != q.KindChoice || e.Scope(p.Row).Accepts(question, value) {
		return Finding{}, false
	}
	f = ruleNotOffered.finding(p.String(),
		fmt.Sprintf("Select %s again: %q does not go with the other answers", question.Subject, e.Effective.QuestionSet().FieldOf(question).Label(value)))
	if question == q.Cause {
		f.Code = 3287
	}
	return f, true
}

// isLaterCode reports whether a value is a code that a later release has stored, which this one does not know.
func (e *evaluator) isLaterCode(question *q.Question, value string) bool {
	listed := question.Kind == q.KindChoice || question.Kind == q.KindYesNo || question.Kind == q.KindHierarchy
	return listed && e.WasInForce != nil && e.Scope(0).Label(question, value) == value && e.WasInForce(question, value)
}

func (e *evaluator) isService(code string) bool {
	if e.IsService != nil {
		return e.IsService(code)
	}
	_, listed := q.Service.Option(code)
	return listed
}

func (e *evaluator) checkAnswered(p q.Path) {
	answer, question := e.Effective.At(p), p.Question
	switch {
	case answer.Value != "" || !e.Scope(p.Row).Requires(question):
	case answer.NotSupplied:
		e.report(ruleNotSupplied, p, "Not supplied: "+question.Subject)
	case question.IsAdded():
		e.reportAddedMissing(p)
	case question.Describes != nil:
		e.add(ruleOther.finding(p.String(), "Enter "+question.Subject).numbered(e.descriptionCode(question.Describes, p.Row)))
	default:
		e.add(ruleRequired.finding(p.String(), verbs[question.Kind]+question.Subject).numbered(e.requiredCode(p)))
	}
}

var verbs = map[q.Kind]string{
	q.KindText: "Enter ", q.KindNumber: "Enter ", q.KindTime: "Enter ", q.KindStation: "Enter ",
	q.KindYesNo: "Say ", q.KindChoice: "Select ", q.KindHierarchy: "Select ", q.KindService: "Select ",
}

func (e *evaluator) requiredCode(p q.Path) int {
	switch p.Question {
	case q.SecondaryDamageHectares, q.OutdoorDamageHectares:
		return 3241
	case q.MakeAndModel:
		return 3247
	case q.Callsign:
		return 3910
	case q.VictimSurname, q.VictimForename:
		if e.Effective.At(q.VictimType.In(p.Row)).Value == q.Fatality {
			return 3302
		}
		return 3303
	}
	return 0
}

// The official numbers for a missing description. Some differ by property category.
var (
	descriptionCodes = map[*q.Question]int{
		q.OriginOfCall: 3251, q.PropertyType: 3105, q.SpecialServiceType: 3134, q.FalseAlarmReason: 3113, q.HowDiscovered: 3270,
		q.ExtricationVehicle: 3129, q.ExtricationPosition: 3130, q.ExtricationMethod: 3131, q.VehicleType: 3421, q.EquipmentType: 3422,
		q.PublicAction: 3268, q.FRSAction: 3260, q.ManualSystemType: 3261, q.Cause: 3252, q.CausedBy: 3255, q.IgnitionSource: 3253,
		q.IgnitionPower: 3254, q.ItemFirstIgnited: 3256, q.ItemSpreadingFire: 3257, q.ExplosionContainers: 3259, q.Household: 3269,
		q.HumanFactors: 3258, q.VictimLocationAtStart: 3308, q.VictimLocationFound: 3309, q.RescueMethod: 3310,
		q.NatureOfInjury: 3312, q.VictimCircumstances: 3313,
	}
	descriptionCodesByProperty = map[hierarchies.Category]map[*q.Question]int{
		hierarchies.Dwelling:         buildingCodes(3262),
		hierarchies.OtherResidential: buildingCodes(3271),
		hierarchies.NonResidential:   buildingCodes(3277),
		hierarchies.RoadVehicle:      {q.FireStartLocation: 3283},
		hierarchies.Aircraft:         {q.FireStartLocation: 3284},
		hierarchies.RailVehicle:      {q.FireStartLocation: 3285},
		hierarchies.Boat:             {q.FireStartLocation: 3289},
		hierarchies.Outdoor:          {q.FireStartLocation: 3296},
	}
)

// buildingCodes numbers the six questions that each kind of building has, in a run.
func buildingCodes(first int) map[*q.Question]int {
	codes := map[*q.Question]int{}
	for i, question := range []*q.Question{
		q.SpecialConstruction, q.AlarmType, q.AlarmFailure, q.SafetySystemType, q.SafetySystemFailure, q.FireStartLocation,
	} {
		codes[question] = first + i
	}
	return codes
}

func (e *evaluator) descriptionCode(question *q.Question, row int) int {
	harm := e.Effective.At(q.VictimType.In(row)).Value
	switch {
	case question == q.NatureOfInjury && harm == q.Fatality:
		return 3311
	case question == q.VictimCircumstances && harm == q.Rescue:
		return 3314
	case descriptionCodes[question] != 0:
		return descriptionCodes[question]
	}
	return descriptionCodesByProperty[e.propertyCategory()][question]
}

var noRowsCodes = map[*q.Group]int{
	q.HazardousMaterials: 3123, q.Extrications: 3128, q.Alarms: 3203, q.SafetySystems: 3204,
	q.ManualSystems: 3205, q.Facilities: 3206, q.Victims: 3315, q.Equipment: 3403,
}

func (e *evaluator) checkRowsListed(g *q.Group) {
	if g.Gate == nil || len(e.given.Rows(g)) > 0 || !e.Scope(0).Applies(g) {
		return
	}
	f := ruleNoRows.finding(g.Name, "Add at least one "+g.RowTitle+", or answer no to "+g.Gate.Number)
	f.Code = noRowsCodes[g]
	e.add(f)
}

func checkNotes(e *evaluator) {
	n := e.given.Notes
	for _, note := range [...]struct{ key, text string }{
		{"general", n.General}, {"frs_queries", n.FRSQueries}, {"ns_queries", n.NSQueries}, {"condition", n.Condition},
	} {
		if utf8.RuneCountInString(note.text) > q.MaxNoteLength {
			e.add(ruleInvalid.finding("notes."+note.key, fmt.Sprintf("Shorten the note to %d characters or fewer", q.MaxNoteLength)))
		}
	}
}

func listSetAside(e *evaluator) {
	if len(e.SetAside) == 0 {
		return
	}
	paths := make([]string, len(e.SetAside))
	for i, p := range e.SetAside {
		paths[i] = p.String()
	}
	e.report(ruleSetAside, e.SetAside[0], "These answers are set aside, because their questions are not asked: "+strings.Join(paths, ", "))
}
