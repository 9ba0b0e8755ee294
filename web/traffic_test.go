package web

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/labstack/echo/v4"
)

func TestADownloadGivesWayToOtherRequestsButNotForEver(t *testing.T) {
	for other, want := range map[time.Duration]time.Duration{0: 0, 10 * time.Millisecond: 10 * time.Millisecond, time.Hour: longestPause} {
		synctest.Test(t, func(t *testing.T) {
			var (
				site traffic
				file strings.Builder
			)
			go func() { _ = site.count(func(echo.Context) error { time.Sleep(other); return nil })(nil) }()
			synctest.Wait()
			started := time.Now()
			err := site.count(func(echo.Context) error {
				return site.inBackground(&file, func(w io.Writer) error { _, err := io.WriteString(w, "rows"); return err })
			})(nil)
			if took := time.Since(started); err != nil || file.String() != "rows" || took < want || took > want+time.Millisecond {
				t.Errorf("beside a request of %s, %q was written after %s: %v", other, &file, took, err)
			}
			time.Sleep(2 * other)
			if n := site.waiting.Load(); n != 0 {
				t.Errorf("%d requests are still counted", n)
			}
		})
	}
}
