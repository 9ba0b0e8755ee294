package accounts

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
)

// SetDeadlines sets the days to overdue, to emailing QA and to late of the actor's service, as they were typed.
func (d *Directory) SetDeadlines(ctx context.Context, actor identity.Actor, overdue, escalate, late string) error {
	if err := mustAdministerService(actor); err != nil {
		return err
	}
	var problems error
	days := func(field, until, typed string, least int) int {
		const most = 365
		n, err := strconv.Atoi(strings.TrimSpace(typed))
		if err != nil || n < least || n > most {
			problems = errors.Join(problems, fault.InField(field, "Enter the days to %s as a whole number from %d to %d", until, least, most))
		}
		return n
	}
	next := incident.Deadlines{
		OverdueDays: days("overdue", "overdue", overdue, 1), EscalateDays: days("escalate", "emailing QA", escalate, 0), LateDays: days("late", "late", late, 1),
	}
	if problems != nil {
		return problems
	}
	if before, err := d.db.Deadlines(ctx, actor.Service); err != nil || before == next {
		return err
	}
	action := fmt.Sprintf("Set the days to overdue to %d, and to late to %d, with QA emailed after %d more than overdue", next.OverdueDays, next.LateDays, next.EscalateDays)
	return d.recorded(ctx, actor, actor.Service, action, func(tx *store.Store) error { return tx.SetDeadlines(ctx, actor.Service, next) })
}
