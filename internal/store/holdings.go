package store

import "context"

// Holdings counts what people have put in the database. Demonstration accounts are left out.
type Holdings struct {
	Users     int `db:"users"`
	Tokens    int `db:"tokens"`
	Stations  int `db:"stations"`
	Incidents int `db:"incidents"`
}

// Holdings counts what people have put in the database.
func (s *Store) Holdings(ctx context.Context) (Holdings, error) {
	var holdings Holdings
	err := s.get(ctx, &holdings, `
		select (select count(*) from users where not demo) as users, (select count(*) from tokens) as tokens,
			(select count(*) from stations) as stations, (select count(*) from incidents) as incidents`)
	return holdings, err
}

// LockSettings makes other transactions that call it wait until this one ends. Call it inside a transaction.
func (s *Store) LockSettings(ctx context.Context) error {
	_, err := s.exec(ctx, `lock table settings in share row exclusive mode`)
	return err
}

// HasUsers reports whether there is any account other than a demonstration's.
func (s *Store) HasUsers(ctx context.Context) (bool, error) {
	var exists bool
	err := s.get(ctx, &exists, `select exists (select from users where not demo)`)
	return exists, err
}
