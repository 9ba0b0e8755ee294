package web

import (
	"io"
	"mime/multipart"
	"os"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
)

// Package http keeps a large upload in a named temporary file, which a killed server would leave behind.
// So a form's files are received here, into one file that has no name. Use postedFile, not Request.FormFile.

// receivedFile is one file of a posted form.
type receivedFile struct {
	*io.SectionReader
	field, name string
}

// receivedFiles holds a form's files, one after another.
type receivedFiles struct {
	spool *os.File
	size  int64
	files []receivedFile
}

// fileNameEscapes undoes what browsers do to the names of files in a form.
var fileNameEscapes = strings.NewReplacer("%22", `"`, "%0D", " ", "%0A", " ")

const receivedFilesKey = "web.receivedFiles"

// postedFiles returns the files that were chosen in a field. They can be read until the handler returns.
func postedFiles(c echo.Context, field string) (files []receivedFile) {
	if received, ok := c.Get(receivedFilesKey).(*receivedFiles); ok {
		for _, f := range received.files {
			if f.field == field {
				files = append(files, f)
			}
		}
	}
	return files
}

// postedFile returns the first of postedFiles.
func postedFile(c echo.Context, field string) (f receivedFile, sent bool) {
	if files := postedFiles(c, field); files != nil {
		return files[0], true
	}
	return f, false
}

func closePostedFiles(c echo.Context) {
	if received, ok := c.Get(receivedFilesKey).(*receivedFiles); ok && received.spool != nil {
		_ = received.spool.Close()           // nothing in it is wanted
		_ = os.Remove(received.spool.Name()) // Windows refused while it was open
	}
}

// readMultipart reads a form that may hold files. Its other fields join the request's PostForm.
func readMultipart(c echo.Context) error {
	const mostParts, mostTextBytes = 1000, 4 << 20
	request, received := c.Request(), &receivedFiles{}
	c.Set(receivedFilesKey, received)
	parts, err := request.MultipartReader()
	if err != nil {
		return err
	}
	request.MultipartForm = &multipart.Form{} // so that FormValue does not read the body again
	for count, textLeft := 0, int64(mostTextBytes); count < mostParts && textLeft > 0; count++ {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a body that is cut short wraps it
			return nil
		} else if err != nil {
			return err
		}
		if part.FileName() != "" {
			err = received.add(part)
		} else {
			var text []byte
			text, err = io.ReadAll(io.LimitReader(part, textLeft))
			textLeft -= int64(len(text))
			request.PostForm.Add(part.FormName(), string(text))
			request.Form.Add(part.FormName(), string(text))
		}
		if err != nil {
			return err
		}
	}
	return fault.New(fault.TooLarge, "This form holds too much. Choose fewer files.")
}

func (r *receivedFiles) add(part *multipart.Part) (err error) {
	if r.spool == nil {
		if r.spool, err = os.CreateTemp("", "irs-upload-"); err != nil {
			return &fault.Error{Kind: fault.Unavailable, Cause: err, Message: "The server has nowhere to put the file. Tell your administrator."}
		}
		_ = os.Remove(r.spool.Name()) // see closePostedFiles
	}
	size, err := io.Copy(r.spool, part)
	r.files = append(r.files, receivedFile{io.NewSectionReader(r.spool, r.size, size), part.FormName(), fileNameEscapes.Replace(part.FileName())})
	r.size += size
	return err
}
