package incident

import (
	"slices"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// rulesOfOmission find what was left out, which nobody can add to a historical incident.
var rulesOfOmission = []string{"required", "other-description", "no-rows", "no-vehicle", "not-supplied", "fire-without-equipment", "firefighter-name"}

// IsPastMending reports whether a finding only says that history or an anonymised incident lacks an answer, which nobody should be sent to give.
func IsPastMending(r *q.Record, f rules.Finding) bool {
	if r.Source.Historical && slices.Contains(rulesOfOmission, f.Rule) {
		return true
	}
	if f.Rule != "not-supplied" || !IsAnonymised(r) {
		return false
	}
	path, err := r.QuestionSet().ParsePath(f.Path)
	return err == nil && (path.Question.IsRemovedByRetention() || !path.Question.Omissible) // the second is a town, once its locality has gone
}

// CountFindings returns how many of the findings that the pages show are errors or warnings, and how many are not.
func CountFindings(e *rules.Evaluation) (blocking, information int) {
	for _, f := range e.Findings {
		switch {
		case f.Severity != rules.Information:
			blocking++
		case !IsPastMending(e.Effective, f):
			information++
		}
	}
	return blocking, information
}
