package notices

import (
	"context"
	"time"

	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// longestHold is how long a watch's matches wait for imports that never pause.
const longestHold = 30 * time.Minute

// TurnOn has notices queued for email from now on. Those made before are not sent.
func (m *Mailer) TurnOn(ctx context.Context) error {
	_, err := m.db.KeepMailOn(ctx, m.now())
	return err
}

// Schedule makes due what was kept for the end of an import, and once a day the daily messages.
// A day that was missed is made up for once, however many there were.
func (m *Mailer) Schedule(ctx context.Context) error {
	now := m.now()
	if err := m.db.ReleaseImportedMail(ctx, m.ImportQuiet, now.Add(-longestHold)); err != nil {
		return err
	}
	last, err := m.db.KeepMailOn(ctx, now)
	if err != nil || !last.Before(m.DailyAt.Latest(now)) {
		return err
	}
	ctx = store.Patiently(ctx)
	return m.db.Transact(ctx, func(tx *store.Store) error {
		services, err := tx.Services(ctx)
		if err != nil {
			return err
		}
		if err := tx.WithdrawNotices(ctx, 0, notice.Overdue, notice.Escalated); err != nil { // today's list replaces one that never went
			return err
		}
		for _, service := range services {
			if err := listOverdue(ctx, tx, service.Code, now); err != nil {
				return err
			}
		}
		return tx.ReleaseDailyMail(ctx, now)
	})
}

func listOverdue(ctx context.Context, tx *store.Store, service string, now time.Time) error {
	people, err := tx.People(ctx, service, nil, rules.Officer, rules.QA)
	if err != nil || len(people) == 0 {
		return err
	}
	deadlines, err := tx.Deadlines(ctx, service)
	if err != nil {
		return err
	}
	overdueBefore := now.Add(-time.Duration(deadlines.OverdueDays) * day)
	drafts, err := tx.OverdueDrafts(ctx, service, overdueBefore)
	if err != nil {
		return err
	}
	return tx.AddNotices(ctx, notice.OverdueLists(drafts, people, overdueBefore.Add(-time.Duration(deadlines.EscalateDays)*day), now)...)
}
