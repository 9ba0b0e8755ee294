package irsxml

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/irs/questions"
)

// valueType is a simple type of the schemas.
type valueType struct {
	xsd    string // the built-in type that the service's description gives it
	wanted string // finishes "must be …"
	// fit returns a value as the schemas will accept it, or "" if they cannot.
	fit    func(string) string
	filler string // written where the schemas demand a value for a question that was not asked
}

var (
	// coded is a list that the question and the schemas agree on, so the question checks it.
	coded    = &valueType{xsd: "string", wanted: "a code of its list", fit: func(v string) string { return v }}
	codedOr0 = coded.or("0")
	codedNA  = coded.or("98")

	yesNo        = oneOf("yes", "no").or("no")
	yesNoUnknown = &valueType{xsd: "string", wanted: "yes, no or don't know", filler: "no", fit: func(v string) string {
		if v == questions.Unknown || v == dontKnow {
			return dontKnow
		}
		return yesNo.fit(v)
	}}

	count      = between(0, 999).or("0")
	largeCount = between(0, 9_999_999)
	floor      = between(-999, 999).or("0")
	taxonomyID = between(0, 9999)
	priority   = between(1, 5)
	identity   = between(-1<<63, 1<<63-1)

	serviceCode = matching(`[A-Z]{2}`, "two capital letters")
	stationCode = matching(`F[A-Z]{2}[0-9]{2}`, "F, two letters and two digits")
	postcode    = matching(`[A-Z]{1,2}[0-9R][0-9A-Z]? [0-9][ABD-HJLNP-UW-Z]{2}`, "a postcode such as LS6 2ZZ")
	statusCode  = codes("0 10 20 30 40 50 55 60 65 70 75 80 90")
	category    = codes("Fire SpecialService FalseAlarm")

	// The schemas allow few characters in most text. Any is read, and it is transliterated when written.
	shortText   = text(50, plainCharacters)
	plainText   = text(255, plainCharacters)
	relaxedText = text(255, plainCharacters+"\\`'\"&<>*")
	personName  = text(35, " ~!\"@#$%&'()*+,-./:;<=>?[\\]_{}^£€")
	fullName    = text(70, " ~!\"@#$%&'()*+,-./:;<=>?[\\]_{}^£€")
	addressName = text(90, " :;<=>?@%&'()*+,-.")

	dateTime = &valueType{xsd: "dateTime", wanted: "a date and time such as 2025-06-14T18:02:00+01:00", fit: func(v string) string {
		t, ok := parseTime(v)
		if !ok {
			return ""
		}
		return questions.FormatTime(t)
	}}
)

const (
	anyText         = "text"
	longestExtra    = 20_000
	dontKnow        = "don't know"
	plainCharacters = " @#+.,/?-!_()"
)

func (t *valueType) or(filler string) *valueType {
	with := *t
	with.filler = filler
	return &with
}

func codes(spaced string) *valueType { return oneOf(strings.Fields(spaced)...) }

func oneOf(values ...string) *valueType {
	return &valueType{xsd: "string", wanted: "one of " + strings.Join(values, ", "), fit: func(v string) string {
		if slices.Contains(values, v) {
			return v
		}
		return ""
	}}
}

func between(least, most int64) *valueType {
	return &valueType{xsd: "long", wanted: fmt.Sprintf("a whole number from %d to %d", least, most), fit: func(v string) string {
		if n, err := strconv.ParseInt(v, 10, 64); err == nil && n >= least && n <= most {
			return strconv.FormatInt(n, 10)
		}
		return ""
	}}
}

func matching(pattern, wanted string) *valueType {
	whole := regexp.MustCompile(`^(?:` + pattern + `)$`)
	return &valueType{xsd: "string", wanted: wanted, fit: whole.FindString}
}

// text allows letters, digits and the given punctuation, or anything if that is "".
func text(longest int, punctuation string) *valueType {
	return &valueType{xsd: "string", wanted: anyText, fit: func(v string) string {
		if punctuation != "" {
			v = transliterate(v, punctuation)
		}
		return shorten(v, longest)
	}}
}

func shorten(v string, longest int) string {
	if len(v) > longest {
		if runes := []rune(v); len(runes) > longest {
			v = string(runes[:longest])
		}
	}
	return strings.TrimSpace(v)
}

// parseTime reads an xs:dateTime. One with no offset is Europe/London.
func parseTime(v string) (time.Time, bool) {
	day, clock, _ := strings.Cut(v, "T")
	midnight := strings.HasPrefix(clock, "24:00:00")
	if midnight {
		v = day + "T00" + clock[2:]
	}
	t, err := time.Parse(time.RFC3339, v)
	if err != nil {
		t, err = time.ParseInLocation("2006-01-02T15:04:05", v, questions.London)
	}
	if midnight {
		t = t.AddDate(0, 0, 1)
	}
	if err != nil || t.UTC().Year() < 1753 || t.UTC().Year() > 9999 {
		return time.Time{}, false
	}
	return t, true
}
