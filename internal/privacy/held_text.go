package privacy

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"example.com/irs/internal/change"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
)

// Text returns all that is held as plain text, which anybody can read and edit before it is released.
func (h Held) Text() string {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	heading := func(title string) { line("\n%s\n%s", title, strings.Repeat("-", len(title))) }
	when := func(at time.Time) string { return at.In(q.London).Format("2 January 2006 15:04") }
	given, set := h.Given(), h.Effective.QuestionSet()
	inWords := func(path, value string) string {
		if p, err := set.ParsePath(path); err == nil && p.Question.Kind != q.KindText {
			return change.PlaceOf(set, path, "").InWords(value)
		}
		return value
	}

	line("Incident %s (%s), %s", h.Number, h.Service, h.Status.Label())
	heading("Answers")
	for p, a := range given.Answers() {
		if path, aside := p.String(), ""; a.Value != "" {
			if h.Effective.At(p).Value != a.Value {
				aside = " (not in force)"
			}
			line("%s: %s%s", incident.PathInWords(set, path), inWords(path, a.Value), aside)
		}
	}
	for _, extra := range extrasOf(given) {
		line("%s: %s", extra.Name, extra.Value)
	}
	heading("Notes")
	for _, note := range incident.Notes() {
		if text := *note.In(&given.Notes); text != "" {
			line("%s: %s", incident.PathInWords(set, incident.NotePrefix+string(note)), text)
		}
	}
	if len(h.Pending) > 0 {
		heading("Changes not yet applied")
	}
	for _, edit := range h.Pending {
		line("%s, by %s: %s", edit.Target, cmp.Or(edit.By, incident.UnknownAuthor), inWords(edit.Target, edit.Value))
	}
	heading("Queries")
	for _, query := range h.Queries {
		for _, m := range query.Messages {
			line("Query %d, %s, %s: %s", query.Number, when(m.At), m.Actor, m.Text)
		}
	}
	heading("History")
	for _, entry := range h.History {
		line("%s, %s (%s) %s", when(entry.At), entry.Actor, entry.ToStatus.Label(), entry.Note)
		for _, c := range entry.Changes {
			line("    %s: from %s to %s", incident.PathInWords(set, c.Path), cmp.Or(inWords(c.Path, c.From), "nothing"), cmp.Or(inWords(c.Path, c.To), "nothing"))
		}
	}
	return b.String()
}
