package incidents

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/irs/internal/change"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// importing is the change that one document of an import makes.
type importing struct {
	*change.Change
	ImportOptions
	doc     Incoming
	history func() []incident.HistoryEntry
	remarks []rules.Finding
	// asHistory is true if this document is loaded as a historical incident.
	asHistory bool
}

// one decides what becomes of a document, given its incident as it stands.
func (x *importer) one(stored *incident.Stored, doc Incoming) verdict {
	if stored.Undone {
		stored = neverRecorded(stored, doc)
	}
	im := &importing{
		Change: x.register.newChange(x.actor, rules.MIS, x.lookups, stored), ImportOptions: x.ImportOptions, doc: doc,
		history: sync.OnceValue(func() []incident.HistoryEntry { return x.history(stored) }),
	}
	v, err := im.run()
	if err != nil {
		blocking := slices.DeleteFunc(FindingsOf(err), func(f rules.Finding) bool { return f.Severity == rules.Information })
		slices.SortStableFunc(blocking, func(a, b rules.Finding) int { return cmp.Compare(a.Severity, b.Severity) }) // errors first
		blocking = atMost(blocking)
		if FindingsOf(err) != nil {
			err = change.Refuse(fault.From(err).Message, blocking...)
		}
		return verdict{Imported: Imported{Outcome: Rejected, Err: err, Findings: blocking}}
	}
	result := im.conclude(v)
	if v == nil {
		_, im.Notices = incident.OfferOf(im.NationalNumber, im.Actor, &stored.Summary)
	}
	result.Remarks = atMost(slices.Concat(im.Withheld, im.remarks, im.Notices))
	return result
}

// neverRecorded returns what is left of an undone import without the standing that it had, for a document to start afresh.
func neverRecorded(undone *incident.Stored, doc Incoming) *incident.Stored {
	fresh := *undone
	fresh.Historical, fresh.RecordedAt, fresh.PublishedAt = false, nil, nil
	if doc.NationalStatisticsNumber != fresh.NationalNumber {
		fresh.NationalNumber = ""
	}
	return &fresh
}

func (im *importing) run() (*change.Version, error) {
	if im.Stored.Service == "" {
		return nil, change.RefuseAt(q.Service.Number, "identity", "Say which service attended (1.2)")
	}
	if !incident.ActsFor(im.Actor, im.Stored.Service) {
		named := func(code string) string {
			return strings.TrimSpace(fmt.Sprintf("%s (%.10s)", im.Context.ServiceName(code), code))
		}
		return nil, fault.New(fault.Forbidden, "You can import only incidents that your own service (%s) attended. This one is for %s, not %s.",
			im.Actor.Service, named(im.Stored.Service), named(im.Actor.Service))
	}
	im.prepare()
	if err := im.admitHistory(); err != nil {
		return nil, err
	}
	// What an undone import left behind is replaced, not added to.
	w := change.Message{Document: im.doc.Document, Partial: !im.isRevival(), AsHistory: im.asHistory, CorrectsCall: im.correctsCall}
	w.IsOfficialXML = im.doc.IsOfficialXML
	if err := im.Receive(w, rules.Closed); err != nil {
		return nil, err
	}
	im.chooseStatus()
	im.EditState.Undone = false
	if !im.IsNew() && !im.isRevival() {
		im.compareWithSent()
		if im.Status == im.Stored.Status && change.Diff(im.Was, im.Given).IsEmpty() {
			return nil, nil // as most are when a file is imported again, and without running the rules
		}
	}
	if im.asHistory {
		return im.settleHistory()
	}
	return im.Settle()
}

// isRevival reports whether the incident is only what is left of an import that was undone.
func (im *importing) isRevival() bool { return im.Stored.Undone }

// prepare reads into the document what an import takes it to mean. The caller's own is only given its service's questions.
func (im *importing) prepare() {
	im.doc.Use(im.Was.QuestionSet())
	doc, record := *im.doc.Document, *im.doc.Record
	unfinished := incident.IsUnfinished(&doc)
	source := &record.Source
	im.asHistory = im.Historical && !unfinished
	source.Historical = im.asHistory || source.Historical && !unfinished
	if im.Historical && unfinished {
		im.remark(rules.Information, "status", "This status says that the incident is not finished, so it is loaded as an ordinary incident and not as history")
	}
	if im.asHistory && doc.StatedPrimaryFire != nil && record.Value(q.Category) == q.Fire {
		source.PrimaryFire = map[bool]string{true: q.Yes, false: q.No}[*doc.StatedPrimaryFire]
	}
	if !source.Historical {
		if hasTotals := *source != (q.Source{ApproximateLocation: source.ApproximateLocation, PrimaryFire: source.PrimaryFire}); hasTotals {
			im.remark(rules.Information, "totals", "Totals of casualties are kept only for history, so they are left out")
		}
		*source = q.Source{ApproximateLocation: source.ApproximateLocation}
	}
	doc.Record = &record
	if record.Value(q.IncidentNumber) != im.Stored.Number || impliesAddressable(&record) {
		doc.Record = record.Clone()
		doc.Record.Put(q.IncidentNumber.Path(), q.Answer{Value: im.Stored.Number, Origin: q.Prepopulated})
		if impliesAddressable(&record) {
			doc.Record.Set(q.Addressable.Path(), q.Yes, q.Prepopulated)
		}
	}
	im.doc.Document = &doc
}

