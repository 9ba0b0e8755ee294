package change

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// ErrNumberReused is the cause of the conflict when a message is about another incident that had the same number.
var ErrNumberReused = errors.New("the incident number has been reused")

// Message is a document, and how it is to be taken.
type Message struct {
	Document *q.Document
	// Partial merges the document in, and Renumber lets it change the incident's number.
	Partial, Renumber bool
	// IfVersion, unless 0, is the version that it must replace.
	IfVersion int

	// IsOfficialXML is true if an import read it from that format, as the XML service always does.
	IsOfficialXML bool

	AsHistory bool // it is a historical import's
	// CorrectsCall, if set, is asked whether a time of call that is days from the stored one is a correction.
	CorrectsCall func() bool
}

// Receive takes a document into the change. A new incident whose document has no status gets the opening one.
func (c *Change) Receive(w Message, opening rules.Status) error {
	doc := w.Document
	c.sent = doc
	doc.Use(incident.Reader{Actor: c.Actor}.QuestionSet(c.Stored))
	if err := c.requireVersion(w.IfVersion); err != nil {
		return err
	}
	if faults := rules.DocumentFindings(doc, &rules.Evaluation{}); len(faults) > 0 {
		// A document that leans on the stored incident, or on its address, would seem to lack what it need not say.
		if !w.Partial && (c.Actor.Channel != identity.API || doc.Record.Value(q.IncidentNumber) != "") {
			faults = rules.Check(doc, c.Context).Findings
		}
		return Refuse("The document has errors.", faults...)
	}
	if err := c.checkIdentity(w); err != nil {
		return err
	}
	if doc.Record.Source.Historical && !w.AsHistory && !c.Stored.Historical {
		return RefuseAt("historical", "historical", "Leave out historical, or import the file as history (--historical): nothing else can make an incident historical")
	}
	c.Status = c.wantedStatus(w, opening)
	if err := c.takeNationalNumber(doc.NationalStatisticsNumber); err != nil {
		return err
	}
	if c.isEcho(doc.Record) {
		return nil
	}
	incoming, ok := incident.Reader{Actor: c.Actor}.PutBack(c.Stored, doc.Record)
	if !ok {
		return c.MayNotEdit()
	}
	m := Merger{Change: c, Incoming: incoming, partial: w.Partial, origin: q.Prepopulated}
	m.fromXML = w.IsOfficialXML || c.Actor.Channel == identity.SOAP
	if c.ByPerson {
		m.origin = q.Entered
	}
	if err := m.merge(); err != nil {
		return err
	}
	c.Given.Source = m.source(w.AsHistory)
	m.keepIdentity(q.Service, c.Stored.Service)
	m.keepIdentity(q.IncidentNumber, c.Stored.Number)
	c.keepErased()
	c.keepAnonymised()
	return c.refuseFalseMark()
}

// isEcho reports whether a record is just what reading the incident gave, so that writing it back changes nothing.
func (c *Change) isEcho(sent *q.Record) bool {
	if c.IsNew() {
		return false
	}
	text := func(r *q.Record) []byte { return q.Document{Record: r}.AppendJSON(nil) }
	reader := incident.Reader{Actor: c.Actor, Names: incident.Names(sent.HasNames())}
	return bytes.Equal(text(sent), text(reader.Incident(c.Stored).Effective))
}

// takeNationalNumber refuses what is not a National Statistics number. An import only leaves it out, as it does a faulty cell.
func (c *Change) takeNationalNumber(sent string) error {
	if sent == "" || sent == c.Stored.NationalNumber || c.Actor.Channel == identity.SOAP { // the official service ignores one
		return nil
	}
	if _, ok := incident.ParseNationalNumber(sent); !ok && c.Actor.Channel != identity.Import {
		return Refuse("The document has errors.", incident.MalformedNationalNumber())
	}
	c.NationalNumber = sent
	return nil
}

