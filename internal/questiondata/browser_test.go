package questiondata_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"

	"example.com/irs/internal/questiondata"
)

// inBrowser has Node put cases to the browser's modules. Its zone is far from London's, which must make no difference.
func inBrowser[Answer, Case any](t *testing.T, job string, source questiondata.Source, cases []Case) (answers []Answer) {
	t.Helper()
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("skipped: Node is not installed (scripts/test installs it)")
	}
	data, _, err := source.JSON()
	must(t, err)
	input, err := json.Marshal(struct {
		Data  json.RawMessage `json:"data"`
		Cases []Case          `json:"cases"`
	}{data, cases})
	must(t, err)
	var complaints bytes.Buffer
	node := exec.CommandContext(t.Context(), "node", "testdata/browser.mjs", job)
	node.Stdin, node.Stderr, node.Env = bytes.NewReader(input), &complaints, append(os.Environ(), "TZ=Pacific/Auckland")
	output, err := node.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	must(t, json.Unmarshal(output, &answers))
	if len(answers) != len(cases) {
		t.Fatalf("%d cases have %d answers", len(cases), len(answers))
	}
	return answers
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
