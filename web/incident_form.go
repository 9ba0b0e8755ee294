package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/questions"
	"example.com/irs/views"
)

// formPage is what differs between the pages on which answers are saved. They share everything else.
type formPage interface {
	// tab returns the last part of the address of the page's tab.
	tab() string
	// shows reports whether the page may show a question.
	shows(*questions.Question) bool
	// elsewhere returns where to send someone for whom the page has nothing, or "".
	elsewhere(*formVisit) string
	view(*formVisit) (templ.Component, error)
	// onward answers a page whose main button was pressed, once its answers are saved.
	onward(*formVisit) error
}

// formVisit is one request for a form page.
type formVisit struct {
	*Server
	echo.Context
	page  formPage
	frame views.IncidentFrame
	laid  *form.Incident
	visit form.Visit
	sent  form.Submission
	// refusal is why what a button asked for was not done, although the answers were saved.
	refusal error
	// showsPersonal is set once the page is found to have an added question that is treated as a name, and is answered.
	showsPersonal bool

	placeSearches []views.PlaceSearch
	placeRemarks  map[form.Place][]string // by the site's easting
}

func (s *Server) formPage(path string, choose func(echo.Context) (formPage, error)) {
	handle := func(step func(*formVisit) error) echo.HandlerFunc {
		return func(c echo.Context) error {
			page, err := choose(c)
			if err != nil {
				return err
			}
			visit := form.Visit{Seed: incident.NewRowID(), Checking: c.QueryParam(form.Checking) != ""}
			return step(&formVisit{Server: s, Context: c, page: page, visit: visit})
		}
	}
	s.get(incidentRoute+path, handle((*formVisit).open))
	s.post(incidentRoute+path, handle((*formVisit).save))
}

// names asks for casualties' names only on a page that shows them, since each viewing is logged.
func (v *formVisit) names() incident.Names {
	return incident.Names(v.showsPersonal || v.page.shows(questions.VictimSurname)) && namesOnPage(v)
}

func (v *formVisit) withholdsPersonal(given *questions.Record) bool {
	for p, a := range given.Answers() {
		if a.NotSupplied && p.Question.IsAdded() && v.page.shows(p.Question) {
			return true
		}
	}
	return false
}

func (v *formVisit) open() error {
	inc, err := v.incidents.Open(v.Request().Context(), actorOf(v), incidentKey(v), v.names())
	if err == nil {
		err = v.hold(inc)
	}
	if err != nil {
		return err
	}
	if address := v.page.elsewhere(v); address != "" {
		return redirect(v, address)
	}
	return v.showPage(http.StatusOK)
}

// hold makes an incident the one that the page shows. Its number, and so its address, may just have changed.
func (v *formVisit) hold(inc *incident.View) (err error) {
	// Which questions are personal is known only once the incident has been read.
	if inc.NamesToAskFor && !bool(v.names()) && v.withholdsPersonal(inc.Given) {
		v.showsPersonal = true
		if inc, err = v.incidents.Open(v.Request().Context(), actorOf(v), inc.Key, v.names()); err != nil {
			return err
		}
	}
	v.laid, v.frame = layOut(inc), incidentFrame(inc, v.page.tab())
	parts := strings.SplitN(v.Request().URL.RequestURI(), "/", 5) // "", "incidents", service, number, the rest
	v.frame.Action = v.laid.Address.Page(parts[len(parts)-1])
	var asked []*questions.Question
	for _, question := range questions.All() {
		if v.page.shows(question) {
			asked = append(asked, question)
		}
	}
	if err := v.addLists(v, inc, v.laid, asked); err != nil {
		return err
	}
	if v.records() {
		v.frame.Cautions = v.laid.Cautions()
	}
	return v.addDeleted()
}

func (v *formVisit) showPage(status int) error {
	v.frame.Seed = v.visit.Seed
	view, err := v.page.view(v)
	if err != nil {
		return err
	}
	return v.render(v.Context, status, views.WithPlaceFinders(view, v.placeFinder))
}

var seedPattern = regexp.MustCompile(`^[a-z0-9]{1,20}$`)

