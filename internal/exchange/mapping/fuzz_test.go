package mapping

import (
	"bytes"
	"os"
	"testing"

	"example.com/irs/internal/fault"
)

func FuzzAnyMappingIsReadOrRefused(f *testing.F) {
	for _, path := range []string{"../testdata/station-log.yaml", "shipped/lfb-animal-rescues.yaml"} {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if m, err := Read(bytes.NewReader(text)); (m == nil) != fault.Is(err, fault.Invalid) {
			t.Errorf("%v: %v", m, err)
		}
	})
}
