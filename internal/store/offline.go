package store

import (
	"context"
	"encoding/json"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/offline"
)

// OfflineHours returns how long a service's devices keep their copies. It is 0 if they may keep none.
func (s *Store) OfflineHours(ctx context.Context, service string) (hours int, err error) {
	err = s.get(ctx, &hours, `select coalesce(offline_hours, $2) from services where code = $1`, service, offline.UsualHours)
	return hours, err
}

// SetOfflineHours stores that time.
func (s *Store) SetOfflineHours(ctx context.Context, service string, hours int) error {
	return s.execOne(ctx, `update services set offline_hours = nullif($2::integer, $3) where code = $1`, service, hours, offline.UsualHours)
}

// IncidentKey returns the present key of one of a service's incidents.
func (s *Store) IncidentKey(ctx context.Context, service string, id int64) (key incident.Key, err error) {
	if err = s.get(ctx, &key, `select service, number from incidents where service = $1 and id = $2`, service, id); fault.Is(err, fault.NotFound) {
		err = ErrNoIncident
	}
	return key, err
}

// ClaimParcel returns the receipt of a parcel that has come before. Otherwise it returns a zero one, and
// any other claim waits until this transaction, which must call SaveReceipt, has ended.
func (s *Store) ClaimParcel(ctx context.Context, userID int64, parcel string, now time.Time) (receipt offline.Receipt, err error) {
	var stored []byte
	err = s.get(ctx, &stored, `
		insert into offline_receipts as r (user_id, parcel, received_at, receipt) values ($1, $2, $3, '{}')
		on conflict (user_id, parcel) do update set receipt = r.receipt returning receipt`, userID, parcel, now)
	if err == nil {
		err = json.Unmarshal(stored, &receipt)
	}
	return receipt, err
}

// SaveReceipt stores what became of a claimed parcel, and removes the user's receipts from before a time.
func (s *Store) SaveReceipt(ctx context.Context, userID int64, parcel string, receipt offline.Receipt, sweepBefore time.Time) error {
	encoded, err := json.Marshal(receipt)
	if err != nil {
		return err
	}
	return s.execOne(ctx, `
		with swept as (delete from offline_receipts where user_id = $1 and received_at < $4)
		update offline_receipts set receipt = $3 where user_id = $1 and parcel = $2`, userID, parcel, string(encoded), sweepBefore)
}
