package typeahead

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/questions"
)

// mostOthers is how many headings' "Other" are offered when nothing matches.
const mostOthers = 5

// withNearestOther puts third the "Other" that is nearest to the best match. With no match it returns
// those nearest to the likeliest option. A list that takes any code, such as the stations, has no "Other".
func withNearestOther(q *questions.Question, offered, found []questions.Option, likely []Suggestion) []questions.Option {
	if !IsClosedList(q) {
		return found
	}
	if len(found) == 0 {
		heading := ""
		if len(likely) > 0 {
			heading = likely[0].Heading
		}
		if others := othersNear(heading, offered); len(others) > 0 {
			return others[:min(len(others), mostOthers)]
		}
		return offered
	}
	others := othersNear(found[0].Heading, offered)
	if len(others) == 0 {
		return found
	}
	const third = 2
	isIt := func(o questions.Option) bool { return o.Code == others[0].Code }
	if slices.ContainsFunc(found[:min(len(found), third)], isIt) {
		return found
	}
	found = slices.DeleteFunc(found, isIt)
	return slices.Insert(found, min(len(found), third), others[0])
}

// IsClosedList reports whether the answer is one of a list, and can be nothing else.
func IsClosedList(q *questions.Question) bool {
	return q.Kind == questions.KindChoice || q.Kind == questions.KindHierarchy
}

// othersNear returns an "Other" for each branch that leaves the heading's trail, the nearest first.
// In a list that has none, "Not known" serves.
func othersNear(heading string, offered []questions.Option) (others []questions.Option) {
	type candidate struct {
		option               questions.Option
		shared, depth, vague int
		branch               string
	}
	near := trailOf(heading)
	var candidates []candidate
	for _, o := range offered {
		if !o.Other && !strings.HasPrefix(o.Label, "Other") {
			continue
		}
		trail := trailOf(o.Heading)
		c := candidate{option: o, depth: len(trail)}
		for c.shared < min(len(trail), len(near)) && trail[c.shared] == near[c.shared] {
			c.shared++
		}
		if c.branch = strings.Join(trail[:min(len(trail), c.shared+1)], " > "); o.Other {
			c.vague = 1
		}
		candidates = append(candidates, c)
	}
	if len(candidates) == 0 {
		return slices.DeleteFunc(slices.Clone(offered), func(o questions.Option) bool { return !o.NotKnown })
	}
	// Of two under one heading, the later is the more general.
	slices.Reverse(candidates)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(b.shared-a.shared, a.depth-b.depth, b.vague-a.vague) })
	seen := map[string]bool{}
	for _, c := range candidates {
		if !seen[c.branch] {
			seen[c.branch], others = true, append(others, c.option)
		}
	}
	return others
}

func trailOf(heading string) []string {
	if heading == "" {
		return nil
	}
	return strings.Split(heading, " > ")
}
