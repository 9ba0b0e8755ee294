package demo

import (
	"net/url"
	"time"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/explore"
)

// watchPrimaryFires has QA watch a question. The server's usual look then finds the recent incidents that fit it.
func (s *stage) watchPrimaryFires() {
	if s.err != nil {
		return
	}
	actor, err := Actor(s.ctx, s.db, QA)
	if s.err = err; err != nil {
		return
	}
	query := url.Values{"where": {"classification = Primary"}, "status": {"60,65,70,75,80,90"}, "period": {"last-12-months"}, "by": {"month"}}
	question, err := explore.Saved{Query: query.Encode()}.Read(s.questions, s.now)
	if s.err = err; err == nil {
		s.err = counting.New(s.db, func() time.Time { return s.now }).Save(s.ctx, actor, question, counting.Saving{Name: "Primary fires", Shared: true, Pinned: true, Watched: true})
	}
}
