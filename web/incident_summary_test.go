package web

import (
	"net/http"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// sheetFatality is a complete special service over the border, in which somebody died.
const sheetFatality = `{"status": 70, "answers": {"1.5": "yes", "1.6": "DS", "3.1": "SpecialService", "3.2": "80", "3.3": "243",
	"3.5": "yes", "3.6": "no", "6.15": "no"}, "victims": [{"id": "v1", "9.6": "1", "9.7": 80, "9.8": "1", "9.9": "Irish", "9.12": "3",
	"9.13": "no", "9.18": "Sample", "9.19": "Ieuan", "9.20": "1", "9.22": "1", "9.26": "no"}]}`

func TestAnIncidentOpensWhereThereIsMostToDo(t *testing.T) {
	s, officer := siteWithCall(t)
	opens := func(address form.Address, want string) {
		t.Helper()
		if got := officer.get(string(address)).location; got != address.Page(want) {
			t.Errorf("it opens at %s, not %s", got, want)
		}
	}
	opens(sheetAddress, "finish")
	finish := officer.openSheet(sheetAddress.Page("finish"))
	if !finish.asks(q.PropertyType) || finish.asks(q.VictimsInvolved) || finish.asks(q.EquipmentType) || finish.asks(q.TimeOfCall) {
		t.Error("before 3.1 is answered, the page asks more or less than any incident needs")
	}
	finish.send("3.1", q.Fire, "3.2", "340", form.MoveButton, "60").expect(t, http.StatusOK, "Primary fire.", "more questions")
	officer.openSheet(finish.path).send("3.5", q.No, "3.6", q.No, form.MoveButton, "60").expect(t, http.StatusUnprocessableEntity, `href="#q-8.1"`)
	opens(sheetAddress, "finish")
	if status := s.sheetIncident().Status; status != rules.Closed {
		t.Errorf("the incident is %s", status.Label())
	}
	officer.openSheet("/incidents/new").send("1.1", "blank")
	opens(form.AddressOf("DW", "blank"), "tasks")
}

func TestRecordIsRefusedWithALinkToEachGap(t *testing.T) {
	s, officer := siteWithCall(t, `{"answers": {"3.1": "FalseAlarm", "3.2": "80"}}`)
	summary := officer.openSheet(sheetAddress.Page("summary"))
	link := sheetAddress.Change(form.Place{Question: q.FalseAlarmReason})
	summary.send(form.MoveButton, "60", "notes.general", "Kept").expect(t, http.StatusUnprocessableEntity, "There is a problem", link)
	if s.sheetIncident().Given.Notes.General != "Kept" {
		t.Error("the note was lost")
	}
	page, _, _ := strings.Cut(link, "#")
	if to := officer.openSheet(page).send("3.4", "23").location; to != summary.path {
		t.Errorf("the way on from a change is %s", to)
	}
}

func TestTheSummaryOffersEveryMoveAndAsksForItsNote(t *testing.T) {
	s, officer := siteWithCall(t, falseAlarmAnswers)
	page, qa := sheetAddress.Page("summary"), s.as(demo.QA)
	summary := officer.openSheet(page)
	if got, want := strings.Count(summary.body, `name="_move" value="`)-1, len(rules.Moves(rules.Closed, rules.Officer)); got != want {
		t.Errorf("the summary offers %d moves, not %d", got, want)
	}
	summary.send(form.MoveButton, "70").expect(t, http.StatusConflict, "cannot go from Closed to Published")
	summary.send(form.MoveButton, "65").expect(t, http.StatusUnprocessableEntity, "Enter the query", `href="#note-65"`)
	summary.send(form.MoveButton, "65", "notes.frs_queries", "Ask the warden").expect(t, http.StatusSeeOther)
	officer.openSheet(page).send(form.MoveButton, "70").expect(t, http.StatusForbidden)
	qa.openSheet(page).send(form.MoveButton, "75", views.MoveNoteInput(rules.PublishedWithConditions), "Warden away").expect(t, http.StatusSeeOther)
	officer.get(page).expect(t, http.StatusOK, "Published with Conditions", "Warden away")
	if to := officer.get(sheetAddress.Section(3)).location; to != page {
		t.Errorf("an officer can still open a section, or is sent to %q", to)
	}
}

func TestChangesToARecordedIncidentWaitUntilCleanAndApplied(t *testing.T) {
	s, officer := siteWithCall(t, falseAlarmAnswers, `{"status": 60}`)
	section, street := sheetAddress.Section(4), q.IncidentAddress.Street
	stands := func(want string) {
		t.Helper()
		if got := s.sheetIncident().Evaluation.Effective.Value(street); got != want {
			t.Fatalf("the record's street is %q, not %q", got, want)
		}
	}
	officer.openSheet(section).send("4.2d", "New Street", "4.3a", "east").expect(t, http.StatusUnprocessableEntity, "unfinished changes")
	stands("Specimen Close")
	officer.openSheet(section).autosave("4.3a", "428000").expect(t, http.StatusOK, "Apply the changes")
	stands("Specimen Close")
	officer.openSheet(section).send(form.StayButton, "main")
	stands("New Street")

	officer.openSheet(section).autosave("4.2d", "Stray Street")
	officer.openSheet(section).send(form.DiscardButton, "yes")
	if got := officer.openSheet(section).values.Get("4.2d"); got != "New Street" {
		t.Errorf("after discarding, the page shows %q", got)
	}
}

func TestViewersSetOnlyTheirOwnQuestionOnTheSummary(t *testing.T) {
	s, _ := siteWithCall(t, sheetFatality)
	page := sheetAddress.Page("summary")
	territory, national := s.as(demo.NeighbourOfficer).openSheet(page), s.as(demo.National).openSheet(page)
	if territory.asks(q.DeathCertificate) || national.asks(q.TerritoryIncidentNumber) || strings.Contains(territory.body, "/sections/") {
		t.Error("a viewer is offered something that they may not change")
	}
	territory.send(territory.input(q.TerritoryIncidentNumber.Path()), "DS-77").expect(t, http.StatusSeeOther)
	national.send(national.input(q.DeathCertificate.Path()), "2").expect(t, http.StatusSeeOther)
	territory.send(form.WasInput+"4.2d", "", "4.2d", "Elsewhere").expect(t, http.StatusForbidden)
	if got := s.sheetIncident().Evaluation.Effective; got.Value(q.TerritoryIncidentNumber) != "DS-77" || got.Value(q.DeathCertificate) != "2" {
		t.Errorf("1.7 is %q and 9.23 is %q", got.Value(q.TerritoryIncidentNumber), got.Value(q.DeathCertificate))
	}
}

func TestNamesArePrintedOnlyForThoseWhoAskAndMay(t *testing.T) {
	s, officer := siteWithCall(t, sheetFatality)
	page := sheetAddress.Page("print")
	officer.get(page+"?names=yes").expect(t, http.StatusOK, "Ieuan", "keep it secure")
	admin := s.as(demo.Admin)
	for _, without := range []reply{officer.get(page), admin.get(page + "?names=yes"), admin.get(sheetAddress.Page("summary"))} {
		if strings.Contains(without.expect(t, http.StatusOK, "Withheld").body, "Ieuan") {
			t.Error("a name is shown")
		}
	}
}

func TestAnImportedCellThatMatchedNothingIsShownBesideItsQuestion(t *testing.T) {
	_, officer := siteWithCall(t, `{"extra": [{"name": "source:3.2", "value": "Big <shed>"}]}`)
	for _, page := range []string{"finish", "sections/3", "summary"} {
		officer.get(sheetAddress.Page(page)).expect(t, http.StatusOK, "The imported file said “Big &lt;shed&gt;”")
	}
}

func TestTheTypeaheadKnowsOfficersWordsAndTheServicesStations(t *testing.T) {
	s, officer := siteWithCall(t)
	options := sheetAddress.Page("options")
	officer.get(options+"?for=3.2&words=wheely+bin").expect(t, http.StatusOK, `[{"code":"428"`)
	officer.get(options+"?for=vehicles[unsaved].6.11&words=huns").expect(t, http.StatusOK, `[{"code":"FDW25"`)
	officer.get(options+"?for=3.99&words=a").expect(t, http.StatusNotFound)
	s.as(demo.NeighbourOfficer).get(options+"?for=3.2&words=car").expect(t, http.StatusNotFound)
}

func TestTheNextIncidentIsOneThatCanBeFinished(t *testing.T) {
	s, officer := siteWithCall(t, falseAlarmAnswers)
	s.sendDocument(demo.Control, "still-open", `{"status": 20, "answers": {"1.3": "FDW20", "2.1": "2025-06-01T09:00:00+01:00"}}`)
	recorded := officer.openSheet(sheetAddress.Page("finish")).send(form.MoveButton, "60").location
	officer.get(recorded).expect(t, http.StatusOK, "Next incident: still-open")
	s.sendDocument(demo.Control, "closed", sheetCall)
	officer.get(recorded).expect(t, http.StatusOK, "Next incident: closed")
}

func TestAFireIsQuestionedForHavingNoEquipmentOnlyOnceThatIsTheAnswer(t *testing.T) {
	_, officer := siteWithCall(t, `{"answers": {"3.1": "Fire", "3.2": "428"}}`)
	const advice = "none is listed for this fire"
	finish := officer.openSheet(sheetAddress.Page("finish"))
	if strings.Contains(finish.body, advice) {
		t.Error("the page complains of a row that it has only just offered")
	}
	finish.autosave("6.15", q.No).expect(t, http.StatusOK, advice)
}
