package questions

// ExtraAnonymised names the extra that marks an anonymised incident, and holds the day on which that was done.
// Such a record may list in not_supplied what retention removes, and may give a postcode's district alone.
const ExtraAnonymised = "Retention/Anonymised"

// The random ids that stand for an anonymised incident's written address and, if it had one, its UPRN.
const (
	extraAddressID = ExtraAnonymised + "/Address"
	extraUPRNID    = ExtraAnonymised + "/UPRN"
)

// IsRemovedByRetention reports whether anonymising takes the answer away. Any text goes unless it is listed here, so a new question is safe.
func (q *Question) IsRemovedByRetention() bool {
	switch q.Number {
	case "1.1", "1.4", "1.7", "4.2b", "4.2f", "4.2g", "5.19", "5.20", "5.21", "6.3", "6.3.rcc", "6.13b", "6.13f", "6.13g", "callsign":
		return false
	}
	return q.Kind == KindText || q.PersonalName
}

// premisesID returns one of the random ids, until somebody gives the incident an address again.
func (s Scope) premisesID(name string) string {
	if len(s.Effective.Extra) == 0 || s.value(IncidentAddress.Street) != "" || s.value(IncidentAddress.Building) != "" {
		return ""
	}
	return s.Effective.Extra.Get(name)
}

// MayOmit reports whether the record may list an answer in not_supplied.
func (r *Record) MayOmit(q *Question) bool {
	isTown := q.Number == "4.2f" || q.Number == "6.13f" // which is needed once the locality has gone
	return q.Omissible || (isTown || q.IsRemovedByRetention()) && r.Extra.Get(ExtraAnonymised) != ""
}
