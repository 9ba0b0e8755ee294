package notices

import (
	"context"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
)

const day = 24 * time.Hour

// keptFor is how long a notice can be read.
const keptFor = 30 * day

// Told returns part of what the actor has been told about incidents, newest first.
func (b Board) Told(ctx context.Context, actor identity.Actor, limit, offset int) ([]notice.Notice, error) {
	kinds := []notice.Kind{notice.SentBack, notice.Query, notice.QueryReply, notice.NSQuery, notice.NSReply, notice.Match}
	return b.db.NoticesTo(ctx, actor.UserID, kinds, b.now().Add(-keptFor), limit, offset)
}

// Matches returns the latest of what the actor's watches have found in the past week.
func (b Board) Matches(ctx context.Context, actor identity.Actor, limit int) ([]notice.Notice, error) {
	return b.db.NoticesTo(ctx, actor.UserID, []notice.Kind{notice.Match}, b.now().Add(-7*day), limit, 0)
}

// ChooseFrequency sets how often the actor gets email.
func (b Board) ChooseFrequency(ctx context.Context, actor identity.Actor, frequency notice.Frequency) error {
	if frequency != notice.AtOnce && frequency != notice.Daily && frequency != notice.Never {
		return fault.InField("frequency", "Select how often you want email")
	}
	return b.db.SetMailFrequency(ctx, actor.UserID, frequency)
}

// Outbox returns how the email of an administrator's users stands. What was sent is counted over the past day.
func (b Board) Outbox(ctx context.Context, actor identity.Actor) (notice.Outbox, error) {
	if err := accounts.MustAdminister(actor); err != nil {
		return notice.Outbox{}, err
	}
	return b.db.Outbox(ctx, actor.Service, b.now().Add(-day))
}

// TroubledMail returns part of what failed to reach an administrator's users, or is being tried again.
func (b Board) TroubledMail(ctx context.Context, actor identity.Actor, limit, offset int) ([]notice.Notice, error) {
	if err := accounts.MustAdminister(actor); err != nil {
		return nil, err
	}
	return b.db.TroubledMail(ctx, actor.Service, limit, offset)
}

// RetryMail has all of that tried now, and returns how many notices have an address to go to.
func (b Board) RetryMail(ctx context.Context, actor identity.Actor) (int64, error) {
	if err := accounts.MustAdminister(actor); err != nil {
		return 0, err
	}
	return b.db.RetryMail(ctx, actor.Service, b.now())
}

// DismissFailedMail takes what has failed off an administrator's list.
func (b Board) DismissFailedMail(ctx context.Context, actor identity.Actor) error {
	if err := accounts.MustAdminister(actor); err != nil {
		return err
	}
	return b.db.DismissFailedMail(ctx, actor.Service)
}

// Sweep removes old notices.
func (b Board) Sweep(ctx context.Context) error {
	return b.db.ForgetNotices(store.Patiently(ctx), b.now().Add(-keptFor))
}

// NoteNoMailServer is for a process that sends no email. Once no other has for an hour, no more is queued.
func (b Board) NoteNoMailServer(ctx context.Context) error {
	return b.db.TurnMailOff(ctx, b.now().Add(-time.Hour))
}