// save takes a whole page from a button, or a few answers from the script, which wants the page as it now stands.
func (v *formVisit) save() error {
	ctx, posted := v.Request().Context(), v.Request().PostForm
	before, err := v.incidents.OpenPage(ctx, actorOf(v), incidentKey(v))
	if err != nil {
		return err
	}
	v.sent = form.Read(posted, before.Given, before.Dates, v.now())
	if err := cmp.Or(v.readFinders(before), v.readBringBack(before)); err != nil {
		return err
	}
	var saved *incidents.Saved
	if isScripted(v) {
		saved, err = before.Autosave(ctx, v.sent.Edits, v.names())
	} else {
		saved, err = v.saveAsSeen(before)
	}
	if err == nil {
		err = v.hold(saved.View)
	}
	if err != nil {
		return err
	}
	if err := v.finishSearches(saved.View); err != nil {
		return err
	}
	v.visit.Searches, v.visit.Sent = v.sent.Searches, v.sent
	v.noteClashes(saved.Clashes)
	v.keepTyped()
	switch {
	case isScripted(v):
		// The blank rows keep their ids, unless one has been used and removed.
		if seed := posted.Get(form.SeedInput); seedPattern.MatchString(seed) && len(v.frame.Lost) == 0 {
			v.visit.Seed = seed
		}
		return v.showPage(http.StatusOK)
	case len(saved.Clashes) > 0:
		for _, clash := range saved.Clashes {
			if clash.Cause != incident.RowRemoved {
				v.frame.Problems = append(v.frame.Problems, clashProblem(clash))
			}
		}
		return v.showPage(http.StatusConflict)
	}
	if decided, err := v.decided(); decided {
		return err
	}
	switch {
	case len(v.sent.Searches)+len(v.placeSearches)+len(v.placeRemarks) > 0:
		return v.showPage(http.StatusOK)
	case v.isHeldBack():
		v.frame.HeldBack = true
		return v.showPage(http.StatusOK)
	}
	if moved := v.sent.MovedTimes(); moved != "" {
		v.flash(v, moved)
	}
	switch {
	case v.sent.Stay != "":
		return redirect(v, v.frame.Action+"#"+url.PathEscape(v.sent.Stay))
	case posted.Has(form.GoButton):
		return redirect(v, strings.Replace(posted.Get(form.GoButton), string(form.AddressOf(before.Service, before.Number))+"/", v.laid.Address.Page(""), 1))
	}
	return v.page.onward(v)
}

func (v *formVisit) noteClashes(clashes []incident.Clash) {
	v.visit.Clashes = map[string]form.Clash{}
	for _, clash := range clashes {
		switch clash.Cause {
		case incident.ChangedMeanwhile:
			v.visit.Clashes[form.NameOf(clash.Edit)] = form.Clash{Mine: clash.Value, Theirs: clash.Theirs}
		case incident.NumberTaken:
			v.visit.TakenNumber = clash.Value
		case incident.RowRemoved:
			v.frame.Lost = append(v.frame.Lost, fmt.Sprintf("Somebody has removed the %s that you were changing, so %s was not saved. You put: %s.",
				clash.Question.Group.RowTitle, clash.Question.Subject, cmp.Or(form.TimeText(clash.Question.Label(clash.Value)), "nothing")))
		}
	}
}

func clashProblem(clash incident.Clash) views.Problem {
	if clash.Cause == incident.NumberTaken {
		return views.Problem{Field: form.AnchorOf(clash.Edit), Message: form.NumberTaken}
	}
	subject := "the note"
	if clash.Question != nil {
		subject = clash.Question.Subject
	}
	return views.Problem{Field: form.AnchorOf(clash.Edit), Message: "Check " + subject + ": somebody else has changed it too"}
}

// stopped shows the page again if it has a wrong answer, or a question that the person has not seen.
func (v *formVisit) stopped(fields []form.Field) (bool, error) {
	wrong, unseen := v.laid.Stoppers(fields, v.sent)
	for _, finding := range wrong {
		v.frame.Problems = append(v.frame.Problems, views.Problem{Field: finding.Anchor, Message: finding.Message})
	}
	switch {
	case len(wrong) > 0:
		return true, v.showPage(http.StatusUnprocessableEntity)
	case len(unseen) > 0:
		v.frame.Unseen = unseen
		return true, v.showPage(http.StatusOK)
	}
	return false, nil
}
