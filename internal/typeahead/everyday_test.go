package typeahead_test

import (
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
)

func readTable(t *testing.T, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	r := csv.NewReader(strings.NewReader(string(content)))
	r.Comment = '#'
	rows, err := r.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestEverydayPhrasesAreFoundInTheFirstThree(t *testing.T) {
	for file, percent := range map[string]int{"everyday.csv": 99, "unseen.csv": 95, "rare.csv": 95} {
		found, all := 0, 0
		for _, row := range readTable(t, "testdata/"+file) {
			question, wanted := q.ByNumber(row[0]), strings.Fields(row[1])
			motive := "1"
			if question == q.Cause && len(wanted) == 3 { // one code for each kind of deliberate fire
				motive = "3"
			}
			offered := scope(map[*q.Question]string{q.Motive: motive}).Offered(question)
			if question.Number == "8.14" { // its list depends on the property
				offered = question.Options()
			}
			for phrase := range strings.SplitSeq(row[2], ";") {
				matches := typeahead.Search(question, offered, phrase, nil)
				matches = matches[:min(3, len(matches))]
				if all++; slices.ContainsFunc(matches, func(o q.Option) bool { return slices.Contains(wanted, o.Code) }) {
					found++
					continue
				}
				var labels []string
				for _, o := range matches {
					labels = append(labels, o.Code+" "+o.Label[:min(20, len(o.Label))])
				}
				t.Logf("%s %q finds %q", row[0], phrase, labels)
			}
		}
		t.Logf("%s: %d of %d", file, found, all)
		if found*100 < all*percent {
			t.Errorf("%s: only %d of %d are in the first three", file, found, all)
		}
	}
}
