package rules

import (
	q "example.com/irs/questions"
)

// Result is an evaluation as `irs check --json` and the API write it.
type Result struct {
	Number         string            `json:"number"`
	Classification *q.Classification `json:"classification"`
	IsPrimaryFire  *bool             `json:"is_primary_fire"`
	Asked          []string          `json:"asked"`
	Effective      q.Document        `json:"effective"`
	Findings       []Finding         `json:"findings"`
}

// Result returns the evaluation in its written form.
func (e *Evaluation) Result() Result {
	r := Result{
		Number:    e.given.Value(q.IncidentNumber),
		Asked:     make([]string, len(e.Asked)),
		Effective: q.Document{Record: e.Effective},
		Findings:  append([]Finding{}, e.Findings...),
	}
	if primary, classified := e.IsPrimaryFire(); classified {
		r.Classification, r.IsPrimaryFire = &e.Classification, &primary
	}
	for i, p := range e.Asked {
		r.Asked[i] = p.String()
	}
	return r
}
