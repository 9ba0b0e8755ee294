package exchange

import (
	"context"
	"io"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/privacy"
	"example.com/irs/questions"
)

// Export streams the incidents that the actor may see, and returns how many there were. Call Check first. It is logged before it starts.
func (x *Exchange) Export(ctx context.Context, actor identity.Actor, job Export, w io.Writer) (count int, err error) {
	id, err := x.db.LogDownload(ctx, privacy.IncidentsDownloadBy(actor, x.now(), job.Filter.Service, job.inWords()))
	if err != nil {
		return 0, err
	}
	if count, err = x.export(ctx, actor, job, w); err != nil {
		return count, err
	}
	return count, x.db.CountDownloaded(ctx, id, count)
}

// inWords says what a download is of. It leaves out what was searched for, which may be a name or an address.
func (job Export) inWords() string {
	const day = "2 Jan 2006"
	words := "Downloaded incidents as " + job.Format.Name
	if job.WithNames {
		words += " with names"
	}
	if from := job.Filter.From; !from.IsZero() {
		words += ", from " + from.In(questions.London).Format(day)
	}
	if to := job.Filter.To; !to.IsZero() {
		words += ", before " + to.In(questions.London).Format(day)
	}
	return words
}
