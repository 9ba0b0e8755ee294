package counting

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
)

// Saved returns the questions that a person can open: their own and their service's, then those that come with the product.
func (c *Counter) Saved(ctx context.Context, actor identity.Actor) ([]explore.Saved, error) {
	saved, err := c.db.SavedQuestions(ctx, actor.UserID, actor.Service)
	if err != nil {
		return nil, err
	}
	pinned, err := c.db.PinnedQuestions(ctx, actor.UserID)
	if err != nil {
		return nil, err
	}
	watches, err := c.Watches(ctx, actor)
	saved = append(saved, explore.Shipped()...)
	for i := range saved {
		saved[i].Pinned = slices.Contains(pinned, saved[i].Key)
		saved[i].Watched = slices.ContainsFunc(watches, func(w explore.Watch) bool { return w.Key == saved[i].Key })
	}
	return saved, err
}

// Saving is how a question is to be kept.
type Saving struct {
	Name string
	// Replace agrees to lose another question that the person has under the name.
	Shared, Pinned, Watched, Replace bool
}

// Save keeps a question under a name.
func (c *Counter) Save(ctx context.Context, actor identity.Actor, question explore.Question, how Saving) error {
	saved := explore.Saved{
		Name: strings.Join(strings.Fields(q.CleanText(how.Name)), " "), Query: question.Values().Encode(),
		OwnerID: actor.UserID, Service: actor.Service, Shared: how.Shared,
	}
	all, err := c.Saved(ctx, actor)
	if err != nil {
		return err
	}
	own := slices.DeleteFunc(slices.Clone(all), func(s explore.Saved) bool { return s.OwnerID != actor.UserID })
	switch namesake := slices.IndexFunc(own, func(s explore.Saved) bool { return strings.EqualFold(s.Name, saved.Name) }); {
	case saved.Name == "":
		return fault.InField("name", "Enter a name for the question")
	case utf8.RuneCountInString(saved.Name) > explore.LongestName:
		return fault.InField("name", "Shorten the name to %d characters or fewer", explore.LongestName)
	case namesake < 0 && len(own) >= explore.MostSaved:
		return fault.InField("name", "You have %d saved questions, which is the most. Remove one first", explore.MostSaved)
	case namesake >= 0 && own[namesake].Query != saved.Query && !how.Replace:
		return fault.InField("replace", "You already have another question called “%s”. Choose a new name, or tick the box to replace it", own[namesake].Name)
	case how.Pinned && (namesake < 0 || !own[namesake].Pinned) && !hasRoomToPin(all):
		return fault.InField("pin", "Your home page has %d questions, which is the most. Unpin one, or save without pinning", explore.MostPinned)
	}
	return c.db.Transact(store.Patiently(ctx), func(tx *store.Store) error { return New(tx, c.now).keep(ctx, actor, saved, how) })
}

func (c *Counter) keep(ctx context.Context, actor identity.Actor, saved explore.Saved, how Saving) (err error) {
	if saved.Key, err = c.db.SaveQuestion(ctx, saved, c.now()); err != nil {
		return err
	}
	if err := c.followReplacement(ctx, saved); err != nil {
		return err
	}
	if how.Watched {
		if _, err = c.Watch(ctx, actor, saved.Key); fault.Is(err, fault.Conflict) {
			return fault.InField("watch", "%s", strings.TrimSuffix(fault.From(err).Message, "."))
		}
	}
	if err != nil || !how.Pinned {
		return err
	}
	return c.db.PinQuestion(ctx, actor.UserID, saved.Key, true)
}

func hasRoomToPin(all []explore.Saved) bool {
	return len(slices.DeleteFunc(slices.Clone(all), func(s explore.Saved) bool { return !s.Pinned })) < explore.MostPinned
}

func savedWithKey(all []explore.Saved, key string) (explore.Saved, error) {
	if i := slices.IndexFunc(all, func(s explore.Saved) bool { return s.Key == key }); i >= 0 {
		return all[i], nil
	}
	return explore.Saved{}, fault.New(fault.NotFound, "There is no such saved question. It may have been removed.")
}

// Pin puts a saved question on a person's home page, or takes it off.
func (c *Counter) Pin(ctx context.Context, actor identity.Actor, key string, pinned bool) (explore.Saved, error) {
	all, err := c.Saved(ctx, actor)
	if err != nil {
		return explore.Saved{}, err
	}
	saved, err := savedWithKey(all, key)
	switch {
	case err != nil:
		return saved, err
	case pinned && !saved.Pinned && !hasRoomToPin(all):
		return saved, fault.New(fault.Conflict, "Your home page has %d questions, which is the most. Unpin one first.", explore.MostPinned)
	}
	return saved, c.db.PinQuestion(ctx, actor.UserID, key, pinned)
}

// RemoveSaved removes a saved question, and returns what it was.
func (c *Counter) RemoveSaved(ctx context.Context, actor identity.Actor, key string) (explore.Saved, error) {
	all, err := c.Saved(ctx, actor)
	if err != nil {
		return explore.Saved{}, err
	}
	saved, err := savedWithKey(all, key)
	switch {
	case err != nil:
		return saved, err
	case !saved.MayBeRemovedBy(actor):
		return saved, fault.New(fault.Forbidden, "Only whoever saved a question, or QA, can remove it.")
	}
	if err := c.StopWatching(ctx, actor, key); err != nil { // colleagues' watches go on
		return saved, err
	}
	return saved, c.db.RemoveSavedQuestion(ctx, key)
}
