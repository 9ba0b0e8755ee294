package change

import (
	"slices"
	"strings"

	"example.com/irs/internal/incident"
	"example.com/irs/rules"
)

// wouldDropUnagreed reports whether applying a recorded incident's unfinished edits would drop something that the person has not agreed to lose.
func (c *Change) wouldDropUnagreed(edits []incident.Edit) bool {
	if !c.Access.Edit || c.Status < rules.Recorded || len(c.EditState.Pending) == 0 {
		return false
	}
	given := c.Given.Clone()
	return slices.ContainsFunc(incident.Losses(given, c.Stored.Evaluate(given, true, c.Context)), func(loss incident.Loss) bool {
		return !slices.Contains(edits, incident.Edit{Action: incident.AgreeToLose, Value: loss.Key})
	})
}

// recordedLosses returns the paths of a recorded incident's answers that a document has left in place, and that are no longer asked.
func (c *Change) recordedLosses(e *rules.Evaluation) (paths []string) {
	if c.Stored.Status < rules.Recorded || len(e.SetAside) == 0 {
		return nil
	}
	for _, loss := range incident.Losses(c.Given, e) {
		if c.Stored.Effective.At(loss.Path).Value == "" {
			continue // it was already out of the record, or has only now been sent
		}
		path := loss.Path.String()
		if loss.Group != nil {
			path = loss.Group.Name
		}
		if !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// noticeOfLosses tells a sender what a page would have asked a person to agree to.
func (c *Change) noticeOfLosses() []rules.Finding {
	if len(c.lost) == 0 {
		return nil
	}
	return c.shown([]rules.Finding{{Severity: rules.Information, Rule: "answers-lost", Path: c.lost[0],
		Message: "This change took answers out of the record, because their questions are no longer asked: " + strings.Join(c.lost, ", ")}})
}
