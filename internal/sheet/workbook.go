package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"example.com/irs/internal/fault"
)

var errDamagedWorkbook = fault.New(fault.Invalid, "The workbook is damaged or was cut short. Open it in a spreadsheet and save it again.")

// CheckUnpackedSize refuses an archive that unpacks to more than the limit. Reading an entry
// fails if it is longer than it says, so the stated sizes can be trusted.
func CheckUnpackedSize(archive *zip.Reader) error {
	var total uint64
	for _, f := range archive.File {
		if total += min(f.UncompressedSize64, MaxUnpackedBytes+1); total > MaxUnpackedBytes {
			return fault.New(fault.TooLarge, "The file unpacks to more than the limit of %d MB. Save it as CSV, or split it.", MaxUnpackedBytes>>20)
		}
	}
	return nil
}

// IsWorkbook reports whether a zip archive is an XLSX workbook.
func IsWorkbook(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") })
}

func openWorkbook(r io.Reader) (tables []*Reader, err error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxWorkbookBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxWorkbookBytes {
		return nil, fault.New(fault.TooLarge, "The workbook is larger than the limit of %d MB. Save it as CSV, or split it.", MaxWorkbookBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamagedWorkbook
	}
	if err := CheckUnpackedSize(archive); err != nil {
		return nil, err
	}
	if !IsWorkbook(archive) {
		return nil, fault.New(fault.Invalid, "This is not an XLSX workbook. Save it as .xlsx or as CSV.")
	}
	defer asDamage(&err)
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpackedBytes, RawCellValue: true})
	if err != nil {
		return nil, errDamagedWorkbook
	}
	var opened []*excelize.Rows
	closeAll := sync.OnceValue(func() error {
		for _, rows := range opened {
			_ = rows.Close() // only read from
		}
		return book.Close()
	})
	properties, _ := book.GetWorkbookProps() // absent properties mean the usual epoch
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if visible, _ := book.GetSheetVisible(name); err != nil || !visible {
			continue // a chart, or a sheet that its owner hid
		}
		opened = append(opened, rows)
		tables = append(tables, &Reader{
			Sheet: name, Epoch1904: properties.Date1904 != nil && *properties.Date1904,
			source: worksheetRows(rows), close: closeAll,
		})
	}
	if len(tables) == 0 {
		return nil, errors.Join(errDamagedWorkbook, closeAll())
	}
	return tables, nil
}

// worksheetRows gives values as they are stored, not as they are shown: a date is its serial
// number, so its display format cannot swap the day and the month or drop the seconds.
func worksheetRows(rows *excelize.Rows) func() ([]string, error) {
	return func() (cells []string, err error) {
		defer asDamage(&err)
		if !rows.Next() {
			if rows.Error() != nil {
				return nil, errDamagedWorkbook
			}
			return nil, io.EOF
		}
		if cells, err = rows.Columns(excelize.Options{RawCellValue: true}); err != nil {
			return nil, errDamagedWorkbook
		}
		return cells, nil
	}
}

// asDamage turns a panic of the workbook library, on a file that it did not expect, into a message.
func asDamage(err *error) {
	if recover() != nil {
		*err = errDamagedWorkbook
	}
}
