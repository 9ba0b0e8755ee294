package accounts

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/offline"
	"example.com/irs/internal/store"
)

// SetOfflineUse turns offline use on or off for the actor's service. The hours for which copies are kept are as they were typed.
func (d *Directory) SetOfflineUse(ctx context.Context, actor identity.Actor, on bool, typed string) error {
	if err := mustAdministerService(actor); err != nil {
		return err
	}
	hours, action := 0, "Turned offline use off"
	if on {
		var err error
		if hours, err = strconv.Atoi(strings.TrimSpace(typed)); err != nil || hours < 1 || hours > offline.MostHours {
			return fault.InField("hours", "Enter the hours as a whole number from 1 to %d", offline.MostHours)
		}
		action = fmt.Sprintf("Allowed offline use, and set the hours that copies are kept to %d", hours)
	}
	if before, err := d.db.OfflineHours(ctx, actor.Service); err != nil || before == hours {
		return err
	}
	return d.recorded(ctx, actor, actor.Service, action, func(tx *store.Store) error { return tx.SetOfflineHours(ctx, actor.Service, hours) })
}
