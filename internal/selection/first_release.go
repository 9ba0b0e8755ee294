package selection

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	q "example.com/irs/questions"
)

// firstReleaseParameter is how the first release's reports linked to their incidents. Its value is itself a URL's query.
const firstReleaseParameter = "only"

func readFirstReleaseLink(r *reading, text string) string {
	const problem = "The address is not one that a report gave out. Open the report and follow its link again."
	values, err := url.ParseQuery(text)
	if err != nil || len(text) > q.MaxConditionLength {
		return problem
	}
	link := oldLink{values: values, sound: true}
	r.Repeated = link.take("repeated") != "" || r.Repeated
	conditions := []q.Condition{
		q.And(link.terms("is")...), link.people(), link.place(), link.square(), link.hours(), link.seconds(), link.answer(), link.vague(), link.product(),
	}
	if !link.sound || len(link.values) > 0 {
		return problem
	}
	r.Selection = r.Narrowed(conditions...)
	return ""
}

// oldLink turns each part of such a link into a condition, which is zero if the link lacks that part.
type oldLink struct {
	values url.Values
	sound  bool
}

func (l *oldLink) take(name string) string {
	value := l.values.Get(name)
	l.values.Del(name)
	l.sound = l.sound && q.CleanText(value) == strings.TrimSpace(value)
	return value
}

func (l *oldLink) test(field string, test q.Test, values ...string) q.Condition {
	f, err := q.National().Field(field)
	var c q.Condition
	if err == nil && CheckField(f) == nil {
		c, _ = f.Read(test, values...) // it is zero if they cannot be read
	}
	l.sound = l.sound && !c.IsZero()
	return c
}

func (l *oldLink) between(field string, from, to int) q.Condition {
	return q.And(l.test(field, q.TestAtLeast, strconv.Itoa(from)), l.test(field, q.TestLess, strconv.Itoa(to)))
}

func (l *oldLink) terms(part string) (terms []q.Condition) {
	for name := range strings.FieldsSeq(l.take(part)) {
		term, known := termsByName[name]
		terms, l.sound = append(terms, term), l.sound && known
	}
	return terms
}

func (l *oldLink) people() q.Condition {
	kinds := l.terms("people")
	if len(kinds) == 0 {
		return q.Condition{}
	}
	words := make([]string, len(kinds))
	for i, kind := range kinds {
		if words[i] = kind.Describe(); !kind.IsZero() && kind.Fields()[0].Group() != nil {
			kinds[i] = q.Victims.AnyRow(kind)
		}
	}
	return q.Or(kinds...).Saying("there were " + strings.Join(words, ", or "))
}

func (l *oldLink) place() q.Condition {
	var parts []q.Condition
	if in := strings.Fields(l.take("in")); len(in) > 0 {
		parts = append(parts, l.test(q.Territory.Number, q.TestIn, in...))
	}
	if l.take("no-station") != "" {
		parts = append(parts, q.Not(q.Station.Field().Answered()))
	}
	if key := l.take("place"); key != "" {
		parts = append(parts, l.test("premises", q.TestIn, key))
	}
	return q.And(parts...)
}

func (l *oldLink) square() q.Condition {
	text := l.take("square")
	if text == "" {
		return q.Condition{}
	}
	var (
		west, south, side int
		irish             bool
	)
	_, err := fmt.Sscan(text, &west, &south, &side, &irish)
	const farthest = 10_000_000
	l.sound = l.sound && err == nil && side > 0 && min(west, south) >= 0 && max(west, south, side) < farthest
	return InSquare(west, south, side, irish)
}

func (l *oldLink) span(part string) (from, to int, given bool) {
	text := l.take(part)
	if text != "" {
		_, err := fmt.Sscanf(text, "%d-%d", &from, &to)
		l.sound = l.sound && err == nil && from >= 0 && to > from
	}
	return from, to, text != ""
}

// hours counts from the hour after midnight on Monday.
func (l *oldLink) hours() q.Condition {
	from, to, given := l.span("hours")
	if !given {
		return q.Condition{}
	}
	var days []q.Condition
	for day := max(from, 0) / 24; day < 7 && day*24 < to; day++ {
		days = append(days, q.And(l.test("weekday", q.TestIn, strconv.Itoa(day+1)), l.between("hour", max(from-day*24, 0), min(to-day*24, 24))))
	}
	return q.Or(days...)
}

func (l *oldLink) seconds() q.Condition {
	if from, to, given := l.span("seconds"); given {
		return l.between("response", from, to)
	}
	return q.Condition{}
}

func (l *oldLink) answer() q.Condition {
	switch number, answer := l.take("question"), l.take("answer"); {
	case number == "":
		return q.Condition{}
	case answer == "":
		return q.Not(l.test(number, q.TestAnswered))
	default:
		return l.test(number, q.TestIn, answer)
	}
}

func (l *oldLink) vague() q.Condition {
	var parts []q.Condition
	notKnown, other, description := l.take("not-known"), l.take("other"), l.take("description")
	if question := q.ByNumber(notKnown); question != nil {
		parts = append(parts, UnlessFixed(question, NotKnown(question)))
	} else if notKnown != "" {
		l.sound = false
	}
	if question := q.ByNumber(other); question != nil {
		parts = append(parts, UnlessFixed(question, Other(question)))
	} else if other != "" {
		l.sound = false
	}
	if description != "" {
		parts = append(parts, l.test(other+".other", q.TestIn, description, description+"."))
	}
	return q.And(parts...)
}

func (l *oldLink) product() q.Condition {
	var parts []q.Condition
	if words := l.take("product"); words != "" {
		parts = append(parts, l.test(q.MakeAndModel.Number, q.TestHas, words))
	}
	if key := l.take("exact-product"); key != "" {
		parts = append(parts, l.test("product", q.TestIn, key))
	}
	return q.And(parts...)
}

// UnlessFixed keeps a test of a question to where it was asked, since nobody chose a fixed answer.
func UnlessFixed(question *q.Question, c q.Condition) q.Condition {
	if len(question.FixedAnswers()) == 0 || len(c.Fields()) == 0 {
		return c
	}
	if c = q.And(c, question.Asked()); question.Group != nil {
		return question.Group.AnyRow(c)
	}
	return c
}

// NotKnown holds when a question is answered "Not known".
func NotKnown(question *q.Question) q.Condition {
	if number := question.Field().NotKnown(); number != "" {
		return question.Field().Is(number)
	}
	return chosen(question, func(o q.Option) bool { return o.NotKnown })
}

// Other holds when a question is answered with an "Other".
func Other(question *q.Question) q.Condition {
	return chosen(question, func(o q.Option) bool { return o.Other })
}

func chosen(question *q.Question, fits func(q.Option) bool) q.Condition {
	var codes []string
	for _, o := range question.Options() {
		if fits(o) {
			codes = append(codes, o.Code)
		}
	}
	return question.Field().Is(codes...)
}
