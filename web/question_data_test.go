package web

import (
	"net/http"
	"testing"
)

func TestQuestionDataIsKeptByTheBrowserUntilTheQuestionsChange(t *testing.T) {
	t.Parallel()
	s, officer := siteWithCall(t, falseAlarmAnswers)
	first := officer.get("/questions.json").expect(t, http.StatusOK, `"number":"3.2"`, `"code":"FDW25"`)
	again := func() reply {
		return officer.send(http.MethodGet, "/questions.json", nil, http.Header{"If-None-Match": {first.header.Get("ETag")}})
	}
	const file = "questions:\n  - {name: ladder, text: Was a ladder pitched?, after: \"3.2\", type: yes_no}\n"
	if err := s.loadQuestions(elsewhere, file); err != nil {
		t.Fatal(err)
	}
	again().expect(t, http.StatusNotModified) // another service's questions are no part of it
	if err := s.loadQuestions("DW", file); err != nil {
		t.Fatal(err)
	}
	again().expect(t, http.StatusOK, "Was a ladder pitched?")
}
