package web

import (
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

const incidentRoute = "/incidents/:frs/:number"

func (s *Server) incidentRoutes() {
	s.questionDataRoutes()
	s.get("/incidents/new", s.showNewIncident, rules.Officer, rules.QA)
	s.post("/incidents/new", s.createIncident, rules.Officer, rules.QA)
	s.get(incidentRoute, s.openIncident)
	s.get(incidentRoute+"/options", s.searchOptions)
	s.get(incidentRoute+"/print", s.printIncident)
	s.formPage("/tasks", func(echo.Context) (formPage, error) { return taskList{}, nil })
	s.formPage("/sections/:section", newSectionPage)
	s.formPage("/finish", func(echo.Context) (formPage, error) { return finishPage{}, nil })
	s.formPage("/summary", func(echo.Context) (formPage, error) { return summaryPage{}, nil })
}

func incidentKey(c echo.Context) incident.Key {
	return incident.Key{Service: strings.ToUpper(c.Param("frs")), Number: c.Param("number")}
}

// layOut prepares an incident for package form.
func layOut(inc *incident.View) *form.Incident {
	return &form.Incident{
		Address: form.AddressOf(inc.Service, inc.Number), Given: inc.Given, Evaluation: inc.Evaluation,
		MayEdit: inc.Access.Edit, MaySet: inc.Access.MaySet,
	}
}

// incidentFrame returns the frame of an incident's page. Tab is the last part of the address of the tab to mark.
func incidentFrame(inc *incident.View, tab string) views.IncidentFrame {
	laid := layOut(inc)
	frame := views.IncidentFrame{View: inc, Address: laid.Address, Headline: laid.Headline(), Tab: laid.Address.Page(tab)}
	if inc.Revising && inc.Access.Edit {
		frame.Cautions = laid.Cautions()
	}
	return frame
}

func (s *Server) showNewIncident(c echo.Context) error {
	return s.show(c, views.NewIncidentPage("", "", nil))
}

func (s *Server) createIncident(c echo.Context) error {
	actor, number := actorOf(c), c.FormValue(questions.IncidentNumber.Number)
	key, err := s.incidents.Create(c.Request().Context(), actor, []incident.Edit{
		{Action: incident.SetAnswer, Question: questions.IncidentNumber, Value: number},
		{Action: incident.SetAnswer, Question: questions.Station, Value: actor.Station},
	})
	address := form.AddressOf(key.Service, key.Number)
	if err == nil {
		return redirect(c, address.Section(questions.IncidentNumber.Section))
	}
	if !fault.Is(err, fault.Conflict) {
		address = ""
	}
	return s.showAgain(c, err, func(problems views.Problems) templ.Component {
		return views.NewIncidentPage(questions.CleanText(number), string(address), problems)
	})
}

// openIncident leads to the page on which the person has most to do.
func (s *Server) openIncident(c echo.Context) error {
	inc, err := s.incidents.Open(c.Request().Context(), actorOf(c), incidentKey(c), incident.WithoutNames)
	if err != nil {
		return err
	}
	laid := layOut(inc)
	if inc.Access.Edit && inc.Status.IsDraft() {
		return redirect(c, laid.Opening())
	}
	return redirect(c, laid.Address.Page("summary"))
}

func (s *Server) printIncident(c echo.Context) error {
	inc, err := s.incidents.Get(c.Request().Context(), actorOf(c), incidentKey(c), namesAskedFor(c))
	if err != nil {
		return err
	}
	laid := layOut(inc)
	if err := s.addLists(c, inc, laid, []*questions.Question{questions.Service, questions.Station}); err != nil {
		return err
	}
	printed := views.Printed{Notes: laid.Notes(false, form.Visit{}), OffersNames: inc.NamesToAskFor, WithNames: inc.Evaluation.Effective.HasNames(), At: s.now()}
	printed.Sections = form.Only(laid.Answers(), func(line form.Line) bool {
		return line.Needed || line.NotSupplied || line.Text != "" && line.Origin != questions.Fixed
	})
	return s.show(c, views.PrintPage(incidentFrame(inc, "print"), printed))
}
