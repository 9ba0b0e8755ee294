package rules

import q "example.com/irs/questions"

// A historical incident was completed in another system, so it is taken as it comes:
// nothing is filled in, nothing is set aside, and only an error stands in its way.

// ordinaryIfUnfinished returns a document's record. One that states 10 to 65 is not history, whatever it says.
func ordinaryIfUnfinished(d *q.Document) *q.Record {
	if !d.Record.Source.Historical || d.Status == nil || Status(*d.Status) < FirstCall || Status(*d.Status) > RecordedWithQueries {
		return d.Record
	}
	ordinary := *d.Record
	ordinary.Source = q.Source{ApproximateLocation: d.Record.Source.ApproximateLocation}
	return &ordinary
}

// decideHistorical keeps any valid answer. Whether it is asked decides only what is reported as missing.
func (e *evaluator) decideHistorical(p q.Path) outcome {
	scope, answer, question := e.Scope(p.Row), e.given.At(p), p.Question
	result := notAsked
	if (question.Group == nil || scope.Applies(question.Group)) && scope.Asks(question) {
		result = unanswered
	}
	if question == q.Territory && result == notAsked {
		if own := scope.Fixed(question); own != "" && (answer.Value == "" || answer.Value == own) {
			e.Effective.Put(p, q.Answer{Value: own, Origin: q.Fixed})
			return result
		}
	}
	if !answer.Origin.IsGiven() || answer.Value == "" && !answer.NotSupplied {
		return result
	}
	isBranch := question.Hierarchy != nil && question.Hierarchy.Node(answer.Value) != nil
	if answer.Value != "" && !isBranch {
		// A list's filter narrows only what is asked: a fixed answer, such as 98, is outside it.
		if f, bad := e.valueFinding(p, answer.Value); bad && (result != notAsked || f.Rule != ruleNotOffered.Name) {
			e.add(f)
			return faulty
		}
		e.localTimes = e.localTimes || question.Kind == q.KindTime && !hasOffset(answer.Value)
	}
	e.Effective.Put(p, answer)
	return result
}

// checkSource runs last, since it softens what the other checks found.
func checkSource(e *evaluator) {
	source := &e.Effective.Source
	if source.Historical {
		soften(e.Findings)
		return
	}
	if hasTotals := *source != (q.Source{ApproximateLocation: source.ApproximateLocation, PrimaryFire: source.PrimaryFire}); hasTotals {
		e.add(ruleInvalid.finding("totals", "List the victims, and leave out totals: only a historical incident may give them"))
	}
	*source = q.Source{ApproximateLocation: source.ApproximateLocation}
}

// soften turns warnings into information.
func soften(findings []Finding) {
	for i := range findings {
		if findings[i].Severity == Warning {
			findings[i].Severity = Information
		}
	}
}
