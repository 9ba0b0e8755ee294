package incident_test

import (
	"testing"

	"example.com/irs/internal/incident"
)

func FuzzAMarkOrNumberThatIsReadIsWrittenAndReadAgain(f *testing.F) {
	f.Add("dw-2025-42")
	f.Add("7.2.ab12")
	f.Fuzz(func(t *testing.T, text string) {
		if number, ok := incident.ParseNationalNumber(text); ok {
			if again, _ := incident.ParseNationalNumber(number.String()); again != number {
				t.Errorf("%v was read back as %v", number, again)
			}
		}
		if seen, ok := incident.ParseSeen(text); ok {
			if again, _ := incident.ParseSeen(seen.String()); again != seen {
				t.Errorf("%v was read back as %v", seen, again)
			}
		}
	})
}
