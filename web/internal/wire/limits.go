package wire

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
)

// BodyLimit is the most that a request may carry, unless its route calls AllowBody.
const BodyLimit = 1 << 20

// A transfer may take any time so long as it keeps moving: each byte earns a little waiting, up to the patience.
const (
	patience      = 30 * time.Second
	earnedPerByte = time.Second / 1024
	writeChunk    = 32 << 10
)

const bodyKey = "wire.body"

// Limit is middleware that bounds a request's size, and drops a client that stops sending or stops reading.
// It takes the place of whole-request time-outs, which would end a long upload or export.
func Limit(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request, response := c.Request(), c.Response()
		control := http.NewResponseController(response.Writer)
		if request.ContentLength != 0 {
			// A writer with no deadlines, as in a test, has no slow client either.
			_ = control.SetReadDeadline(time.Now().Add(patience))
			body := &limitedBody{ReadCloser: request.Body, control: control, declared: request.ContentLength, limit: BodyLimit, credit: patience}
			request.Body = body
			c.Set(bodyKey, body)
		}
		response.Writer = &patientWriter{response.Writer, control}
		defer func() { _ = control.SetWriteDeadline(time.Now().Add(patience)) }()
		return next(c)
	}
}

// AllowBody sets how many bytes this request may carry. Call it before reading the body,
// and after finding out who is calling. Reading more gives a TooLarge fault.
func AllowBody(c echo.Context, bytes int64) {
	if body, ok := c.Get(bodyKey).(*limitedBody); ok {
		body.limit = bytes
	}
}

type limitedBody struct {
	io.ReadCloser
	control               *http.ResponseController
	declared, limit, read int64
	credit                time.Duration
	ended                 bool
}

func (b *limitedBody) Read(into []byte) (int, error) {
	if max(b.declared, b.read) > b.limit {
		return 0, b.tooLarge()
	}
	// Once the body has ended, a deadline would cancel the request's context.
	if b.ended {
		return 0, io.EOF
	}
	started := time.Now()
	_ = b.control.SetReadDeadline(started.Add(b.credit))
	n, err := b.ReadCloser.Read(into)
	b.read += int64(n)
	b.credit = min(b.credit-time.Since(started)+time.Duration(n)*earnedPerByte, patience)
	b.ended = errors.Is(err, io.EOF)
	switch {
	case b.read > b.limit:
		return 0, b.tooLarge()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return n, fault.New(fault.Invalid, "The request arrived too slowly. Check your connection and try again.")
	}
	return n, err
}

func (b *limitedBody) tooLarge() error {
	return fault.New(fault.TooLarge, "That is too large. The most that can be sent here is %.4g MB.", float64(b.limit)/(1<<20))
}

type patientWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w *patientWriter) Write(data []byte) (written int, err error) {
	for err == nil && written < len(data) {
		_ = w.control.SetWriteDeadline(time.Now().Add(patience))
		var n int
		n, err = w.ResponseWriter.Write(data[written:min(written+writeChunk, len(data))])
		written += n
	}
	return written, err
}

func (w *patientWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
