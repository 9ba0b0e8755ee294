package web

import (
	"net/http"
	"regexp"
	"slices"
	"testing"
	"time"

	"example.com/irs/internal/form"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/questionsets"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var foldedParts = regexp.MustCompile(`id="part-(\d)" data-section="\d" data-folds>`)

func (s *openSheet) expectFolded(t *testing.T, want ...string) {
	t.Helper()
	var got []string
	for _, part := range foldedParts.FindAllStringSubmatch(s.body, -1) {
		got = append(got, part[1])
	}
	if !slices.Equal(got, want) {
		t.Errorf("parts %v are folded, not %v", got, want)
	}
}

func TestAPrimaryFireIsFinishedOnOnePageWithNoScriptAndNoFoldHidesAnything(t *testing.T) {
	s, officer := siteWithCall(t)
	_, _, err := questionsets.New(s.db, time.Now).Load(t.Context(), identity.CommandActor(), "DW", []byte(`
from: 2025-01-01
questions: [{name: drone, text: "Was a drone flown?", after: "7.3", type: yes_no}]
rules: [{name: slow-call, when: 5.3 = 5, severity: information, message: Check the time to the first call.}]`), 0)
	if err != nil {
		t.Fatal(err)
	}
	page := sheetAddress.Page("finish")
	open := func() *openSheet { return officer.openSheet(page) }
	record := []string{form.MoveButton, "60"}

	grown := open().send(append(record, "3.1", q.Fire, "3.2", "340")...).expect(t, http.StatusOK, "more questions", "to answer</a>")
	finish := officer.sheetOf(page, grown)
	if !finish.asks(q.Explosion) || !finish.asks(q.ByNumber("8.31")) {
		t.Error("a primary fire's defaults and optional questions are not among its questions")
	}
	finish.expectFolded(t)
	finish.send("3.5", q.No, "3.6", q.No, "5.2", "1", "5.3", "5", "5.4", "1", "5.15", "1", "7.1", "1", "7.2", "1", "7.3", "26",
		finish.input(q.EquipmentType.In(0)), "1", finish.input(q.ByNumber("6.17").In(0)), "1", form.StayButton, "part-8")

	// 3 doubts that an alarm call is a car fire, 5 has the service's advice, and 7 has its unanswered question.
	open().expectFolded(t, "6")
	open().send("5.3", "1", "local.drone", q.No, form.StayButton, "part-8")
	open().expectFolded(t, "5", "6", "7")

	rest := append(slices.Clone(record), "8.1", "2", "8.3", "98", "8.4", "41", "8.6", "42", "8.7", "21", "8.8", "1", "8.9", "1", "8.14", "36", "8.16", "1",
		"8.17", q.No, "8.20", "24", "8.21", "1", "8.22", "24", "8.23", "1", "8.33", q.No, "8.34", q.No)
	open().send(append(rest, form.MoveButton, "", form.StayButton, "record")...)
	open().send(record...).expect(t, http.StatusSeeOther)
	if status := s.sheetIncident().Status; status != rules.Recorded {
		t.Errorf("the incident is %s", status.Label())
	}
}
