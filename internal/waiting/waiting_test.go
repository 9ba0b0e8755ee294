package waiting_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/irs/internal/waiting"
)

func TestAWaitIsSilentIfShortToldIfLongAndNeverEndless(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for busy, told := range map[time.Duration]int{time.Second: 0, 40 * time.Second: 2, time.Hour: 4} {
			var progress strings.Builder
			free := time.Now().Add(busy)
			err := waiting.For{Work: "sweeping", Limit: 2 * time.Minute, Progress: &progress}.Until(t.Context(), func() (bool, error) { return time.Now().After(free), nil })
			if strings.Count(progress.String(), "which is sweeping") != told || (err != nil) != (busy == time.Hour) {
				t.Errorf("busy for %s: %v, after %q", busy, err, &progress)
			}
		}
		ctx, stop := context.WithTimeout(t.Context(), time.Second)
		defer stop()
		if err := (waiting.For{Limit: time.Hour}).Until(ctx, func() (bool, error) { return false, nil }); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("an interrupted wait gave %v", err)
		}
	})
}
