package demo

import (
	"context"
	"math/rand/v2"
	"time"

	"example.com/irs/internal/additions"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/questionsets"
	"example.com/irs/internal/store"
	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// addQuestions switches on the starter file for the demonstration's own service, adds a search word, and returns its set.
func addQuestions(ctx context.Context, db *store.Store, now time.Time) (*q.Set, error) {
	admin := identity.Actor{Name: Admin.Name, Role: Admin.Role, Service: Admin.Service}
	if _, _, err := questionsets.New(db, func() time.Time { return now }).Load(ctx, admin, admin.Service, additions.Starter, 0); err != nil {
		return nil, err
	}
	// A Yorkshire word for a cowshed.
	if err := db.AddOwnWord(ctx, admin.Service, typeahead.OwnWord{Question: q.PropertyType.Number, Code: "316", Words: "mistal"}); err != nil {
		return nil, err
	}
	return db.QuestionSet(ctx, admin.Service)
}

// answerOwnQuestions invents answers to the service's own questions, so that there is something to count.
func (s *stage) answerOwnQuestions(r *q.Record, random *rand.Rand) {
	if r.Value(q.Service) != Admin.Service {
		return
	}
	r.Use(s.questions)
	for answered := true; answered; {
		answered = false
		for _, p := range rules.Evaluate(r, rules.Context{}).Asked {
			if p.Question.IsAdded() && r.At(p).Value == "" {
				options := p.Question.Options()
				code := options[random.IntN(len(options))].Code
				if usual, isRare := usualAnswers[p.Question.Number]; isRare && random.IntN(5) > 0 {
					code = usual
				}
				r.Set(p, code, q.Prepopulated)
				answered = true
			}
		}
	}
}

var usualAnswers = map[string]string{"local.battery": q.No, "local.hoarding": "none", "local.vehicle_power": "fuel"}
