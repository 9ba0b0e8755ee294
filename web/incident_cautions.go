package web

import (
	"strconv"

	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// records reports whether the page has a button that records a draft.
func (v *formVisit) records() bool {
	return v.frame.Access.Edit && v.frame.Status.IsDraft() && (v.page == summaryPage{} || v.page == finishPage{})
}

// isHeldBack reports whether the button that was pressed would record the incident with cautions unseen,
// or has not applied the changes because of what they would delete.
func (v *formVisit) isHeldBack() bool {
	posted := v.Request().PostForm
	move, _ := strconv.Atoi(posted.Get(form.MoveButton))
	switch {
	case v.frame.Cautions.IsEmpty() || v.frame.Evaluation.Blocked() || posted.Has(form.GoButton):
		return false
	case v.frame.Revising:
		return len(v.frame.Cautions.Losses) > 0 && posted.Get(form.MoveButton) == "" && (v.sent.Stay == "" || v.sent.Stay == form.Apply)
	}
	return rules.Status(move) >= rules.Recorded && v.sent.Stay == "" && !v.frame.Cautions.WereSeen(v.sent)
}

// addDeleted reads the rows that were deleted, on the rare page that asks for such rows again.
func (v *formVisit) addDeleted() error {
	if v.frame.RecordedAt == nil || !v.frame.Access.Edit || !v.laid.LacksRows(v.page.shows) {
		return nil
	}
	history, err := v.incidents.History(v.Request().Context(), actorOf(v), v.frame.Key, incident.WithoutNames)
	v.laid.Deleted = form.DeletedRows(v.laid.Given, history)
	return err
}

// readBringBack turns that button into the edits that put the rows back, names and all.
func (v *formVisit) readBringBack(before *incidents.Page) error {
	g := questions.GroupByName(v.Request().PostForm.Get(form.BringBackButton))
	if g == nil || !before.Access.Edit {
		return nil
	}
	history, err := v.incidents.History(v.Request().Context(), actorOf(v), before.Key, incident.WithNames)
	v.sent.BringBack(g, form.DeletedRows(before.Given, history), before.Access.MaySet)
	return err
}
