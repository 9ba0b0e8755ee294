package web

import (
	"bytes"
	"io"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/tally"
)

// sendTable answers with a table, in the format that the request names. It sends nothing unless write succeeds.
func sendTable(c echo.Context, name string, write func(tally.Format, io.Writer) error) error {
	format, known := tally.FormatNamed(c.QueryParam("format"))
	if !known {
		return fault.New(fault.Invalid, "A table can be downloaded as csv, xlsx or ods.")
	}
	var file bytes.Buffer
	if err := write(format, &file); err != nil {
		return err
	}
	_, err := file.WriteTo(attachment{c, name + "." + format.Name, format.MediaType})
	return err
}
