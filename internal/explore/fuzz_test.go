package explore

import (
	"net/url"
	"testing"
	"time"

	q "example.com/irs/questions"
)

// An address holds a selection, breakdowns and a measure, so this tries their readers too.
func FuzzAQuestionThatIsReadIsWrittenAndReadAgain(f *testing.F) {
	f.Add("by=3.2:1&by=month&measure=mean:response&from=2024-04-01&to=31/03/2025&status=70,75&sort=largest")
	f.Add("from=+")
	f.Add("of=victims&by=9.7:10&where=3.1+%3D+Fire&suppress=5&frs=DW&station=FDW20&category=Fire&shares=yes")
	now := time.Date(2025, 6, 14, 12, 0, 0, 0, time.UTC)
	f.Fuzz(func(t *testing.T, address string) {
		values, _ := url.ParseQuery(address) // what can be read of it is what a handler gets
		read, err := Read(values, q.National(), now)
		if err != nil {
			return
		}
		if again, err := Read(read.Values(), q.National(), now); err != nil || again.Address() != read.Address() {
			t.Errorf("%s was read back as %s: %v", read.Address(), again.Address(), err)
		}
	})
}
