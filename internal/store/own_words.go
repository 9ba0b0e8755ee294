package store

import (
	"context"
	"time"

	"example.com/irs/internal/typeahead"
)

// OwnWords returns the phrases that a service has added to type-ahead, the latest first.
func (s *Store) OwnWords(ctx context.Context, service string) (words typeahead.OwnWords, err error) {
	err = s.list(ctx, &words, `select id, question, code, words from own_words where service = $1 order by id desc`, service)
	return words, err
}

// AddOwnWord stores a phrase, unless the option has it.
func (s *Store) AddOwnWord(ctx context.Context, service string, w typeahead.OwnWord) error {
	_, err := s.exec(ctx, `insert into own_words (service, question, code, words) values ($1, $2, $3, $4) on conflict do nothing`, service, w.Question, w.Code, w.Words)
	return err
}

// RemoveOwnWord removes a service's phrase.
func (s *Store) RemoveOwnWord(ctx context.Context, service string, id int64) error {
	_, err := s.exec(ctx, `delete from own_words where service = $1 and id = $2`, service, id)
	return err
}

// AddUnfound notes a search, and keeps only so many of the service's latest. Of two searches
// since sameFrom of which one begins the other, it keeps the longer.
func (s *Store) AddUnfound(ctx context.Context, service string, u typeahead.Unfound, sameFrom time.Time, keep int) error {
	_, err := s.exec(ctx, `
		with gone as (
			delete from unfound_searches where service = $1 and (question = $2 and at >= $5 and starts_with($3, words) and words <> $3
				or ctid in (select ctid from unfound_searches where service = $1 order by at desc offset $6))
		)
		insert into unfound_searches (service, question, words, at) select $1, $2, $3, $4
		where not exists (select from unfound_searches where service = $1 and question = $2 and at >= $5 and starts_with(words, $3))`,
		service, u.Question, u.Words, u.Last, sameFrom, keep-1)
	return err
}

// Unfound returns what a service has searched for since a time, the most often first.
func (s *Store) Unfound(ctx context.Context, service string, since time.Time) (list []typeahead.Unfound, err error) {
	err = s.list(ctx, &list, `select question, words, count(*) as times, max(at) as last from unfound_searches
		where service = $1 and at >= $2 group by question, words order by times desc, last desc, words`, service, since)
	return list, err
}

// RemoveUnfound forgets every search of a list for some words.
func (s *Store) RemoveUnfound(ctx context.Context, service, question, words string) error {
	_, err := s.exec(ctx, `delete from unfound_searches where service = $1 and question = $2 and words = $3`, service, question, words)
	return err
}

// SweepUnfound forgets every service's searches from before a time.
func (s *Store) SweepUnfound(ctx context.Context, before time.Time) error {
	_, err := s.exec(ctx, `delete from unfound_searches where at < $1`, before)
	return err
}
