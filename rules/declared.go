package rules

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	q "example.com/irs/questions"
)

// declared is a check that is held as data, so that a browser can apply it too.
type declared struct {
	rule    *Rule
	code    int // in place of the rule's usual number
	at      *q.Question
	group   *q.Group // where it is shown, if not at a question
	when    q.Condition
	message string // {over} stands for that field's value

	// If over is set, it must also be more than limit: a time by more than margin, and later than now if there is no limit.
	over, limit *q.Field
	margin      time.Duration
	orEqual     bool

	unlessLateCall bool
	otherwise      bool // it is tried only if the checks that it follows found nothing
}

// checkedTimes is the times that declared checks compare, and readings their values for one vehicle.
var checkedTimes = [...]*q.Question{q.TimeOfCall, q.TimeOfStop, q.TimeClosed, q.TimeMobilised, q.TimeMobile, q.TimeAtScene, q.TimeAvailable}

type readings [len(checkedTimes)]moment

func (r *readings) of(f *q.Field) moment { return r[slices.Index(checkedTimes[:], f.Question())] }

// apply tries checks on a row, which is 0 for those outside a group. Times may be nil if they compare none.
func (e *evaluator) apply(list []declared, row int, times *readings) {
	scope, found := e.Scope(row), false
	for i := range list {
		c := &list[i]
		if c.otherwise && found {
			continue
		}
		if found = e.isFound(c, scope, times); !found {
			continue
		}
		f := c.rule.finding(c.path(row), c.message).numbered(c.code)
		if c.over != nil {
			f.Message = strings.Replace(c.message, "{over}", c.over.Value(scope), 1)
		}
		e.add(f)
	}
}

func (c *declared) path(row int) string {
	if c.at == nil {
		return c.group.Name
	}
	return c.at.In(row).String()
}

func (e *evaluator) isFound(c *declared, scope q.Scope, times *readings) bool {
	if c.over != nil && !e.isOver(c, scope, times) || c.unlessLateCall && e.isLateCall() {
		return false
	}
	if c.at == nil {
		return c.when.Holds(scope)
	}
	return c.when.HoldsInRow(scope, c.at.Group)
}

func (e *evaluator) isOver(c *declared, scope q.Scope, times *readings) bool {
	if c.over.Kind() == q.KindTime {
		over, limit := times.of(c.over), moment{e.Now, !e.Now.IsZero()}
		if c.limit != nil {
			limit = times.of(c.limit)
		}
		return over.laterBy(c.margin, limit) || c.orEqual && over.present && limit.present && over.at.Equal(limit.at)
	}
	limit := c.limit.Value(scope)
	if limit == "" {
		return false
	}
	most, limitErr := strconv.Atoi(limit)
	n, err := strconv.Atoi(c.over.Value(scope))
	return limitErr == nil && err == nil && n > most
}

// ChecksJSON returns those checks between answers that are held as data, for a browser to apply.
// Its form belongs to the scripts of the same release, and may change with them.
func ChecksJSON() ([]byte, error) {
	type written struct {
		Rule           string      `json:"rule"`
		Severity       Severity    `json:"severity"`
		At             string      `json:"at"`
		When           q.Condition `json:"when"`
		Message        string      `json:"message"`
		Over           string      `json:"over,omitempty"`
		Limit          string      `json:"limit,omitempty"`
		Margin         int64       `json:"margin,omitempty"`
		OrEqual        bool        `json:"orEqual,omitempty"`
		UnlessLateCall bool        `json:"unlessLateCall,omitempty"`
		Otherwise      bool        `json:"otherwise,omitempty"`
	}
	var all []written
	for _, c := range slices.Concat(contradictions, victimContradictions, placeholders, incidentTimeChecks, vehicleTimeChecks, resourceChecks, areaChecks) {
		w := written{
			Rule: c.rule.Name, Severity: c.rule.Severity, When: c.when, Message: c.message,
			Margin: c.margin.Milliseconds(), OrEqual: c.orEqual, UnlessLateCall: c.unlessLateCall, Otherwise: c.otherwise,
		}
		if c.at != nil {
			w.At = c.at.Number
		} else {
			w.At = c.group.Name
		}
		if c.over != nil {
			w.Over = c.over.Name()
		}
		if c.limit != nil {
			w.Limit = c.limit.Name()
		}
		all = append(all, w)
	}
	return json.Marshal(all)
}

func is(question *q.Question, code string) q.Condition { return question.Field().Is(code) }

// isOtherThan holds only once the question is answered.
func isOtherThan(question *q.Question, code string) q.Condition {
	return q.And(question.Field().Answered(), q.Not(is(question, code)))
}

func missing(question *q.Question) q.Condition { return q.Not(question.Field().Answered()) }
