package additions_test

import (
	"os"
	"testing"

	"example.com/irs/internal/additions"
)

func FuzzAFileThatIsReadIsWrittenAndReadAgain(f *testing.F) {
	starter, err := os.ReadFile("starter.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(starter, false)
	f.Add([]byte("from: 2026-04-01\nlists:\n  - {question: \"3.2\", add: \"9001\", label: E-bike, counts_as: \"355\"}\n"), true)
	f.Fuzz(func(t *testing.T, text []byte, national bool) {
		read, err := additions.Read(text, national)
		if err != nil {
			return
		}
		written, err := additions.Write(read)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := additions.Read(written, national); err != nil || !additions.IsSame(read, again) {
			t.Errorf("%s\nwas read back differently: %v", written, err)
		}
	})
}
