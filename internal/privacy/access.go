package privacy

import (
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
)

// Download is a file that somebody was given, or a search that they made for a person.
type Download struct {
	incident.Stamp
	// Service is whose data it was. OfEveryone says that it could hold any service's incidents.
	Service    string
	OfEveryone bool
	// What never holds anything that was searched for.
	What string
	// Incidents is how many it held, if that is known yet.
	Incidents *int
}

// DownloadBy returns a download of the actor's own service's data.
func DownloadBy(actor identity.Actor, at time.Time, what string) Download {
	return Download{Stamp: incident.Stamp{At: at, Actor: actor.Name, Role: actor.Role, Channel: string(actor.Channel)}, Service: actor.Service, What: what}
}

// IncidentsDownloadBy returns a download of the incidents in the actor's view, of one service or with "" of all.
func IncidentsDownloadBy(actor identity.Actor, at time.Time, service, what string) Download {
	d := DownloadBy(actor, at, what)
	if d.Service == "" {
		d.Service, d.OfEveryone = service, service == ""
	}
	return d
}

// The kinds of access.
const (
	OfNames     = "names"
	OfDownloads = "downloads"
)

// AccessFilter narrows the log.
type AccessFilter struct {
	// Service is empty for what belongs to no one service.
	Service string
	// Kind is OfNames, OfDownloads, or empty for both.
	Kind, Actor, Number string
	From, Until         time.Time
}

// Access is a line of the log. What one person did with names in one minute is one line.
type Access struct {
	incident.Stamp
	// What is a download's description, or else empty and there is an Action.
	What      string              `db:"what"`
	Action    incident.NameAction `db:"action"`
	Incidents *int                `db:"incidents"`
	// Numbers has the first few of the incidents, a line for each.
	Numbers string `db:"numbers"`
}

// Words says what was done.
func (a Access) Words() string {
	switch a.Action {
	case "":
		return a.What
	case incident.NamesViewed:
		return "Saw names"
	case incident.NamesDownloaded:
		return "Downloaded names"
	case incident.NameErased:
		return "Erased a name"
	}
	return "Opened an attachment"
}
