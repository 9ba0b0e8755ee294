package incidents

import (
	"example.com/irs/internal/accounts"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Visibility returns which incidents an actor may see. Lists, reports and downloads all use it.
func Visibility(actor accounts.Actor) store.Visibility {
	switch {
	case actor.Unrestricted:
		return store.Visibility{All: true}
	case actor.Role == rules.National:
		return store.Visibility{Published: true}
	}
	return store.Visibility{Service: actor.Service}
}

// MaySeeNames reports whether an actor may see casualties' names in the incidents in its view.
// Administrators and control rooms have no need of them.
func MaySeeNames(actor accounts.Actor) bool {
	return actor.Role == rules.Officer || actor.Role == rules.QA || actor.Role == rules.National || actor.Role == rules.MIS
}

// MayCreate reports whether an actor may record a new incident for a service.
func MayCreate(actor accounts.Actor, service string) bool {
	return actsFor(actor, service) && rules.MayEdit(rules.FirstCall, actor.Role)
}

// MayImport reports whether an actor may import files. An import can publish, so an officer may not.
func MayImport(actor accounts.Actor) bool {
	return actor.Unrestricted || actor.Service != "" && (actor.Role == rules.QA || actor.Role == rules.Admin || actor.Role == rules.MIS)
}

func actsFor(actor accounts.Actor, service string) bool {
	return actor.Unrestricted || actor.Service != "" && actor.Service == service
}

// Access is what an actor may do with an incident that is in its view.
type Access struct {
	// Own is true for the service that attended, and false for the territory's service and national users.
	Own bool
	// Edit allows every change but to 1.2 and 9.23.
	Edit  bool
	Names bool
	Moves []rules.Move

	role             rules.Role // in the workflow; empty if it may make no move
	territoryNumber  bool
	deathCertificate bool
}

// AccessTo returns what an actor may do with an incident.
func AccessTo(actor accounts.Actor, inc *store.IncidentSummary) Access {
	a := rights(actor, actor.Role, inc)
	a.Moves = rules.Moves(inc.Status, a.role)
	return a
}

// rights is AccessTo without the list of moves, for an actor acting in a role.
func rights(actor accounts.Actor, role rules.Role, inc *store.IncidentSummary) Access {
	a := Access{Own: actsFor(actor, inc.Service), Names: MaySeeNames(actor)}
	open := inc.Status != rules.Cancelled && inc.Status != rules.ClosedByNational
	switch {
	case role == rules.National:
		a.role, a.deathCertificate = role, open
	case a.Own:
		a.role, a.Edit = role, rules.MayEdit(inc.Status, role)
		a.deathCertificate = a.Edit && actor.Unrestricted
	default:
		a.territoryNumber = open && rules.MayEdit(rules.FirstCall, role)
	}
	return a
}

// MaySet reports whether the actor may change the answer to a question.
func (a Access) MaySet(question *q.Question) bool {
	switch question {
	case q.Service:
		return false
	case q.DeathCertificate:
		return a.deathCertificate
	case q.TerritoryIncidentNumber:
		return a.Edit || a.territoryNumber
	}
	return a.Edit
}
