package incidents

import (
	"context"
	"strings"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
)

// Withheld stands in the history for a name that the reader has not asked for or may not see.
const Withheld = "(name withheld)"

// History returns who changed what in an incident, oldest first.
func (r *Register) History(ctx context.Context, actor accounts.Actor, key Key, names Names) ([]store.HistoryEntry, error) {
	stored, err := r.db.Incident(ctx, Visibility(actor), key)
	if err != nil {
		return nil, err
	}
	entries, err := r.db.History(ctx, &stored.IncidentSummary)
	if err != nil {
		return nil, err
	}
	showNames, shown := bool(names) && MaySeeNames(actor), false
	for _, entry := range entries {
		for i := range entry.Changes {
			if c := &entry.Changes[i]; IsNameChange(*c) {
				if shown = showNames; !shown {
					c.From, c.To = withhold(c.From), withhold(c.To)
				}
			}
		}
	}
	if shown {
		err = r.logNames(ctx, actor, store.NamesViewed, &stored.IncidentSummary)
	}
	return entries, err
}

func withhold(name string) string {
	if name == "" || name == notSupplied {
		return name
	}
	return Withheld
}

// IsNameChange reports whether a change holds part of a casualty's name.
func IsNameChange(c store.Change) bool {
	if !strings.HasPrefix(c.Path, q.Victims.Name+"[") {
		return false
	}
	if _, extra, ok := strings.Cut(c.Path, "]."+extraPrefix); ok {
		return q.Extra{Name: extra}.IsPersonalName()
	}
	p, err := q.ParsePath(c.Path)
	return err == nil && p.Question.PersonalName
}