func impliesAddressable(r *q.Record) bool {
	return r.Value(q.Addressable) == "" && slices.ContainsFunc(q.IncidentAddress.Parts(), func(part *q.Question) bool { return r.Value(part) != "" })
}

// correctsCall reports whether a time of call that is days from the stored one corrects it, and is not another incident's.
func (im *importing) correctsCall() bool {
	if im.isRevival() {
		return true
	}
	sent, stored := im.doc.Record, im.Stored
	if stored.Station == "" || sent.Value(q.Station) != stored.Station {
		return false
	}
	const timeOfDay = "15:04"
	call := q.Instants(sent.Value(q.TimeOfCall))[0]
	return (stored.AddressKey != "" && incident.WrittenAddressKey(sent) == incident.WrittenAddressKey(stored.Effective) ||
		call.In(q.London).Format(timeOfDay) == stored.CalledAt.In(q.London).Format(timeOfDay)) && im.importGave(q.TimeOfCall.Number, "")
}

// importGave reports whether an import, if anything, last set what is at a path.
func (im *importing) importGave(path, rowID string) bool {
	set := im.Was.QuestionSet()
	wanted := change.PlaceOf(set, path, rowID)
	for _, entry := range slices.Backward(im.history()) {
		if slices.ContainsFunc(entry.Changes, func(c incident.Change) bool { return c.RowID == rowID && change.PlaceOf(set, c.Path, rowID) == wanted }) {
			return isByImport(entry)
		}
	}
	return true
}

func isByImport(entry incident.HistoryEntry) bool { return entry.Channel == string(identity.Import) }

func (im *importing) chooseStatus() {
	stated := im.doc.Status
	switch opening := im.IsNew() || im.isRevival(); {
	case im.asHistory && (opening || !im.Stored.Historical) && stated == nil:
		im.Status = rules.Published
	case opening && stated == nil:
		im.Status = rules.Closed
	case stated == nil:
	case opening:
		im.Status = rules.Status(*stated)
	case im.asHistory && rules.Status(*stated) != im.Stored.Status:
		// The file is older than any move that has been made in irs.
		im.Status = rules.Status(*stated)
		if slices.ContainsFunc(im.history(), func(e incident.HistoryEntry) bool { return e.FromStatus != e.ToStatus && !isByImport(e) }) {
			im.Status = im.Stored.Status
		}
	case im.undoesAMove():
		im.Status = im.Stored.Status
	}
	if stated != nil && rules.Status(*stated) != im.Status {
		im.remark(rules.Information, "status", "The incident stays "+im.Status.Label()+", because people have worked on it in irs")
	}
}

// undoesAMove reports whether the latest move was a person's, and the status wanted would take it back, whichever way it went.
func (im *importing) undoesAMove() bool {
	if im.Status == im.Stored.Status || im.Status > im.Stored.Status && !im.Stored.Handled {
		return false // without reading the history
	}
	for _, e := range slices.Backward(im.history()) {
		if e.FromStatus != e.ToStatus {
			return !isByImport(e) && !e.Role.IsSystem() && im.Status <= max(e.FromStatus, e.ToStatus)
		}
	}
	return false
}

// conclude turns the settled change, which is nil if there is none, into a verdict.
func (im *importing) conclude(v *change.Version) verdict {
	if v == nil {
		return verdict{Imported: Imported{Outcome: Unchanged}}
	}
	if len(v.Entry.Changes) == 0 && v.Status == im.Stored.Status {
		restated := *im.Stored
		restated.Effective, restated.NotInForce = v.Effective, v.NotInForce
		if !sameAnswers(v.Effective, im.Stored.Effective) {
			return verdict{Imported: Imported{Outcome: Unchanged}} // today's defaults differ from those that were frozen
		}
		return verdict{Imported: Imported{Outcome: Unchanged}, restated: &restated}
	}
	v.Entry.ImportID, v.Entry.NationalNumberBefore = im.ID, im.Stored.NationalNumber
	result := verdict{Imported: Imported{Outcome: Created}, version: v}
	if !im.IsNew() && !im.isRevival() {
		result.Outcome, result.Change = Updated, describeChange(im.Actor, im.Stored, v)
	}
	if im.KeepPublished && im.Stored.Status >= rules.Published {
		im.remark(rules.Warning, "", "The file differs from an incident that is "+im.Stored.Status.Label()+
			". It is left as it is, because changes to published incidents were not allowed")
		return verdict{Imported: Imported{Outcome: Unchanged, Change: result.Change}}
	}
	if isTable := im.doc.HasEmptyCell != nil; isTable && im.asHistory && v.CalledAt == nil && im.doc.Record.SourceText(q.TimeOfCall.Path()) == "" {
		im.remark(rules.Warning, q.TimeOfCall.Number, "Nothing gives the time of call, so this history is missing from the reports of its year")
	}
	im.remarkOnEvaluation(v.Evaluation)
	v.Evaluation = nil // a batch of them is most of an import's memory
	return result
}

func sameAnswers(a, b *q.Record) bool {
	return slices.Equal(q.Document{Record: a}.AppendJSON(nil), q.Document{Record: b}.AppendJSON(nil))
}
