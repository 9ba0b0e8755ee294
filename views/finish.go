package views

import (
	"context"
	"slices"
	"strconv"

	"example.com/irs/internal/form"
)

func partState(part form.Part) (Tone, string) {
	switch {
	case part.Faults > 0:
		return Red, strconv.Itoa(part.Faults) + " to check"
	case part.Left > 0:
		return Amber, strconv.Itoa(part.Left) + " to answer"
	}
	return Green, "Complete"
}

// hasNews reports whether a part has a query, or a question that the answers just sent have led to.
func hasNews(ctx context.Context, frame IncidentFrame, part form.Part) bool {
	return slices.ContainsFunc(part.Blocks.Fields(), func(f form.Field) bool {
		_, pinned := queriesAt(ctx, f.Place)
		return len(pinned) > 0 || slices.ContainsFunc(frame.Unseen, func(unseen form.Field) bool { return unseen.ID == f.ID })
	})
}
