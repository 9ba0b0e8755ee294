package web

import (
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// filterParameter is one field of a filter as a URL's query holds it.
type filterParameter struct {
	name  string
	write func(*incidents.Filter) string
	// read takes text that is not empty, and returns what to tell the person if it will not do.
	read func(f *incidents.Filter, text string) (problem string)
}

// filterParameters is the one encoding of a filter, for Find, the queues, downloads and reports' links.
var filterParameters = []filterParameter{
	textParameter("number", func(f *incidents.Filter) *string { return &f.Number }, nil),
	textParameter("address", func(f *incidents.Filter) *string { return &f.Address }, nil),
	textParameter("officer", func(f *incidents.Filter) *string { return &f.Officer }, nil),
	textParameter("frs", func(f *incidents.Filter) *string { return &f.Service }, q.Service),
	textParameter("territory", func(f *incidents.Filter) *string { return &f.Territory }, q.Territory),
	textParameter("station", func(f *incidents.Filter) *string { return &f.Station }, q.Station),
	textParameter("category", func(f *incidents.Filter) *string { return &f.Category }, q.Category),
	dayParameter("from", func(f *incidents.Filter) *time.Time { return &f.From }, 0),
	dayParameter("to", func(f *incidents.Filter) *time.Time { return &f.To }, 1),
	{"status", func(f *incidents.Filter) string { return statusCodes(f.Statuses) }, readStatuses},
	{"class", func(f *incidents.Filter) string { return string(f.Classification) }, readClassification},
	flagParameter("unclaimed", func(f *incidents.Filter) *bool { return &f.Unclaimed }),
	flagParameter("neighbours", func(f *incidents.Filter) *bool { return &f.ByNeighbour }),
	{selectionParameter, func(f *incidents.Filter) string { return f.Selection.String() }, readSelection},
}

// filterQuery writes a filter as a URL's query. From and To are written as the first and last day, both included.
func filterQuery(f incidents.Filter) url.Values {
	query := url.Values{}
	for _, p := range filterParameters {
		if text := p.write(&f); text != "" {
			query.Set(p.name, text)
		}
	}
	return query
}

// findAddress returns the address of the list of a filter's incidents.
func findAddress(f incidents.Filter) string { return withQuery("/incidents", filterQuery(f)) }

func withQuery(path string, query url.Values) string {
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

// readFilter reads what filterQuery wrote or a person typed. Its error has a fault for each parameter that is wrong.
func readFilter(query url.Values) (incidents.Filter, error) {
	const longest = 200
	var (
		f      incidents.Filter
		faults []error
	)
	for _, p := range filterParameters {
		given := slices.DeleteFunc(slices.Clone(query[p.name]), func(text string) bool { return text == "" })
		text := strings.TrimSpace(q.CleanText(strings.Join(given, ",")))
		if utf8.RuneCountInString(text) > longest && p.name != selectionParameter {
			faults = append(faults, fault.InField(p.name, "Shorten the %s to %d characters or fewer", p.name, longest))
		} else if text != "" {
			if problem := p.read(&f, text); problem != "" {
				faults = append(faults, fault.InField(p.name, "%s", problem))
			}
		}
	}
	if !f.To.IsZero() && !f.From.Before(f.To) {
		faults = append(faults, fault.InField("to", "Enter a last day that is not before the first"))
	}
	return f, errors.Join(faults...)
}

// textParameter reads its text as an answer to the question, if one is given.
func textParameter(name string, field func(*incidents.Filter) *string, question *q.Question) filterParameter {
	return filterParameter{name, func(f *incidents.Filter) string { return *field(f) }, func(f *incidents.Filter, text string) string {
		if *field(f) = text; question == nil {
			return ""
		}
		*field(f) = question.Normalise(text)
		return question.Problem(*field(f))
	}}
}

func flagParameter(name string, field func(*incidents.Filter) *bool) filterParameter {
	write := func(f *incidents.Filter) string {
		if *field(f) {
			return q.Yes
		}
		return ""
	}
	return filterParameter{name, write, func(f *incidents.Filter, text string) string {
		*field(f) = text == q.Yes
		return ""
	}}
}

// dayParameter is a day in the UK, which stands for the midnight that many days after its start.
func dayParameter(name string, field func(*incidents.Filter) *time.Time, days int) filterParameter {
	write := func(f *incidents.Filter) string {
		if field(f).IsZero() {
			return ""
		}
		return field(f).In(q.London).AddDate(0, 0, -days).Format(time.DateOnly)
	}
	return filterParameter{name, write, func(f *incidents.Filter, text string) string {
		for _, layout := range []string{time.DateOnly, "2/1/2006", "2/1/06", "2 Jan 2006", "2 January 2006"} {
			if day, err := time.ParseInLocation(layout, text, q.London); err == nil && day.Year() >= 1900 && day.Year() < 9999 {
				*field(f) = day.AddDate(0, 0, days)
				return ""
			}
		}
		return "Enter a real date, like 27/03/2025"
	}}
}

func statusCodes(statuses []rules.Status) string {
	codes := make([]string, len(statuses))
	for i, status := range statuses {
		codes[i] = strconv.Itoa(int(status))
	}
	return strings.Join(codes, ",")
}

func readStatuses(f *incidents.Filter, text string) string {
	for code := range strings.SplitSeq(text, ",") {
		number, err := strconv.Atoi(strings.TrimSpace(code))
		if err != nil || !rules.Status(number).IsValid() {
			return "Select a status from the list"
		}
		f.Statuses = append(f.Statuses, rules.Status(number))
	}
	return ""
}

// selectionParameter holds what a report's link selects. It has a length limit of its own.
const selectionParameter = "only"

func readSelection(f *incidents.Filter, text string) string {
	selection, err := store.ParseSelection(text)
	if err != nil {
		return fault.From(err).Message
	}
	f.Selection = selection
	return ""
}

func readClassification(f *incidents.Filter, text string) string {
	for _, class := range []q.Classification{q.Primary, q.Secondary, q.Chimney} {
		if strings.EqualFold(text, string(class)) {
			f.Classification = class
			return ""
		}
	}
	return "Select a primary, secondary or chimney fire"
}

// statusesFrom returns the statuses from first to last.
func statusesFrom(first, last rules.Status) []rules.Status {
	return slices.DeleteFunc(rules.Statuses(), func(status rules.Status) bool { return status < first || status > last })
}

var (
	draftStatuses    = statusesFrom(rules.FirstCall, rules.ClosedWithQueries)
	recordedStatuses = statusesFrom(rules.Recorded, rules.RecordedWithQueries)
)
