package api_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/questionsets"
	"example.com/irs/rules"
)

func TestAWriteNamesTheRecordedAnswersThatItTakesOut(t *testing.T) {
	const added = "from: 2025-05-01\nquestions:\n  - {name: kit, text: Which kit?, after: '3.3', type: text}\n"
	for _, role := range []rules.Role{rules.QA, rules.MIS} {
		t.Run(string(role), func(t *testing.T) {
			s := newService(t)
			if _, _, err := questionsets.New(s.db, time.Now).Load(t.Context(), identity.CommandActor(), "DW", []byte(added), questionsets.AnyVersion); err != nil {
				t.Fatal(err)
			}
			sender := s.as(role, "DW")
			sender.send(http.MethodPut, address, strings.Replace(fatality, `"3.2": 1,`, `"3.2": 1, "local.kit": "Saw",`, 1)).expect(201, `"local.kit":"Saw"`)
			const earlier = `{"answers": {"2.1": "2025-04-30T23:50:00"}}`
			sender.send(http.MethodPatch, address, earlier).expect(200, `"rule":"answers-lost"`, "no longer asked: local.kit")
			if again := sender.send(http.MethodPatch, address, `{"answers": {"2.2": 1}}`).expect(200); strings.Contains(again.body, "answers-lost") {
				t.Errorf("a write that took nothing out says %s", again.body)
			}
		})
	}
}
