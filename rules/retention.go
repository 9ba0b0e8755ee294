package rules

import (
	"regexp"

	q "example.com/irs/questions"
)

var postcodeDistrict = regexp.MustCompile(`^[A-Z]{1,2}[0-9R][0-9A-Z]?$`)

// isKeptDistrict reports whether a value is what anonymising leaves of a postcode.
func (e *evaluator) isKeptDistrict(question *q.Question, value string) bool {
	return (question == q.IncidentAddress.Postcode || question == q.DeployedFromAddress.Postcode) &&
		e.given.Extra.Get(q.ExtraAnonymised) != "" && postcodeDistrict.MatchString(value)
}
