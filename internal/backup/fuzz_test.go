package backup_test

import (
	"bytes"
	"compress/gzip"
	"testing"

	"example.com/irs/internal/backup"
)

// The text is compressed here, since a changed archive would seldom get past its checksum.
func FuzzABackupThatPassesItsCheckHasALineForEachRow(f *testing.F) {
	f.Add([]byte(`{"format":"irs backup","version":1,"migrations":[1],"tables":[{"name":"services","columns":["code","name"],"types":["text","text"]}]}` +
		"\nDW\tDorset\\tWiltshire\nAV\t\\N\n\\.\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		var file bytes.Buffer
		archive, _ := gzip.NewWriterLevel(&file, gzip.NoCompression) // the level is a good one
		if _, err := archive.Write(text); err != nil || archive.Close() != nil {
			t.Fatal(err)
		}
		found, err := backup.Check(t.Context(), &file)
		rows := 0
		for _, n := range found.Rows {
			rows += n
		}
		if err == nil && rows > bytes.Count(text, []byte("\n")) {
			t.Errorf("%d rows in %q", rows, text)
		}
	})
}
