package reference_test

import (
	"flag"
	"os"
	"regexp"
	"testing"

	"example.com/irs/internal/reference"
	q "example.com/irs/questions"
)

var update = flag.Bool("update", false, "write docs/reference.md again")

func TestTheReferenceInTheDocsIsFresh(t *testing.T) {
	const file = "../../docs/reference.md"
	if *update {
		if err := os.WriteFile(file, []byte(reference.Markdown()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(file); err != nil || string(stored) != reference.Markdown() {
		t.Fatalf("docs/reference.md is stale (%v). Run: go test ./internal/reference -update", err)
	}
}

func TestAllTheSpecificationsQuestionsAreListed(t *testing.T) {
	numbered, numbers := regexp.MustCompile(`^(5\.16a|8\.35a|4\.2k|\d\.\d+)`), map[string]bool{}
	for _, question := range reference.QuestionsOf(q.National()).Questions {
		numbers[numbered.FindString(question.Number)] = true
	}
	if len(numbers) < 158 || numbers[""] {
		t.Fatalf("%d numbered questions: %v", len(numbers), numbers)
	}
}
