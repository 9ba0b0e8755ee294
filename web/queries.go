package web

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/questions"
	"example.com/irs/views"
)

// decisionPage opens the review or the queries page. The frame may be added to before the page is made from it.
type decisionPage func(echo.Context) (views.IncidentFrame, func(views.IncidentFrame) templ.Component, error)

func (s *Server) queriesPage(c echo.Context) (frame views.IncidentFrame, page func(views.IncidentFrame) templ.Component, err error) {
	inc, err := s.openTraced(c, incident.WithoutNames)
	if err != nil {
		return frame, nil, err
	}
	frame = incidentFrame(inc, "queries")
	frame.Action = c.Request().URL.RequestURI()
	return frame, func(frame views.IncidentFrame) templ.Component {
		return views.QueriesPage(frame, layOut(inc).Answers())
	}, nil
}

// decisions serves a page of threads and moves, and takes whichever of its buttons was pressed.
func (s *Server) decisions(open decisionPage) echo.HandlerFunc {
	return func(c echo.Context) error {
		d := decision{Server: s, Context: c, open: open, typed: typedOf(c)}
		if !isPost(c) {
			return d.showAfter(nil, "")
		}
		var err error
		if d.before, err = s.openTraced(c, incident.WithoutNames); err != nil {
			return err
		}
		posted := c.Request().PostForm
		switch {
		case posted.Has(form.MoveButton):
			return d.move()
		case posted.Has(form.DiscardButton):
			return d.settleChanges("The changes have been discarded.", func(locked *incidents.Register) error {
				return locked.Discard(c.Request().Context(), actorOf(c), d.before.Key)
			})
		case posted.Get(form.StayButton) == form.Apply:
			return d.settleChanges("The changes have been applied.", d.apply)
		}
		return d.remark()
	}
}

// decision is one request to such a page.
type decision struct {
	*Server
	echo.Context
	open   decisionPage
	before *incident.View
	typed  views.Typed
}

func (d *decision) asSeen(decide func(*incidents.Register) error) error {
	return d.incidents.AsSeen(d.Request().Context(), actorOf(d), d.before.Key, seenOf(d), decide)
}

// showAfter shows the page with the words that are still unsent, and what was refused or done.
func (d *decision) showAfter(refusal error, done string) error {
	if refusal != nil && !isRefusal(refusal, d.typed) {
		return refusal
	}
	frame, page, err := d.open(d.Context)
	status := http.StatusOK
	if frame.Typed, frame.Done = d.typed, done; err == nil && refusal != nil {
		status, err = d.explainRefusal(d, &frame, refusal)
	}
	if err != nil {
		return err
	}
	if frame.Access.Edit && frame.Status.IsDraft() && frame.Tab == frame.Address.Page("review") { // it can be recorded from here
		frame.Cautions = layOut(frame.View).Cautions()
	}
	return d.render(d.Context, status, page(frame))
}

// stay says what was done on the same page. A redirect would empty its other boxes.
func (d *decision) stay(done string) error {
	if !d.typed.IsEmpty() {
		return d.showAfter(nil, done+" What else you wrote has not been sent yet.")
	}
	return d.done(d, d.Request().URL.RequestURI(), done)
}

// move makes the reviewer's move, and goes straight to the next incident.
func (d *decision) move() error {
	move, asked := movePosted(d.Request().PostForm, d.typed)
	if !asked || seenOf(d).Version == 0 || !incident.IsReviewer(actorOf(d)) {
		return fault.New(fault.Invalid, "Go back and choose what to do with the incident.")
	}
	var err error
	if stray := refuseStrayWords(d.typed, move); stray != nil {
		err = d.asSeen(func(*incidents.Register) error { return stray }) // that the incident has changed matters more
	} else {
		err = d.incidents.MoveAsSeen(d.Request().Context(), actorOf(d), d.before.Key, seenOf(d), move)
	}
	if err != nil && !d.isRepeat(d, d.before.Key, move, err) {
		return d.showAfter(err, "")
	}
	return d.goOnInQueue(d, &d.before.Summary, move.To)
}

func (d *decision) apply(locked *incidents.Register) error {
	saved, err := locked.Save(d.Request().Context(), actorOf(d), d.before.Key, form.Agreements(d.Request().PostForm), incident.WithoutNames)
	switch {
	case err != nil || !saved.Revising:
	case !saved.Evaluation.Blocked():
		return fault.New(fault.Conflict, "The changes have not been applied. Check what they would delete, then apply them again.")
	default:
		return fault.New(fault.Conflict, "The changes cannot be applied until everything is answered and correct. The Summary says what is left.")
	}
	return err
}

func (d *decision) settleChanges(done string, settle func(*incidents.Register) error) error {
	if !d.before.Revising { // as after a double click
		return d.stay("There are no unfinished changes now.")
	}
	if err := d.asSeen(settle); err != nil {
		return d.showAfter(err, "")
	}
	return d.stay(done)
}

// remark sends a query or a reply. One that takes the incident out of a reviewer's queue leads to the next.
func (d *decision) remark() error {
	ctx, actor := d.Request().Context(), actorOf(d)
	remark, err := remarkPosted(d.before.Given.QuestionSet(), d.Request().PostForm, d.typed)
	if err == nil {
		err = d.asSeen(func(locked *incidents.Register) error { return locked.Remark(ctx, actor, d.before.Key, remark) })
	}
	now, readErr := d.incidents.Open(ctx, actor, d.before.Key, incident.WithoutNames)
	repeated := readErr == nil && fault.Is(err, fault.Stale) && hasJustWritten(actor.Name, remark, now.Queries)
	if err != nil && !repeated || readErr != nil {
		return d.showAfter(cmp.Or(err, readErr), "")
	}
	delete(d.typed.Remarks, remark.Thread)
	message, moved := "Your query has been raised.", now.Status != d.before.Status
	if remark.Thread != 0 {
		message = "Your reply has been sent."
	}
	if moved {
		message += " The incident is now " + now.Status.Label() + "."
	}
	if moved && remark.Thread != 0 && d.typed.IsEmpty() && d.QueryParams().Has(queueParameter) && incident.IsReviewer(actor) {
		return d.goOnInQueue(d, &d.before.Summary, now.Status)
	}
	return d.stay(message)
}

func hasJustWritten(name string, remark incident.Remark, queries []*incident.Query) bool {
	return slices.ContainsFunc(queries, func(query *incident.Query) bool {
		last := query.Messages.Last()
		same := remark.Thread == query.Number || remark.Thread == 0 && remark.About == query.Pin()
		return same && last.Actor == name && last.Text != "" && last.Text == questions.CleanText(remark.Text)
	})
}
