package notice_test

import (
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/notice"
	"example.com/irs/questions"
)

func TestTheDailyTimeComesOnceADayThroughBothClockChanges(t *testing.T) {
	for _, at := range []notice.TimeOfDay{{Hour: 7}, {Hour: 1, Minute: 30}, {}} {
		days := map[string]int{}
		start := time.Date(2024, 12, 31, 23, 59, 0, 0, time.UTC)
		for now, last := start, start; now.Before(start.AddDate(1, 0, 0)); now = now.Add(10 * time.Minute) {
			if last.Before(at.Latest(now)) {
				local := now.In(questions.London)
				if last, days[local.Format(time.DateOnly)] = now, days[local.Format(time.DateOnly)]+1; at.Hour == 7 && local.Hour() != 7 {
					t.Errorf("it came at %s", local)
				}
			}
		}
		for day, times := range days {
			if times != 1 || len(days) != 365 {
				t.Fatalf("%v came %d times on %s, and on %d days", at, times, day, len(days))
			}
		}
	}
}

func TestManyNSQueriesShareAShortMessageAndSendBacksNeverDo(t *testing.T) {
	var notices []notice.Notice
	for i := range int64(60) {
		for _, kind := range []notice.Kind{notice.NSQuery, notice.SentBack} {
			notices = append(notices, notice.Notice{Kind: kind, Service: "DW", IncidentID: i, Number: "A/1 2"})
		}
	}
	bundles := notice.Bundle(notices)
	m := notice.Compose("https://irs.example.org", bundles[0])
	if len(bundles) != 61 || !strings.HasPrefix(m.Subject, "60 incidents") || !strings.Contains(m.Text, "There are more") ||
		strings.Count(m.Text, "/incidents/DW/A%2F1%202/queries") != notice.MostListed {
		t.Errorf("%d messages, the first of them %+v", len(bundles), m)
	}
}
