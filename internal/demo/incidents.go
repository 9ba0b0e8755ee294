package demo

import (
	"context"
	"time"

	"example.com/irs/internal/store"
)

// addIncidents runs in the transaction that made the accounts and stations.
func addIncidents(_ context.Context, _ *store.Store, _ time.Time) error { return nil }
