package web

import (
	"archive/zip"
	"cmp"
	"encoding/csv"
	"flag"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/spelling"
	"example.com/irs/internal/testkit"
	"example.com/irs/questions"
)

var (
	rescuesFrom  = flag.String("rescues-from", "2019", "the first year of London's animal rescues to test on, having learned from those before")
	rescuesUntil = flag.String("rescues-until", "2021", "the last year to test on")
	rescuesEvery = flag.Int("rescues-every", 8, "test on one rescue in so many")
)

func londonRescues(t *testing.T) [][]string {
	t.Helper()
	archive, err := zip.OpenReader(testkit.Shared(t, "data/lfb/animal-rescues-2009-2021.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	file, err := archive.File[0].Open()
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(charmap.Windows1252.NewDecoder().Reader(file)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// naiveBayes is the baseline: multinomial, on the words alone, with one added to each count.
func naiveBayes(texts, labels []string) (ranked func(text string) []string) {
	examples, lengths, counts, vocabulary := map[string]float64{}, map[string]float64{}, map[[2]string]float64{}, map[string]bool{}
	for i, label := range labels {
		examples[label]++
		for _, word := range spelling.Words(texts[i]) {
			counts[[2]string{label, word}]++
			lengths[label]++
			vocabulary[word] = true
		}
	}
	return func(text string) []string {
		scores := map[string]float64{}
		for label, n := range examples {
			scores[label] = math.Log(n)
			for _, word := range spelling.Words(text) {
				if vocabulary[word] {
					scores[label] += math.Log((counts[[2]string{label, word}] + 1) / (lengths[label] + float64(len(vocabulary))))
				}
			}
		}
		return slices.SortedFunc(maps.Keys(scores), func(a, b string) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a, b)) })
	}
}

func TestSuggestionsBeatNaiveBayesOnLondonsAnimalRescues(t *testing.T) {
	rows := londonRescues(t)
	column := func(name string) int { return slices.Index(rows[0], name) }
	number, year, words, kind := column("IncidentNumber"), column("CalYear"), column("FinalDescription"), column("SpecialServiceType")
	var early, later, drafts [][]string
	var texts, labels []string
	for i, row := range rows[1:] {
		if row[year] < *rescuesFrom {
			early, texts, labels = append(early, row), append(texts, row[words]), append(labels, row[kind])
		} else if row[year] <= *rescuesUntil && i%*rescuesEvery == 0 {
			draft := slices.Clone(row)
			draft[kind] = ""
			later, drafts = append(later, row), append(drafts, draft)
		}
	}
	s := newSite(t)
	load := func(body [][]string, historical bool) {
		var table strings.Builder
		_ = csv.NewWriter(&table).WriteAll(append(rows[:1:1], body...))
		if created := s.importTable("rescues.csv", table.String(), historical); created != len(body) {
			t.Fatalf("%d rows made %d incidents", len(body), created)
		}
	}
	load(drafts, false)
	load(early, true)

	// The import says which code each of London's labels is.
	codes := map[string]string{}
	for _, row := range early {
		if codes[row[kind]] == "" {
			inc, err := s.db.Incident(t.Context(), incident.VisibleTo(identity.CommandActor()), incident.Key{Service: "DW", Number: row[number]})
			if err != nil {
				t.Fatal(err)
			}
			codes[row[kind]] = inc.Effective.Value(questions.SpecialServiceType)
		}
	}
	qa, baseline := s.as(demo.QA), naiveBayes(texts, labels)
	// London uses three codes for birds that are obsolete, which neither method may offer.
	isObsolete := func(label string) bool {
		option, _ := questions.SpecialServiceType.Option(codes[label])
		return option.Obsolete
	}
	// Naive Bayes does much better without the rescues whose words were withheld, or the years before London's codes changed.
	const withheld, codesChanged = "Redacted", "2012"
	texts, labels = nil, nil
	for _, row := range early {
		if row[words] != withheld && row[year] >= codesChanged {
			texts, labels = append(texts, row[words]), append(labels, row[kind])
		}
	}
	tidiedBaseline := naiveBayes(texts, labels)
	var all, described contest
	for _, row := range later {
		if isObsolete(row[kind]) {
			continue
		}
		isRight := func(ranked []string) bool {
			return slices.Contains(slices.DeleteFunc(ranked, isObsolete)[:3], row[kind])
		}
		ours := slices.Contains(strings.Fields(qa.options("DW/"+row[number], "3.3", ""))[:3], codes[row[kind]])
		all.add(ours, isRight(baseline(row[words])))
		if row[words] != withheld {
			described.add(ours, isRight(tidiedBaseline(row[words])))
		}
	}
	for name, c := range map[string]contest{"all": all, "described": described} {
		ours, theirs := 100*c.ours/c.tested, 100*c.theirs/c.tested
		t.Logf("%s: %.1f%% of %.0f in the first three, and %.1f%% by naive Bayes", name, ours, c.tested, theirs)
		if ours <= theirs || *rescuesEvery == 1 && ours <= 83 { // a sample is too small to tell 83% from 85%
			t.Errorf("%s: the suggestions should beat naive Bayes, and 83%%", name)
		}
	}
}

// contest counts how often the suggestions and a baseline were right.
type contest struct{ tested, ours, theirs float64 }

func (c *contest) add(ours, theirs bool) {
	c.tested++
	if ours {
		c.ours++
	}
	if theirs {
		c.theirs++
	}
}
