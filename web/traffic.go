package web

import (
	"io"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"
)

// traffic counts the requests that someone is waiting for, so that long downloads can use only the time that they leave.
type traffic struct{ waiting atomic.Int64 }

func (t *traffic) count(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		t.waiting.Add(1)
		defer t.waiting.Add(-1)
		return next(c)
	}
}

// inBackground runs a counted request's download, which pauses before each write while others are being answered.
func (t *traffic) inBackground(out io.Writer, download func(io.Writer) error) error {
	t.waiting.Add(-1)
	defer t.waiting.Add(1)
	return download(givingWay{out, t})
}

type givingWay struct {
	out io.Writer
	to  *traffic
}

// longestPause is for each write, so a download moves on however busy the server is.
const longestPause = 25 * time.Millisecond

func (w givingWay) Write(p []byte) (int, error) {
	for until := time.Now().Add(longestPause); w.to.waiting.Load() > 0 && time.Now().Before(until); {
		time.Sleep(time.Millisecond)
	}
	return w.out.Write(p)
}
