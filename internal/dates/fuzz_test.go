package dates_test

import (
	"testing"
	"time"

	"example.com/irs/internal/dates"
)

func FuzzADateThatIsReadIsWrittenAndReadAgain(f *testing.F) {
	for _, text := range []string{"31/03/2024 14:05", "01-Jan-09", "Monday 1st January 2024 2:05 pm", "20240331T1405Z", "140625", "yesterday", "27/10/2024 01:30"} {
		f.Add(text)
	}
	now := time.Date(2025, 6, 14, 12, 0, 0, 0, time.UTC)
	f.Fuzz(func(t *testing.T, text string) {
		if start, end, err := dates.Span(text, now); err == nil && end.Before(start) {
			t.Errorf("%q runs from %v to %v", text, start, end)
		}
		for _, order := range []dates.Order{dates.DayFirst, dates.MonthFirst} {
			read, err := order.Parse(text)
			if err != nil || !read.HasDate {
				continue
			}
			if again, err := order.Parse(read.Time.Format(time.RFC3339Nano)); err != nil || !again.Time.Equal(read.Time) {
				t.Errorf("%q was read as %v, and that as %v: %v", text, read.Time, again.Time, err)
			}
		}
	})
}
