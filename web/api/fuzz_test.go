package api_test

import (
	"net/http"
	"testing"

	"example.com/irs/rules"
)

func FuzzNoBodyIsAFailureOfTheServer(f *testing.F) {
	mis := startService(f).as(rules.MIS, "DW")
	for _, seed := range []string{message, fatality, `{"status": 70, "note": "\u0000"}`, `{"answers": {"4.2k": "\ud800"}, "vehicles": [{"id": "x"}, null]}`} {
		f.Add(seed)
	}
	routes := [][2]string{{http.MethodPut, address}, {http.MethodPatch, address}, {http.MethodPost, address + "/status"}, {http.MethodPost, "/check"}}
	f.Fuzz(func(t *testing.T, body string) {
		c := caller{&service{t, mis.db, mis.url}, mis.token}
		for _, route := range routes {
			if r := c.send(route[0], route[1], body); r.status >= http.StatusInternalServerError {
				t.Fatalf("%s: %d %s", route, r.status, r.body)
			}
		}
	})
}