func (c *Change) checkIdentity(w Message) error {
	sent, key := w.Document.Record, c.Stored.Key
	mismatch := func(question *q.Question, message string) error {
		return Refuse(message+".", rules.Finding{Severity: rules.Error, Rule: "identity", Path: question.Number, Message: message})
	}
	if service := sent.Value(q.Service); service != "" && service != key.Service {
		return mismatch(q.Service, "Give "+key.Service+" as the service, or leave it out")
	}
	if number := sent.Value(q.IncidentNumber); number != "" && number != key.Number && !w.Renumber {
		return mismatch(q.IncidentNumber, "Give the same incident number as the one being written, or leave it out")
	}
	if problem := NumberProblem(key.Number); problem != "" {
		return mismatch(q.IncidentNumber, problem)
	}
	if q.IncidentNumber.Normalise(key.Number) != key.Number {
		return mismatch(q.IncidentNumber, "Give the incident number without control characters or spaces at its ends")
	}
	const reuseGap = 48 * time.Hour
	call := q.Instants(sent.Value(q.TimeOfCall))
	if (w.Partial || c.protectsPeople()) && len(call) > 0 && c.Stored.CalledAt != nil && call[0].Sub(*c.Stored.CalledAt).Abs() > reuseGap &&
		(w.CorrectsCall == nil || !w.CorrectsCall()) {
		advice := ""
		if w.CorrectsCall != nil {
			advice = " To correct a date that an import gave, give the same station, and the same address or time of day."
		}
		return &fault.Error{Kind: fault.Conflict, Cause: ErrNumberReused, Message: "This number belongs to an incident called on " +
			c.Stored.CalledAt.In(q.London).Format("2 January 2006") + ", more than two days from this one. Give this incident a number of its own." + advice}
	}
	return nil
}

func (c *Change) wantedStatus(w Message, opening rules.Status) rules.Status {
	now := c.Stored.Status
	if w.Document.Status == nil {
		if c.IsNew() {
			return opening
		}
		return now
	}
	wanted := rules.Status(*w.Document.Status)
	if wanted == rules.Recorded && now == rules.Published && c.EditState.PublishedByRule {
		return now // the sender is only repeating what set the rule off
	}
	backward := wanted != rules.Cancelled && (wanted < now || now == rules.Cancelled)
	if c.Actor.Channel == identity.Import {
		if c.EditState.Handled && (backward || now == rules.ClosedWithQueries || wanted == rules.Cancelled) {
			return now // the file is older than what people have done since
		}
		return wanted
	}
	if !backward {
		return wanted
	}
	late := c.Access.WorkflowRole == rules.Control || c.Access.WorkflowRole == rules.MIS && w.Partial
	if _, err := rules.FindMove(now, wanted, c.Access.WorkflowRole); c.ByPerson && errors.Is(err, rules.ErrNoSuchMove) {
		late = w.Partial || now.IsDraft()
	}
	if late {
		return now
	}
	return wanted
}

// RefuseErrors refuses a document that brings an error. One that a person left in the draft is not the sender's fault.
// It also holds the sender to the IsPrimaryFire that it states.
func (c *Change) RefuseErrors(e *rules.Evaluation) error {
	if c.sent == nil {
		return nil
	}
	e.Findings = append(rules.DocumentFindings(c.sent, e), e.Findings...)
	if !e.HasErrors() {
		return nil
	}
	earlier := rules.Evaluate(c.Was, c.Context).Findings
	for _, f := range e.Findings {
		if f.Severity == rules.Error && !slices.Contains(earlier, f) {
			return Refuse("The document has errors.", c.shown(e.Findings)...)
		}
	}
	return nil
}

// tidySent takes out the answers that only repeat fixed ones, as every effective document
// does. Kept as given, they would come to life if a person's edit made their questions be asked.
func (c *Change) tidySent(e *rules.Evaluation) {
	for p, a := range e.Effective.Answers() {
		if a.Origin == q.Fixed && c.Given.At(p).Value == a.Value && c.Was.At(p) != c.Given.At(p) {
			c.Given.Put(p, q.Answer{})
		}
	}
}
