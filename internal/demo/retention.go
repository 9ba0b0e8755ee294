package demo

import (
	"time"

	"example.com/irs/internal/privacy"
	"example.com/irs/internal/retention"
	q "example.com/irs/questions"
)

// answerClaim has the administrator hold an incident back from anonymising, and QA download it, which the access log shows.
func (s *stage) answerClaim(whole *q.Record) {
	if s.err != nil {
		return
	}
	admin, err := Actor(s.ctx, s.db, Admin)
	if s.err = err; err != nil {
		return
	}
	keeper := retention.New(s.db, func() time.Time { return s.clock })
	if _, s.err = keeper.Hold(s.ctx, admin, whole.Value(q.IncidentNumber), "An insurance claim is open."); s.err != nil {
		return
	}
	qa, err := Actor(s.ctx, s.db, QA)
	if s.err = err; err == nil {
		download, one := privacy.DownloadBy(qa, s.clock, "Downloaded incidents as xlsx"), 1
		download.Incidents = &one
		_, s.err = s.db.LogDownload(s.ctx, download)
	}
}
