package sheet

import (
	"archive/zip"
	"io"
	"time"
)

// ZipOfCSV is a Workbook for people who would rather have each table as a CSV file.
type ZipOfCSV struct {
	archive *zip.Writer
	made    time.Time
	*CSV
}

// NewZipOfCSV starts an archive whose files are dated made. Call AddSheet before Write, and Close at the end.
func NewZipOfCSV(w io.Writer, made time.Time) *ZipOfCSV {
	return &ZipOfCSV{archive: newZip(w), made: made}
}

// AddSheet ends the current file and starts another.
func (z *ZipOfCSV) AddSheet(name string, header ...string) error {
	if err := z.endSheet(); err != nil {
		return err
	}
	part, err := z.archive.CreateHeader(&zip.FileHeader{Name: name + ".csv", Method: zip.Deflate, Modified: z.made})
	if err == nil {
		z.CSV, err = NewCSV(part, header...)
	}
	return err
}

func (z *ZipOfCSV) endSheet() error {
	if z.CSV == nil {
		return nil
	}
	return z.Flush()
}

// Close finishes the archive. It leaves the underlying writer open.
func (z *ZipOfCSV) Close() error {
	if err := z.endSheet(); err != nil {
		return err
	}
	return z.archive.Close()
}
