package store

import "context"

// Setting returns a value that every process on this database shares, or "" if it is not set.
func (s *Store) Setting(ctx context.Context, name string) (string, error) {
	var value string
	err := s.get(ctx, &value, `select coalesce((select value from settings where name = $1), '')`, name)
	return value, err
}

// SetSetting stores a value that every process on this database shares.
func (s *Store) SetSetting(ctx context.Context, name, value string) error {
	return s.execOne(ctx, `insert into settings (name, value) values ($1, $2) on conflict (name) do update set value = excluded.value`, name, value)
}
