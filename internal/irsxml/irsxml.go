// Package irsxml turns the official IRS XML into records, and records into XML that the official
// schemas accept. It may import hierarchies, questions, rules, internal/xmltree and, for the form of
// a National Statistics number alone, internal/store.
package irsxml

import (
	"time"

	"example.com/irs/questions"
)

// SchemaVersion is the only version of the official schemas.
const SchemaVersion = "v1-0"

// Incident is a document with what the XML says about its storage. Only Document is needed to write one.
type Incident struct {
	// Document holds the given answers. What was wrong with the XML as it was read is in its Faults.
	Document *questions.Document
	// Line is where the incident starts in the file that it was read from.
	Line int

	ID                   int64 // IncidentId; 0 if there is none
	Created, Updated     time.Time
	CreatedBy, UpdatedBy string
}

// IncompleteError says that an incident lacks something without which the schemas cannot hold it.
type IncompleteError struct{ Lacks string }

func (e *IncompleteError) Error() string {
	return "the official XML cannot hold this incident until it has " + e.Lacks
}
