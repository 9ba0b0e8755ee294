package offline

import (
	"cmp"
	"slices"
	"time"

	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Receipt is what became of a parcel. It is stored, so it holds no answer.
type Receipt struct {
	Incident int64   `json:"incident"`
	Held     []Held  `json:"held,omitempty"`
	Outcome  Outcome `json:"outcome"`
}

// ReceiptLife is how long a receipt is kept. A parcel that comes again after that merges like any repeated edit.
const ReceiptLife = 90 * 24 * time.Hour

// Held is an edit that was not made. The device keeps it until the person has decided.
type Held struct {
	Name  string `json:"name"`
	Cause Cause  `json:"cause"`
}

// Cause is why an edit was not made.
type Cause string

// The causes.
const (
	ChangedMeanwhile Cause = "changed"
	RowRemoved       Cause = "row-removed"
	NumberTaken      Cause = "number-taken"
	QuestionGone     Cause = "question-gone"
)

// Outcome is how the incident was left.
type Outcome string

// The outcomes. The last three say why an incident that was marked has not been recorded.
const (
	Saved      Outcome = "saved"
	Recorded   Outcome = "recorded"
	KeptAside  Outcome = "kept-aside" // it had been recorded already
	Unseen     Outcome = "unseen"
	Cautioned  Outcome = "cautioned"
	Incomplete Outcome = "incomplete"
)

var advice = map[Outcome]string{
	KeptAside:  "It had already been recorded, so your changes are saved aside. Open it to apply them or discard them.",
	Unseen:     "Your answers are saved, but it is not recorded, because somebody else has changed it too. Check it, then record it.",
	Cautioned:  "Your answers are saved, but it is not recorded, because it has an unlikely time or an answer that would be dropped. Check it, then record it.",
	Incomplete: "Your answers are saved, but it is not recorded. The questions or rules may have changed since this device fetched them. Put these right, then record it.",
}

// Obstacle returns why a draft that was marked should not be recorded, or "". Others is what others have done since the person's copy.
// A system's messages merge as they do under an open page, and never undo a person's answer, so only a person's change holds it back.
func (p *Parcel) Obstacle(inc *incident.View, others []incident.HistoryEntry) Outcome {
	cautions := len(incident.Losses(inc.Given, inc.Evaluation)) > 0 || slices.ContainsFunc(inc.Evaluation.Findings, rules.Finding.IsUnlikelyTime)
	switch {
	case inc.Evaluation.Blocked():
		return Incomplete
	case p.Join || slices.ContainsFunc(others, func(entry incident.HistoryEntry) bool { return !entry.Role.IsSystem() }):
		return Unseen
	case cautions && (!p.Record.Cautioned || len(others) > 0):
		return Cautioned
	}
	return ""
}

// Reply is a receipt in words, with the incident as it now stands.
type Reply struct {
	Outcome Outcome `json:"outcome"`
	// Advice is empty if the person has nothing more to do.
	Advice   string     `json:"advice"`
	Findings []string   `json:"findings"`
	Held     []HeldEdit `json:"held"`
	Copy     Copy       `json:"copy"`
}

// HeldEdit is a Held with what the person needs in order to decide.
type HeldEdit struct {
	Held
	// Question and Mine are in words.
	Question string `json:"question"`
	Mine     string `json:"mine"`
	// Theirs is the answer that stands, and TheirsText the same in words. Both are empty for one that is Personal.
	Theirs     string `json:"theirs"`
	TheirsText string `json:"theirsText"`
	Personal   bool   `json:"personal"`
}

// Reply puts a receipt into words. The view must be without names.
func (p *Parcel) Reply(receipt Receipt, inc *incident.View) Reply {
	reply := Reply{Outcome: receipt.Outcome, Advice: advice[receipt.Outcome], Findings: []string{}, Held: []HeldEdit{}, Copy: CopyOf(inc)}
	if receipt.Outcome == Incomplete {
		blocking, _ := (&form.Incident{Given: inc.Given, Evaluation: inc.Evaluation}).Findings()
		for _, finding := range blocking {
			reply.Findings = append(reply.Findings, finding.Message)
		}
	}
	for _, held := range receipt.Held {
		if i := slices.IndexFunc(p.Edits, func(e Edit) bool { return e.Name() == held.Name }); i >= 0 {
			reply.Held = append(reply.Held, describe(held, p.Edits[i], inc.Given))
		}
	}
	return reply
}

func describe(held Held, e Edit, given *q.Record) HeldEdit {
	described, label := HeldEdit{Held: held, Question: e.Question}, func(value string) string { return value }
	if e.Action == incident.SetNote {
		described.Question, described.Theirs = "The note", *e.Note.In(&given.Notes)
	} else if place, known := form.ParsePlace(given.QuestionSet(), held.Name); known {
		question := place.Question
		described.Question, described.Personal = question.Number+" "+question.Text, question.PersonalName
		label = func(value string) string { return form.TimeText(question.Label(value)) }
		if path := place.In(given); path.Row >= 0 {
			described.Theirs = given.At(path).Value
		}
	}
	described.Mine = cmp.Or(label(e.Value), "nothing")
	if !described.Personal {
		described.TheirsText = cmp.Or(label(described.Theirs), "nothing")
	}
	return described
}
