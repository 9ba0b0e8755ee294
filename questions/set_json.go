package questions

import (
	"encoding/json"
	"time"

	"example.com/irs/internal/spelling"
)

// The JSON form of a set. web/assets/evaluator/types.js says what each part means to the evaluator that reads it.
type (
	setJSON struct {
		Sections  []sectionJSON        `json:"sections"`
		Groups    []groupJSON          `json:"groups"`
		Fields    map[string]fieldJSON `json:"fields"`
		Classes   []classJSON          `json:"classes"`
		Questions []questionJSON       `json:"questions"`
		Lists     [][]optionJSON       `json:"lists"`
		Periods   []periodJSON         `json:"periods"`
		Plurals   map[string]string    `json:"plurals"`

		listAt     map[*list]int
		questionAt map[listedQuestion]int
	}
	listedQuestion struct {
		*Question
		list *list
	}
	sectionJSON struct {
		Number int    `json:"number"`
		Title  string `json:"title"`
	}
	groupJSON struct {
		Name     string   `json:"name"`
		Title    string   `json:"title"`
		RowTitle string   `json:"rowTitle"`
		Section  int      `json:"section"`
		Gate     string   `json:"gate,omitempty"`
		OffForm  bool     `json:"offForm,omitempty"`
		Applies  testJSON `json:"applies"`
		MaxRows  int      `json:"maxRows"`
	}
	fieldJSON struct {
		Kind      Kind       `json:"kind"`
		Cases     []caseJSON `json:"cases,omitempty"`
		Counts    *testJSON  `json:"counts,omitempty"`
		Otherwise string     `json:"otherwise,omitempty"`
		When      *testJSON  `json:"when,omitempty"`
	}
	caseJSON struct {
		Code string   `json:"code"`
		When testJSON `json:"when"`
	}
	classJSON struct {
		Class  Classification `json:"class"`
		Reason string         `json:"reason"`
		When   testJSON       `json:"when"`
	}
	periodJSON struct {
		From  *int64     `json:"from,omitempty"`
		Form  []int      `json:"form"`
		Order []int      `json:"order"`
		Rules []ruleJSON `json:"rules,omitempty"`
	}
	ruleJSON struct {
		Name    string   `json:"name"`
		Message string   `json:"message"`
		Warning bool     `json:"warning,omitempty"`
		When    testJSON `json:"when"`
		At      string   `json:"at"`
	}
	questionJSON struct {
		Name      string            `json:"name"`
		Number    string            `json:"number"`
		Text      string            `json:"text"`
		Subject   string            `json:"subject"`
		Help      string            `json:"help,omitempty"`
		Why       string            `json:"why,omitempty"`
		Section   int               `json:"section"`
		Group     string            `json:"group,omitempty"`
		Kind      Kind              `json:"kind"`
		Min       int               `json:"min"`
		Max       int               `json:"max"`
		Describes string            `json:"describes,omitempty"`
		OrElse    string            `json:"orElse,omitempty"`
		OffForm   bool              `json:"offForm,omitempty"`
		Personal  bool              `json:"personal,omitempty"`
		Retired   bool              `json:"retired,omitempty"`
		Added     bool              `json:"added,omitempty"`
		NotKnown  string            `json:"notKnown,omitempty"`
		List      *int              `json:"list,omitempty"`
		Parents   map[string]string `json:"parents,omitempty"`
		Filter    string            `json:"filter,omitempty"`
		Barred    string            `json:"barred,omitempty"`
		Format    *formatJSON       `json:"format,omitempty"`
		Asked     testJSON          `json:"asked"`
		Required  testJSON          `json:"required"`
		Defaults  []derivationJSON  `json:"defaults,omitempty"`
		Fixed     []derivationJSON  `json:"fixed,omitempty"`
	}
	formatJSON struct {
		Pattern string `json:"pattern"`
		Advice  string `json:"advice"`
		arrangement
	}
	derivationJSON struct {
		Value   string   `json:"value,omitempty"`
		Field   string   `json:"field,omitempty"`
		Implied bool     `json:"implied,omitempty"`
		When    testJSON `json:"when"`
	}
	optionJSON struct {
		Code       string   `json:"code"`
		Label      string   `json:"label"`
		Heading    string   `json:"heading,omitempty"`
		Other      bool     `json:"other,omitempty"`
		Obsolete   bool     `json:"obsolete,omitempty"`
		NotKnown   bool     `json:"notKnown,omitempty"`
		CountsAs   string   `json:"countsAs,omitempty"`
		Since      *int64   `json:"since,omitempty"`
		OfferedFor []string `json:"offeredFor,omitempty"`
		Implies    string   `json:"implies,omitempty"`
	}
	// testJSON is a condition's JSON form, with what has already been worked out from its values.
	testJSON struct {
		conditionJSON
		Parts     []testJSON `json:"parts,omitempty"`
		Spans     []spanJSON `json:"spans,omitempty"`
		Spellings [][]string `json:"spellings,omitempty"`
	}
	spanJSON struct {
		From *int64 `json:"from,omitempty"`
		To   *int64 `json:"to,omitempty"`
	}
)

