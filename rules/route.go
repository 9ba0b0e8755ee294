package rules

import (
	"sync"

	q "example.com/irs/questions"
)

// outcome is what routing decided about one answer.
type outcome uint8

const (
	notAsked outcome = iota
	answered
	unanswered // or, in a historical incident, not known to be answered
	faulty     // asked, and the answer given is an error
)

type evaluator struct {
	*Evaluation
	Context
	*plan
	scope      q.Scope   // of the answer that is being decided; kept, since making one for each is slow
	outcomes   []outcome // for each question in the form's order, one for each row
	firstOf    []int32   // where each question's outcomes start, and the last one's end
	asked      int       // how many outcomes are not notAsked
	localTimes bool      // some time is in autumn's repeated hour
}

// evaluators are used again, since collecting memory is a quarter of the work.
var evaluators = sync.Pool{New: func() any { return &evaluator{} }}

func (e *evaluator) release() {
	*e = evaluator{outcomes: e.outcomes[:0], firstOf: e.firstOf[:0]}
	evaluators.Put(e)
}

func (e *evaluator) rowsGiven(question *q.Question) int {
	if question.Group == nil {
		return 1
	}
	return len(e.given.Rows(question.Group))
}

// route decides each question after all that it depends on, so that an answer set aside can never be read.
func (e *evaluator) route() {
	e.firstOf = append(e.firstOf, make([]int32, len(e.form)+1)...)
	total := 0
	for i, question := range e.form {
		e.firstOf[i] = int32(total)
		total += e.rowsGiven(question)
	}
	e.firstOf[len(e.form)] = int32(total)
	e.outcomes = append(e.outcomes, make([]outcome, total)...)

	e.scope = e.Scope(0)
	for _, s := range e.steps {
		rows := int(e.firstOf[s.position+1] - e.firstOf[s.position])
		if s.Group != nil && (rows == 0 || !e.openGroup(s.Group)) {
			continue
		}
		for row := range rows {
			if result := e.decide(q.Path{Question: s.Question, Row: row}); result != notAsked {
				*e.outcome(s.position, row) = result
				e.asked++
			}
		}
		if s.Question == q.ChimneyFire {
			e.Classification, _ = classify(e.Effective)
			e.scope = e.Scope(0)
		}
	}
}

// openGroup copies a group's empty rows to the effective record, if the group applies.
func (e *evaluator) openGroup(g *q.Group) bool {
	if len(e.Effective.Rows(g)) > 0 {
		return true
	}
	if !e.Scope(0).Applies(g) && !e.given.Source.Historical {
		return false
	}
	for i, row := range e.given.Rows(g) {
		e.Effective.AddRow(g, row.ID)
		e.Effective.Rows(g)[i].Extra = row.Extra
	}
	return true
}

func (e *evaluator) decide(p q.Path) outcome {
	if e.given.Source.Historical {
		return e.decideHistorical(p)
	}
	scope, answer := &e.scope, e.given.At(p)
	if scope.Row = p.Row; !scope.Asks(p.Question) {
		if answer.Origin != q.Fixed {
			answer = q.Answer{Value: scope.Fixed(p.Question), Origin: q.Fixed}
		}
		if answer.Value != "" {
			e.Effective.Put(p, answer)
		}
		return notAsked
	}
	switch {
	case answer.NotSupplied:
		e.Effective.Put(p, answer)
		return unanswered
	case answer.Value == "" || answer.Origin == q.Fixed:
		if answer = (q.Answer{Value: scope.Default(p.Question), Origin: q.Default}); answer.Value == "" {
			return unanswered
		}
	default:
		if f, bad := e.valueFinding(p, answer.Value); bad {
			e.add(f)
			return faulty
		}
		if p.Question.Kind == q.KindTime && !hasOffset(answer.Value) {
			e.localTimes = true
		}
	}
	e.Effective.Put(p, answer)
	return answered
}

func (e *evaluator) outcome(position, row int) *outcome {
	return &e.outcomes[int(e.firstOf[position])+row]
}

// walkForm goes through the form in order, listing what is asked, missing and set aside.
func (e *evaluator) walkForm() {
	e.Asked = make([]q.Path, 0, e.asked)
	for position := range e.form {
		switch g := e.form[position].Group; {
		case g == nil:
			e.visit(position, 0)
		case e.form[position] == g.Questions[0]:
			e.checkRowsListed(g)
			for row := range e.given.Rows(g) {
				for _, s := range e.byGroup[g] {
					e.visit(s.position, row)
				}
			}
		}
	}
}

func (e *evaluator) visit(position, row int) {
	p := q.Path{Question: e.form[position], Row: row}
	result := *e.outcome(position, row)
	if result == notAsked {
		// An answer that only repeats the fixed one is not set aside: documents carry those.
		if given := e.given.At(p); given.Value != "" && given.Origin.IsGiven() && given.Value != e.Effective.At(p).Value {
			e.SetAside = append(e.SetAside, p)
		}
		return
	}
	if !p.Question.OffForm && (!p.Question.Retired || result == faulty) {
		e.Asked = append(e.Asked, p)
	}
	if result == unanswered {
		e.checkAnswered(p)
	}
}
