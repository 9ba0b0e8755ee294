package store

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	q "example.com/irs/questions"
)

// String returns the selection as one value for a query string. It is empty if the selection selects all.
func (s Selection) String() string {
	values := url.Values{}
	set := func(name, value string) {
		if value != "" {
			values.Set(name, value)
		}
	}
	setQuestion := func(name string, question *q.Question) {
		if question != nil {
			values.Set(name, question.Number)
		}
	}
	set("is", termNames(traitWords, s.Traits))
	set("people", termNames(peopleWords, s.People))
	set("in", strings.Join(s.Territories, " "))
	if s.NoStation {
		set("no-station", q.Yes)
	}
	if s.Repeated {
		set("repeated", q.Yes)
	}
	set("place", s.Place)
	if sq := s.Square; sq.Side > 0 {
		set("square", fmt.Sprint(sq.West, sq.South, sq.Side, sq.Irish))
	}
	set("hours", s.Hours.text())
	set("seconds", s.Seconds.text())
	setQuestion("question", s.Answered)
	set("answer", s.Answer)
	setQuestion("not-known", s.NotKnown)
	setQuestion("other", s.Other)
	set("description", s.Description)
	set("product", s.Product)
	set("exact-product", s.ExactProduct)
	return values.Encode()
}

var errSelection = fault.New(fault.Invalid, "The address is not one that a report gave out. Open the report and follow its link again.")

// ParseSelection reads what String wrote.
func ParseSelection(text string) (Selection, error) {
	const longest = 4000
	values, err := url.ParseQuery(text)
	if err != nil || len(text) > longest {
		return Selection{}, errSelection
	}
	sound := true
	take := func(name string) string {
		value := values.Get(name)
		values.Del(name)
		sound = sound && utf8.ValidString(value) && !strings.ContainsRune(value, 0)
		return value
	}
	question := func(name string) *q.Question {
		number := take(name)
		sound = sound && (number == "" || q.ByNumber(number) != nil)
		return q.ByNumber(number)
	}
	span := func(name string) (s Span) {
		if value := take(name); value != "" {
			_, err := fmt.Sscanf(value, "%d-%d", &s.From, &s.To)
			sound = sound && err == nil && s.From >= 0 && s.To > s.From
		}
		return s
	}
	s := Selection{
		NoStation: take("no-station") != "", Repeated: take("repeated") != "", Place: take("place"), Hours: span("hours"), Seconds: span("seconds"),
		Answered: question("question"), Answer: take("answer"), NotKnown: question("not-known"), Other: question("other"),
		Description: take("description"), Product: take("product"), ExactProduct: take("exact-product"),
	}
	if in := take("in"); in != "" {
		s.Territories = strings.Fields(in)
	}
	if square, sq := take("square"), &s.Square; square != "" {
		_, err := fmt.Sscan(square, &sq.West, &sq.South, &sq.Side, &sq.Irish)
		sound = sound && err == nil && sq.Side > 0 && max(sq.West, sq.South, sq.Side) <= q.Easting.Max
	}
	var peopleErr error
	s.Traits, err = parseTerms(traitWords, take("is"))
	s.People, peopleErr = parseTerms(peopleWords, take("people"))
	// Only a list's codes may be asked after, so that a selection cannot be used to test for a name.
	if asked := s.Answered; !sound || len(values) > 0 || asked != nil && (asked.Group != nil || asked.Options() == nil) {
		return Selection{}, errSelection
	}
	return s, errors.Join(err, peopleErr)
}