// MarshalJSON writes the service's questions, rules and lists for every period, as a browser needs them to evaluate an incident.
// Its form belongs to the scripts of the same release, and may change with them.
func (set *Set) MarshalJSON() ([]byte, error) {
	j := setJSON{Fields: map[string]fieldJSON{}, Plurals: spelling.IrregularPlurals, listAt: map[*list]int{}, questionAt: map[listedQuestion]int{}}
	for _, s := range Sections() {
		j.Sections = append(j.Sections, sectionJSON(s))
	}
	for _, g := range groups {
		j.Groups = append(j.Groups, groupJSON{g.Name, g.Title, g.RowTitle, g.Section, nameOf(g.Gate), g.OffForm, g.applies.written(), MaxRows})
	}
	for _, f := range set.fields {
		if f.question == nil {
			j.Fields[f.name] = f.written()
		}
	}
	for _, rule := range classRules {
		j.Classes = append(j.Classes, classJSON{rule.class, rule.reason, rule.when.written()})
	}
	periods := set.periods
	if periods == nil {
		periods = []*Set{set}
	}
	for _, period := range periods {
		j.addPeriod(period)
	}
	return json.Marshal(j)
}

func (j *setJSON) addPeriod(set *Set) {
	period := periodJSON{From: microseconds(set.from)}
	for _, q := range set.questions {
		period.Form = append(period.Form, j.placeOf(listedQuestion{q, set.listOf(q)}))
	}
	for _, q := range set.order {
		period.Order = append(period.Order, j.placeOf(listedQuestion{q, set.listOf(q)}))
	}
	for _, r := range set.rules {
		period.Rules = append(period.Rules, ruleJSON{r.Name, r.Message, r.Warning, r.When.written(), nameOf(r.At)})
	}
	j.Periods = append(j.Periods, period)
}

// placeOf writes a question once, however many periods share it.
func (j *setJSON) placeOf(listed listedQuestion) int {
	if place, known := j.questionAt[listed]; known {
		return place
	}
	written := listed.written()
	if l := listed.list; l != nil {
		if _, known := j.listAt[l]; !known {
			j.listAt[l], j.Lists = len(j.Lists), append(j.Lists, l.written())
		}
		written.List = new(j.listAt[l])
	}
	j.questionAt[listed], j.Questions = len(j.Questions), append(j.Questions, written)
	return j.questionAt[listed]
}

func (q *Question) written() questionJSON {
	j := questionJSON{
		Name: nameOf(q), Number: q.Number, Text: q.Text, Subject: q.Subject, Help: q.Help, Section: q.Section, Kind: q.Kind, Min: q.Min, Max: q.Max,
		Describes: nameOf(q.Describes), OrElse: nameOf(q.OrElse), OffForm: q.OffForm, Personal: q.PersonalName, Retired: q.Retired, Added: q.added,
		NotKnown: q.notKnown, Barred: q.barred,
		Asked: q.asked.written(), Required: q.required.written(), Defaults: writtenDerivations(q.defaults), Fixed: writtenDerivations(q.fixed),
	}
	if !q.asked.IsZero() {
		j.Why = q.AskedWhen()
	}
	if q.Group != nil {
		j.Group = q.Group.Name
	}
	if q.filter != nil {
		j.Filter = q.filter.name
	}
	if f := q.format; f != nil {
		j.Format = &formatJSON{f.pattern.String(), f.advice, f.arrangement}
	}
	if q.Hierarchy != nil {
		j.Parents = map[string]string{}
		for _, n := range nodesOf(q.Hierarchy) {
			if n.Parent != nil {
				j.Parents[n.Code] = n.Parent.Code
			}
		}
	}
	return j
}

func (f *Field) written() fieldJSON {
	j := fieldJSON{Kind: f.kind}
	for _, c := range f.cases {
		j.Cases = append(j.Cases, caseJSON{c.Code, c.When.written()})
	}
	if !f.rows.IsZero() {
		j.Counts = new(f.rows.written())
	}
	if f.total != nil {
		j.Otherwise = f.total.name
	}
	if f.name == "official_response" {
		j.When = new(officiallyTimed.written())
	}
	return j
}

func (l *list) written() []optionJSON {
	options := make([]optionJSON, len(l.options))
	for i, o := range l.options {
		options[i] = optionJSON{o.Code, o.Label, o.Heading, o.Other, o.Obsolete, o.NotKnown, o.CountsAs, microseconds(o.since), o.offeredFor, o.implies}
	}
	return options
}

func (c Condition) written() testJSON {
	j := testJSON{conditionJSON: c.tree(), Spellings: c.spellings}
	for _, part := range c.parts {
		j.Parts = append(j.Parts, part.written())
	}
	for _, span := range c.spans {
		j.Spans = append(j.Spans, spanJSON{microseconds(span.From), microseconds(span.To)})
	}
	return j
}

func writtenDerivations(derivations []derivation) (written []derivationJSON) {
	for _, d := range derivations {
		j := derivationJSON{Value: d.from.constant, Implied: d.from.implied, When: d.when.written()}
		if d.from.field != nil {
			j.Field = d.from.field.name
		}
		written = append(written, j)
	}
	return written
}

func nameOf(q *Question) string {
	if q == nil {
		return ""
	}
	return q.field.name
}

// microseconds is nil for the zero time.
func microseconds(t time.Time) *int64 {
	if t.IsZero() {
		return nil
	}
	return new(t.UnixMicro())
}
