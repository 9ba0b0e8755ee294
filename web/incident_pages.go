package web

import (
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/questions"
	"example.com/irs/views"
)

// summaryUnlessEditing sends someone who may only look to the summary.
func summaryUnlessEditing(v *formVisit) string {
	if !v.frame.Access.Edit {
		return v.laid.Address.Page("summary")
	}
	return ""
}

type taskList struct{}

func (taskList) tab() string                    { return "tasks" }
func (taskList) shows(*questions.Question) bool { return false }
func (taskList) elsewhere(v *formVisit) string  { return summaryUnlessEditing(v) }
func (taskList) onward(v *formVisit) error      { return redirect(v, v.frame.Action) }

func (taskList) view(v *formVisit) (templ.Component, error) {
	return views.TaskListPage(v.frame, v.laid.Tasks(), v.laid.FirstGap()), nil
}

type sectionPage struct{ questions.Section }

func newSectionPage(c echo.Context) (formPage, error) {
	for _, section := range questions.Sections() {
		if strconv.Itoa(section.Number) == c.Param("section") {
			return sectionPage{section}, nil
		}
	}
	return nil, fault.New(fault.NotFound, "There is no such section. They are numbered 1 to 9.")
}

func (sectionPage) tab() string                        { return "tasks" }
func (p sectionPage) shows(q *questions.Question) bool { return q.Section == p.Number }

func (p sectionPage) elsewhere(v *formVisit) string {
	if v.frame.Access.Edit && !v.laid.Tasks()[p.Number-1].Asked {
		return v.laid.After(p.Number, false)
	}
	return summaryUnlessEditing(v)
}

func (p sectionPage) view(v *formVisit) (templ.Component, error) {
	return views.SectionPage(v.frame, p.Section, v.laid.Section(p.Number, v.visit), v.laid.Tasks()), nil
}

func (p sectionPage) onward(v *formVisit) error {
	checked := v.visit
	checked.Unshown = true
	if stopped, err := v.stopped(v.laid.Section(p.Number, checked).Fields()); stopped {
		return err
	}
	switch {
	case v.visit.Checking:
		return redirect(v, v.laid.Address.Page("summary"))
	case v.QueryParam(form.Finishing) != "":
		return redirect(v, v.laid.Address.Page("finish"))
	}
	return redirect(v, v.laid.After(p.Number, v.QueryParam(form.GapsOnly) != ""))
}

type finishPage struct{}

func (finishPage) tab() string                    { return "finish" }
func (finishPage) shows(*questions.Question) bool { return true }

func (finishPage) elsewhere(v *formVisit) string {
	if !v.frame.Status.IsDraft() {
		return v.laid.Address.Page("summary")
	}
	return summaryUnlessEditing(v)
}

func (finishPage) view(v *formVisit) (templ.Component, error) {
	return views.FinishPage(v.frame, v.laid.Finish(v.visit)), nil
}

func (finishPage) onward(v *formVisit) error {
	checked := v.visit
	checked.Unshown = true
	finish := v.laid.Finish(checked)
	if v.frame.Status.IsDraft() {
		if stopped, err := v.stopped(finish.Fields()); stopped {
			return err
		}
	}
	if v.FormValue(form.MoveButton) == "" { // only a button that says so may record
		return redirect(v, v.frame.Action)
	}
	return v.move(finish.Open)
}
