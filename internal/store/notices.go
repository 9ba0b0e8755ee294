package store

import (
	"context"
	"time"
)

// NewsPost is an administrator's announcement. One with no service is for everyone.
type NewsPost struct {
	ID       int64     `db:"id"`
	Service  string    `db:"service"`
	Title    string    `db:"title"`
	Body     string    `db:"body"`
	PostedBy string    `db:"posted_by"`
	PostedAt time.Time `db:"posted_at"`
}

// AddNews stores a post, unless the same one was posted in the last hour.
func (s *Store) AddNews(ctx context.Context, post NewsPost) error {
	_, err := s.exec(ctx, `
		insert into news (service, title, body, posted_by, posted_at) select nullif($1, ''), $2, $3, $4, $5
		where not exists (select from news where coalesce(service, '') = $1 and title = $2 and body = $3 and posted_at > $5::timestamptz - interval '1 hour')`,
		post.Service, post.Title, post.Body, post.PostedBy, post.PostedAt)
	return err
}

// News returns a service's posts and those for everyone, newest first.
func (s *Store) News(ctx context.Context, service string, limit, offset int) ([]NewsPost, error) {
	var posts []NewsPost
	err := s.list(ctx, &posts, `
		select id, coalesce(service, '') as service, title, body, posted_by, posted_at from news
		where service is null or service = $1 order by id desc limit $2 offset $3`, service, limit, offset)
	return posts, err
}

// RemoveNews removes one of a service's posts. Any other is a NotFound fault.
func (s *Store) RemoveNews(ctx context.Context, service string, id int64) error {
	return s.execOne(ctx, `delete from news where id = $2 and coalesce(service, '') = $1`, service, id)
}

// HelpRequest is a user's message to the administrators of Service, or with none to the national ones.
type HelpRequest struct {
	ID         int64      `db:"id"`
	Service    string     `db:"service"`
	UserID     int64      `db:"user_id"`
	From       string     `db:"sender"`
	Message    string     `db:"message"`
	SentAt     time.Time  `db:"sent_at"`
	Reply      string     `db:"reply"`
	AnsweredBy string     `db:"answered_by"`
	AnsweredAt *time.Time `db:"answered_at"`
}

const helpRequests = `
	select r.id, coalesce(r.service, '') as service, r.user_id, u.name as sender, r.message, r.sent_at, r.reply, r.answered_by, r.answered_at
	from help_requests r join users u on u.id = r.user_id `

// AddHelpRequest stores a request, unless the same one is still waiting.
func (s *Store) AddHelpRequest(ctx context.Context, request HelpRequest) error {
	_, err := s.exec(ctx, `
		insert into help_requests (service, user_id, message, sent_at) select nullif($1, ''), $2, $3, $4
		where not exists (select from help_requests where user_id = $2 and message = $3 and answered_at is null)`,
		request.Service, request.UserID, request.Message, request.SentAt)
	return err
}

// HelpRequestsFrom returns a user's latest requests, newest first.
func (s *Store) HelpRequestsFrom(ctx context.Context, userID int64, limit int) ([]HelpRequest, error) {
	var requests []HelpRequest
	err := s.list(ctx, &requests, helpRequests+`where r.user_id = $1 order by r.id desc limit $2`, userID, limit)
	return requests, err
}

// HelpRequestsTo returns the requests to a service's administrators: the waiting ones, oldest first, then the rest.
func (s *Store) HelpRequestsTo(ctx context.Context, service string, limit, offset int) ([]HelpRequest, error) {
	var requests []HelpRequest
	err := s.list(ctx, &requests, helpRequests+`where coalesce(r.service, '') = $1 order by r.answered_at desc nulls first, r.id limit $2 offset $3`, service, limit, offset)
	return requests, err
}

// WaitingHelpRequests counts the requests that a service's administrators have not answered.
func (s *Store) WaitingHelpRequests(ctx context.Context, service string) (int, error) {
	var count int
	err := s.get(ctx, &count, `select count(*) from help_requests where coalesce(service, '') = $1 and answered_at is null`, service)
	return count, err
}

// AnswerHelpRequest stores the reply to a request to a service. A later reply is added to the earlier one.
func (s *Store) AnswerHelpRequest(ctx context.Context, service string, id int64, reply, by string, now time.Time) error {
	return s.execOne(ctx, `
		update help_requests set answered_by = $4, answered_at = $5,
			reply = case when reply in ('', $3) then $3 else reply || e'\n\n' || $3 end
		where id = $2 and coalesce(service, '') = $1`, service, id, reply, by, now)
}
