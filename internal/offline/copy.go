package offline

import (
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
)

// How many hours a device keeps its copies after it last reached the server. With 0, a service has no offline use.
const (
	UsualHours = 24
	MostHours  = 168
)

// MostCopies bounds each list that is copied: the station's current incidents, and the person's own.
const MostCopies = 200

// Copy is an incident as a device keeps it.
type Copy struct {
	ID       int64  `json:"id"`
	Version  int    `json:"version"`
	Number   string `json:"number"`
	Status   string `json:"status"`
	Draft    bool   `json:"draft"`
	Headline string `json:"headline"`
	// Document is the given answers.
	Document q.Document `json:"document"`
}

// CopyOf copies a view, which must be without names.
func CopyOf(inc *incident.View) Copy {
	return Copy{
		ID: inc.ID, Version: inc.Version, Number: inc.Number, Status: inc.Status.Label(), Draft: inc.Status.IsDraft(),
		Headline: (&form.Incident{Given: inc.Given, Evaluation: inc.Evaluation}).Headline(), Document: q.Document{Record: inc.Given},
	}
}

// Holding is what a device has already.
type Holding struct {
	// Versions is that of each copy, by its id.
	Versions map[int64]int
	// InUse is the ids of those that it needs whether or not they are the station's: one that is open, or has unsent work.
	InUse []int64
}

// Copies is what a device should hold.
type Copies struct {
	Hours int `json:"hours"`
	// IDs lists them all, and Changed has those that it lacks.
	IDs     []int64 `json:"ids"`
	Changed []Copy  `json:"changed"`
}
