package web

import (
	"net/http"
	"slices"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

// The decisions that are made on the form's own pages: a move, applying or discarding changes, and asking QA.

// postedMove returns the move whose button was pressed. A query typed for either status that has one goes with
// the other too, and turns Record into Record with queries.
func (v *formVisit) postedMove() (move incidents.Move, asked bool) {
	typed := typedOf(v)
	move, asked = movePosted(v.Request().PostForm, typed)
	var queries []string
	for _, status := range v.statusesWithQuery() {
		if text, has := typed.MoveNotes[status]; has {
			queries = append(queries, text)
		}
	}
	if len(queries) > 0 && move.To == rules.Recorded {
		move.To = rules.RecordedWithQueries
	}
	if slices.Contains(v.statusesWithQuery(), move.To) {
		move.Note = strings.Join(slices.Compact(queries), "\n\n")
	}
	return move, asked
}

// statusesWithQuery returns those whose note would be a query for QA. From Recorded up, that of 55 is a reason for sending back.
func (v *formVisit) statusesWithQuery() []rules.Status {
	if v.frame.Status.IsDraft() || incident.MayAskQA(actorOf(v), v.frame.View) {
		return []rules.Status{rules.ClosedWithQueries, rules.RecordedWithQueries}
	}
	return []rules.Status{rules.RecordedWithQueries}
}

// saveAsSeen saves what a button sent. If the button also decides something and the incident is not as it was seen,
// the answers are still kept, and the refusal is left for decided to show.
func (v *formVisit) saveAsSeen(before *incidents.Page) (saved *incidents.Saved, err error) {
	ctx, actor, posted := v.Request().Context(), actorOf(v), v.Request().PostForm
	seen, edits := seenOf(v).WhileEditing(), v.sent.Edits
	_, moves := movePosted(posted, views.Typed{})
	discards := posted.Has(form.DiscardButton)
	switch {
	case posted.Has(views.AskButton) || posted.Has(incident.RemarkField) && len(typedOf(v).Remarks) > 0 || posted.Has(views.SendButton):
		return before.Autosave(ctx, append(edits, rowToAskAbout(before.Given.QuestionSet(), posted.Get(views.AskButton))...), v.names())
	case !moves && before.Status < rules.Recorded && !discards:
		return before.Save(ctx, edits, v.names())
	case !moves && !discards:
		saved, err = before.SaveAsSeen(ctx, seen, edits, v.names())
	default:
		if !moves {
			seen = seen.OnlyUnapplied()
		}
		err = v.incidents.AsSeen(ctx, actor, before.Key, seen, func(locked *incidents.Register) (err error) {
			if discards {
				if edits, err = nil, locked.Discard(ctx, actor, before.Key); err != nil {
					return err
				}
			}
			saved, err = locked.Save(ctx, actor, before.Key, edits, v.names())
			return err
		})
	}
	if !fault.Is(err, fault.Stale) {
		return saved, err
	}
	if v.refusal = err; len(edits) > 0 {
		return before.Autosave(ctx, edits, v.names())
	}
	now, err := v.incidents.Open(ctx, actor, before.Key, v.names())
	return &incidents.Saved{View: now}, err
}

// rowToAskAbout adds the blank row that holds a question, since a query can be pinned only to a row that exists.
func rowToAskAbout(set *questions.Set, name string) []incident.Edit {
	if place, ok := form.ParsePlace(set, name); ok && place.Question.Group != nil {
		return []incident.Edit{{Action: incident.AddRow, Group: place.Question.Group, RowID: place.RowID}}
	}
	return nil
}

// keepTyped has the page, if it is shown again, hold the words that were typed in it.
func (v *formVisit) keepTyped() {
	posted := v.Request().PostForm
	if v.frame.Typed = typedOf(v); posted.Get(views.AskButton) != "" {
		v.frame.Typed.About = posted.Get(views.AskButton)
	}
	asking := posted.Has(views.AskButton) || posted.Has(views.SendButton) || len(v.frame.Typed.Remarks) > 0
	if asking && incident.MayQuery(actorOf(v), &v.frame.Summary) {
		v.frame.Asking = v.laid.Answers()
	}
}

// decided answers a saved page that has more to it than going on, and reports whether it did.
func (v *formVisit) decided() (bool, error) {
	posted := v.Request().PostForm
	move, moves := v.postedMove()
	done := "Saved."
	switch {
	case v.refusal != nil && moves && v.isRepeat(v, v.frame.Key, move, v.refusal):
		return true, v.afterMove(move)
	case v.refusal != nil:
		return true, v.refused(v.refusal)
	case posted.Has(views.AskButton):
		return true, v.showPage(http.StatusOK)
	case posted.Has(views.SendButton) || len(v.frame.Typed.Remarks) > 0:
		return true, v.askQA()
	case posted.Has(form.DiscardButton):
		if done = "The changes have been discarded."; v.frame.Typed.IsEmpty() {
			return true, v.done(v, v.laid.Address.Page("summary"), done)
		}
	case moves || v.frame.Typed.IsEmpty():
		return false, nil
	}
	v.frame.Done = done + " What you wrote for a change of status has not been sent yet."
	return true, v.showPage(http.StatusOK)
}

func (v *formVisit) refused(refusal error) error {
	if !isRefusal(refusal, v.frame.Typed) {
		return refusal
	}
	status, err := v.explainRefusal(v, &v.frame, refusal)
	if err != nil {
		return err
	}
	return v.showPage(status)
}

// askQA sends the query in the box, whichever button was pressed, and stays on the page.
func (v *formVisit) askQA() error {
	remark, err := remarkPosted(v.laid.QuestionSet(), v.Request().PostForm, v.frame.Typed)
	if err == nil {
		err = v.raise(remark)
	}
	if err != nil {
		return v.refused(err)
	}
	delete(v.frame.Typed.Remarks, remark.Thread)
	if v.frame.Typed.IsEmpty() && len(v.sent.Searches)+len(v.placeSearches) == 0 {
		return v.done(v, v.frame.Action, v.frame.Done)
	}
	return v.showPage(http.StatusOK)
}

// raise sends a query to QA, and has the page show the incident as that leaves it.
func (v *formVisit) raise(remark incident.Remark) error {
	ctx, actor, typed := v.Request().Context(), actorOf(v), v.frame.Typed
	if err := v.incidents.Remark(ctx, actor, v.frame.Key, remark); err != nil {
		return err
	}
	now, err := v.incidents.Open(ctx, actor, v.frame.Key, v.names())
	if err != nil {
		return err
	}
	err = v.hold(now)
	v.frame.Typed, v.frame.Done = typed, "Your query has been sent. The incident is "+now.Status.Label()+", and the reply will be on your home page."
	return err
}

// move makes the change of status that was asked for, or shows the page again with what stands in its way.
func (v *formVisit) move(onPage form.Blocks) error {
	ctx, actor, key := v.Request().Context(), actorOf(v), v.frame.Key
	move, _ := v.postedMove()
	others, isQuery := typedOf(v), slices.Contains(v.statusesWithQuery(), move.To)
	if isQuery {
		for _, status := range v.statusesWithQuery() {
			delete(others.MoveNotes, status)
		}
	}
	err := refuseStrayWords(others, move)
	if err == nil {
		err = v.incidents.MoveAsSeen(ctx, actor, key, v.frame.Seen.WhileEditing(), move)
	}
	if err == nil || v.isRepeat(v, key, move, err) {
		return v.afterMove(move)
	}
	blocking, _ := v.laid.Findings()
	if findings := incidents.FindingsOf(err); len(findings) == 0 || len(blocking) == 0 || slices.ContainsFunc(findings, isAboutNote) {
		return v.refused(err)
	}
	// Putting things right means leaving this page, so the query goes now and is not left in its box.
	if isQuery && move.Note != "" {
		if err := v.raise(incident.Remark{Text: move.Note}); err != nil {
			return v.refused(err)
		}
		v.frame.Typed = others
	}
	v.markGaps()
	for _, finding := range blocking {
		problem := views.Problem{Field: finding.Href, Message: finding.Message}
		if onPage.Has(finding.Anchor) {
			problem.Field = finding.Anchor
		}
		v.frame.Problems = append(v.frame.Problems, problem)
	}
	status, _ := wire.Explain(v, err)
	return v.showPage(status)
}

func (v *formVisit) afterMove(move incidents.Move) error {
	summary := v.laid.Address.Page("summary")
	if move.To == rules.Recorded || move.To == rules.RecordedWithQueries {
		return redirect(v, summary+"?"+justRecorded+"=1")
	}
	return v.done(v, summary, "Incident "+v.frame.Number+" is now "+move.To.Label()+".")
}
