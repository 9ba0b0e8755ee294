package incident

import (
	"example.com/irs/internal/evidence"
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
)

// AttachmentViewed is logged beside the viewings of names, since a file can show who somebody is.
const AttachmentViewed NameAction = "viewed attachment"

// AttachmentAccess is what an actor may do with an incident's attachments. Only the attending service's people may do anything.
type AttachmentAccess struct {
	// List is all that an administrator has of them, in order to remove one. View gives their names and content too.
	List, View, Add bool

	removeAny bool
	actor     string
}

// AccessToAttachments returns what an actor may do with an incident's attachments.
func AccessToAttachments(actor identity.Actor, inc *Summary) AttachmentAccess {
	if !ActsFor(actor, inc.Service) {
		return AttachmentAccess{}
	}
	a := AttachmentAccess{View: actor.Unrestricted || actor.Role == rules.Officer || actor.Role == rules.QA, actor: actor.Name}
	a.removeAny = actor.Role == rules.QA || MayErase(actor, inc)
	// A report often comes after the incident has been published.
	a.List, a.Add = a.View || a.removeAny, a.View && inc.Status != rules.Cancelled
	return a
}

// MayRemove reports whether the actor may remove a file: an officer only one that they added.
func (a AttachmentAccess) MayRemove(f evidence.File) bool {
	return a.removeAny || a.View && f.AddedBy == a.actor
}
