package store

import (
	"context"

	"example.com/irs/internal/incident"
)

// Deadlines returns a service's, which are the usual ones until it sets its own.
func (s *Store) Deadlines(ctx context.Context, service string) (d incident.Deadlines, err error) {
	err = s.get(ctx, &d, `select coalesce(overdue_days, $2) as overdue_days, coalesce(late_days, $3) as late_days,
		coalesce(escalate_days, $4) as escalate_days from services where code = $1`,
		service, incident.OverdueAfterDays, incident.LateAfterDays, incident.EscalateAfterDays)
	return d, err
}

// SetDeadlines stores a service's.
func (s *Store) SetDeadlines(ctx context.Context, service string, d incident.Deadlines) error {
	return s.execOne(ctx, `update services set overdue_days = nullif($2::integer, $4), late_days = nullif($3::integer, $5),
		escalate_days = nullif($6::integer, $7) where code = $1`,
		service, d.OverdueDays, d.LateDays, incident.OverdueAfterDays, incident.LateAfterDays, d.EscalateDays, incident.EscalateAfterDays)
}
