package api_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/questionsets"
	"example.com/irs/internal/tabulating"
	"example.com/irs/rules"
)

// exchange is a request, and the reply that it must always get.
type exchange struct {
	// Before is what administrators do first, for which the API has no route.
	Before struct {
		// Questions has a file of added questions for each service, or for "" the nation's.
		Questions map[string]string
		Cut       string
	}
	Request struct {
		Role, FRS, Method, Path string
		Headers                 map[string]string
		Body                    json.RawMessage
	}
	Reply struct {
		Status  int
		Headers map[string]string
		Body    any
	}
}

// Other people's systems rely on the files in testdata/exchanges, so add to them and never change one. They run in
// order on one database. A reply may come to hold more keys and findings than are shown; "*" stands for any text.
// CURSOR in a path is taken from the latest reply that had one, and DECISION-TAG in a header from the latest that expected one.
func TestRecordedExchangesAreStillAnswered(t *testing.T) {
	files, _ := filepath.Glob("testdata/exchanges/*.json")
	if len(files) == 0 {
		t.Fatal("there are no exchanges")
	}
	s, cursor, decisionTag := newService(t), "", ""
	for _, file := range files {
		var recorded exchange
		content, err := os.ReadFile(file)
		if err == nil {
			err = json.Unmarshal(content, &recorded)
		}
		if err != nil {
			t.Fatal(file, err)
		}
		recorded.prepare(t, s)
		request, want, sender := recorded.Request, recorded.Reply, caller{service: s}
		if request.Role != "" {
			sender = s.as(rules.Role(request.Role), request.FRS)
		}
		var headers []string
		for name, value := range request.Headers {
			headers = append(headers, name, strings.ReplaceAll(value, "DECISION-TAG", decisionTag))
		}
		got := sender.send(request.Method, strings.ReplaceAll(request.Path, "CURSOR", cursor), string(request.Body), headers...)
		var body map[string]any
		if got.into(&body); got.status != want.Status || !covers(body, want.Body, "") {
			t.Fatalf("%s is now answered with %d %s", file, got.status, got.body)
		}
		for name, value := range want.Headers {
			if name == "Decision-Tag" {
				decisionTag = got.header.Get(name)
			}
			if sent := got.header.Get(name); sent == "" || !covers(sent, value, name) {
				t.Errorf("%s: %s is now %q", file, name, got.header.Get(name))
			}
		}
		if next, ok := body["next_cursor"].(string); ok {
			cursor = next
		}
	}
}

func (e exchange) prepare(t *testing.T, s *service) {
	for frs, file := range e.Before.Questions {
		if _, _, err := questionsets.New(s.db, time.Now).Load(t.Context(), identity.CommandActor(), frs, []byte(file), questionsets.AnyVersion); err != nil {
			t.Fatal(err)
		}
	}
	if e.Before.Cut != "" {
		if _, err := tabulating.New(s.db, time.Now).MakeCut(t.Context(), identity.CommandActor(), e.Before.Cut); err != nil {
			t.Fatal(err)
		}
	}
}

// covers reports whether got has all that want has. Both are the value of a key.
func covers(got, want any, key string) bool {
	switch want := want.(type) {
	case map[string]any:
		object, ok := got.(map[string]any)
		for key, wanted := range want {
			if value, present := object[key]; !present || !covers(value, wanted, key) {
				return false
			}
		}
		return ok
	case []any:
		list, ok := got.([]any)
		for _, wanted := range want {
			at := slices.IndexFunc(list, func(value any) bool { return covers(value, wanted, "") })
			if at < 0 || at > 0 && key != "findings" {
				return false
			}
			list = list[at+1:]
		}
		return ok && (len(list) == 0 || key == "findings")
	}
	_, isText := got.(string)
	return got == want || want == "*" && isText
}

func TestAReplyMayGainKeysButNotLoseOrChangeThem(t *testing.T) {
	var want any
	reply{t: t, body: `{"a": null, "b": ["*"], "findings": [2]}`}.into(&want)
	for body, covered := range map[string]bool{
		`{"a": null, "b": ["x"], "findings": [1, 2, 3], "c": 1}`: true,
		`{"b": ["x"], "findings": [2]}`:                          false,
		`{"a": null, "b": [1], "findings": [2]}`:                 false,
		`{"a": null, "b": ["x", "y"], "findings": [2]}`:          false,
		`{"a": null, "b": ["x"], "findings": [1]}`:               false,
	} {
		var got any
		if (reply{t: t, body: body}).into(&got); covers(got, want, "") != covered {
			t.Errorf("%s: covered should be %t", body, covered)
		}
	}
}
