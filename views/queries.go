package views

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/form"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// pinChoices returns what a query can be about.
func pinChoices(sections []form.AnsweredSection) []Option {
	options := []Option{{Label: "The whole incident"}}
	for _, section := range sections {
		for _, run := range section.Runs {
			for _, line := range run.Lines {
				label := strings.TrimSpace(questionNumberInList(line.Question) + " " + line.Name)
				if run.Title != "" {
					label += " (" + run.Title + ")"
				}
				options = append(options, Option{Value: line.Place.Name(), Label: label})
			}
		}
	}
	return options
}

// questionNumberInList leaves out the key of an added question, which people do not know it by.
func questionNumberInList(question *q.Question) string {
	if question.IsAdded() {
		return ""
	}
	return question.Number
}

func placeOf(query *incident.Query) form.Place { return form.Place(query.Pin()) }

func queryAnchor(query *incident.Query) string { return "query-" + strconv.Itoa(query.Number) }

// threadAddress leads to a thread: for a reviewer on the review page, where the decision is too.
func threadAddress(ctx context.Context, address form.Address, query *incident.Query) string {
	page := "queries"
	if incident.IsReviewer(frameOf(ctx).Actor) {
		page = "review"
	}
	return address.Page(page) + "#" + queryAnchor(query)
}

func queryTitle(query *incident.Query) string {
	return strings.ToUpper(string(query.Kind)) + " query"
}

// pinnedTo says which answer a query is about, and what it now is.
func pinnedTo(ctx context.Context, query *incident.Query, inc *incident.View) (question, answer string) {
	place := placeOf(query)
	if place.Question == nil {
		return "", ""
	}
	path := place.In(inc.Given)
	if path.Row < 0 {
		return questionIn(place.Question.Path(), false), "Its row has been removed"
	}
	if value := inc.Evaluation.Effective.At(path).Value; !place.Question.PersonalName {
		answer = answerInWords(ctx, inc.Given.QuestionSet(), place.Question, value)
	}
	return questionIn(path, true), answer
}

// questionIn names a question, and the row that it is in.
func questionIn(path q.Path, withRow bool) string {
	name := strings.TrimSpace(questionNumber(path.Question) + " " + path.Question.Text)
	if g := path.Question.Group; g != nil && withRow {
		return name + " (" + g.RowTitle + " " + strconv.Itoa(path.Row+1) + ")"
	}
	return name
}

func answerInWords(ctx context.Context, set *q.Set, question *q.Question, value string) string {
	switch question.Kind {
	case q.KindTime:
		return form.TimeText(value)
	case q.KindService:
		return serviceName(ctx, value)
	default:
		return form.StandAloneLabel(set, question, value)
	}
}

func queryState(query *incident.Query) (Tone, string) {
	switch {
	case query.State == incident.QueryAnswered:
		return Green, "Answered"
	case query.State == incident.QueryClosed:
		return Grey, "Closed"
	case query.Awaits == rules.Officer:
		return Amber, "Waiting for the officer"
	case query.Kind == incident.NSQuery:
		return Amber, "Waiting for the service"
	}
	return Amber, "Waiting for QA"
}

func newQueryHint(inc *incident.View, asker identity.Actor) string {
	switch {
	case inc.Status == rules.ClosedByNational:
		return "It goes to the service's QA team, and reopens the incident."
	case !inc.Access.Own:
		return "It goes to the service's QA team."
	case incident.AnswererOf(asker) == rules.Officer && inc.Officer == "":
		return "This incident has no officer, so nobody is told. The query stays with it as a note."
	case incident.AnswererOf(asker) == rules.Officer:
		return "It goes to the officer."
	case inc.Status.IsDraft():
		return "It goes to your QA team, and makes the incident Closed with Queries."
	}
	return "It goes to your QA team."
}

// latestTurn returns a thread's last message, with words even if its writer only moved the incident. A move does not hide a reply that came before it.
func latestTurn(query *incident.Query) incident.Message {
	last, words, asker := query.Messages.Last(), lastWords(query), query.Messages[0].Role
	switch {
	case last.Text != "" || last.MovedTo == nil:
	case words.Role != asker && last.Role != asker:
		last.Text = "Made it " + last.MovedTo.Label() + ", after this reply from " + words.Actor + ": " + words.Text
	default:
		last.Text = "Made it " + last.MovedTo.Label() + ", without a reply."
	}
	return last
}

// lastWords returns the latest message that says something.
func lastWords(query *incident.Query) incident.Message {
	for _, m := range slices.Backward(query.Messages) {
		if m.Text != "" {
			return m
		}
	}
	return query.Messages.Last()
}

// excerpt returns the start of a long text.
func excerpt(text string) string {
	const most = 240
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return text
}

func (f IncidentFrame) openQueries() (open []*incident.Query) {
	for _, query := range f.Queries {
		if query.State == incident.QueryOpen {
			open = append(open, query)
		}
	}
	return open
}

// reviewTabs returns the tabs that follow the record's own.
func (f IncidentFrame) reviewTabs(ctx context.Context) (tabs []Link) {
	actor := frameOf(ctx).Actor
	if !incident.MayTrace(actor, &f.Summary) {
		return nil
	}
	if incident.IsReviewer(actor) {
		tabs = append(tabs, Link{"Review", f.Address.Page("review")})
	}
	queries := Link{"Queries", f.Address.Page("queries")}
	if n := len(f.openQueries()); n > 0 {
		queries.Text += " (" + strconv.Itoa(n) + ")"
	}
	if incident.AccessToAttachments(actor, &f.Summary).List {
		tabs = append(tabs, Link{"Attachments", f.Address.Page(AttachmentsTab)})
	}
	tabs = append(tabs, queries, Link{"History", f.Address.Page("history")})
	if incident.MayErase(actor, &f.Summary) {
		tabs = append(tabs, Link{"Erase a name", f.Address.Page("erase")})
	}
	return tabs
}

type incidentFrameKey struct{}

// withIncident lets a question, however deep in the page, find the queries that are pinned to it, and offer to raise one.
func withIncident(ctx context.Context, frame IncidentFrame) context.Context {
	return context.WithValue(ctx, incidentFrameKey{}, &frame)
}

func queriesAt(ctx context.Context, place form.Place) (address form.Address, pinned []*incident.Query) {
	frame, ok := ctx.Value(incidentFrameKey{}).(*IncidentFrame)
	if !ok || place.Question == nil {
		return "", nil
	}
	for _, query := range frame.Queries {
		if query.State != incident.QueryClosed && query.Question == place.Question.Number && query.RowID == place.RowID {
			pinned = append(pinned, query)
		}
	}
	return frame.Address, pinned
}

func mayAskQA(ctx context.Context) bool {
	frame, ok := ctx.Value(incidentFrameKey{}).(*IncidentFrame)
	return ok && incident.MayAskQA(frameOf(ctx).Actor, frame.View)
}
