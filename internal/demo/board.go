package demo

import (
	"time"

	"example.com/irs/internal/notices"
)

// writeOnTheBoard gives everyone some news, and the administrator a request for help to answer.
func (s *stage) writeOnTheBoard() {
	board := notices.New(s.db, func() time.Time { return s.clock })
	if admin := s.actor(Admin); s.err == nil {
		s.err = board.Post(s.ctx, admin, "New questions about batteries", "Primary fires now ask whether a lithium-ion battery was involved.")
	}
	if officer := s.actor(Officer); s.err == nil {
		s.err = board.Ask(s.ctx, officer, "I move to Hunslet next month. Could you change my station then?")
	}
}
