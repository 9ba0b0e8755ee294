package incidents

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"io"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/evidence"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
)

var (
	errNotTheirAttachments = fault.New(fault.Forbidden, "Only the officers and the QA team of the service that attended can see or add attachments.")
	errAttachToCancelled   = fault.New(fault.Conflict, "Nothing can be attached to an incident that is cancelled.")
	errNoAttachment        = fault.New(fault.NotFound, "This incident has no such attachment. It may have been removed.")
)

// Attachments lists an incident's files, oldest first. Their names are left out for someone who may not open them.
func (r *Register) Attachments(ctx context.Context, actor identity.Actor, inc *incident.Summary) ([]evidence.File, error) {
	access := incident.AccessToAttachments(actor, inc)
	if !access.List {
		return nil, errNotTheirAttachments
	}
	files, err := r.db.Attachments(ctx, inc)
	for i := 0; i < len(files) && !access.View; i++ {
		files[i].Name = ""
	}
	return files, err
}

// Attach cleans a file and stores it. If the incident already has the same content, it returns that file and false.
// A fault in the file is Invalid, with a message that follows a colon.
func (r *Register) Attach(ctx context.Context, actor identity.Actor, inc *incident.Summary, name string, content *io.SectionReader) (f evidence.File, added bool, err error) {
	if err := mustAttach(actor, inc); err != nil {
		return f, false, err
	}
	cleaned, err := evidence.Clean(content)
	if err != nil {
		return f, false, err
	}
	digest := sha256.New()
	if _, err := io.Copy(digest, cleaned.Open()); err != nil {
		return f, false, err
	}
	f = evidence.File{
		IncidentID: inc.ID, Name: evidence.NameFor(name, cleaned.Kind), Kind: cleaned.Kind, Size: cleaned.Size(), Digest: digest.Sum(nil),
		AddedAt: r.now(), AddedBy: actor.Name,
	}
	ctx = store.Patiently(ctx)
	err = r.db.Transact(ctx, func(tx *store.Store) error {
		if f.ID, err = tx.NextAttachmentID(ctx, inc); err != nil {
			return err
		}
		held, err := tx.Attachments(ctx, inc)
		switch same := slices.IndexFunc(held, func(other evidence.File) bool { return bytes.Equal(other.Digest, f.Digest) }); {
		case err != nil:
			return err
		case same >= 0:
			f = held[same]
			return nil
		case len(held) >= evidence.MostPerIncident:
			return fault.New(fault.Invalid, "the incident has %d attachments, which is the most. Remove one first", evidence.MostPerIncident)
		}
		if err := tx.AddAttachment(ctx, inc, f, cleaned.Open()); err != nil {
			return err
		}
		// The incident is locked only now, so that a large file holds up nobody's answers.
		stored, err := lockSame(ctx, tx, actor, inc)
		if err != nil {
			return err
		}
		if err := mustAttach(actor, &stored.Summary); err != nil {
			return err
		}
		added = true
		return tx.AppendAttachmentHistory(ctx, &stored.Summary, f.ID, r.stamp(actor), f.Title()+" was attached.")
	})
	return f, added && err == nil, err
}

func mustAttach(actor identity.Actor, inc *incident.Summary) error {
	switch access := incident.AccessToAttachments(actor, inc); {
	case !access.View:
		return errNotTheirAttachments
	case !access.Add:
		return errAttachToCancelled
	}
	return nil
}

// lockSame is lock for an incident that has been read, and whose number may since have gone to another.
func lockSame(ctx context.Context, tx *store.Store, actor identity.Actor, inc *incident.Summary) (*incident.Stored, error) {
	stored, err := lock(ctx, tx, actor, inc.Key)
	if fault.Is(err, fault.NotFound) || err == nil && stored.ID != inc.ID {
		return nil, fault.New(fault.Conflict, "Somebody has just changed this incident's number. Find it again, and try once more.")
	}
	return stored, err
}

// ViewAttachment logs a viewing of a file, and then writes its content to where the caller says.
func (r *Register) ViewAttachment(ctx context.Context, actor identity.Actor, key incident.Key, id int64, to func(evidence.File) io.Writer) error {
	stored, err := r.db.Incident(ctx, incident.VisibleTo(actor), key)
	if err != nil {
		return err
	}
	if !incident.AccessToAttachments(actor, &stored.Summary).View {
		return errNotTheirAttachments
	}
	f, err := r.attachment(ctx, &stored.Summary, id)
	if err != nil {
		return err
	}
	if err := r.db.LogAttachmentView(ctx, &stored.Summary, id, r.stamp(actor)); err != nil {
		return err
	}
	return r.db.CopyAttachment(ctx, to(f), &stored.Summary, f)
}

// RemoveAttachment removes a file for good. Doing it again changes nothing.
func (r *Register) RemoveAttachment(ctx context.Context, actor identity.Actor, key incident.Key, id int64) error {
	return r.whileLocked(ctx, actor, key, func(locked *Register, stored *incident.Stored) error {
		access := incident.AccessToAttachments(actor, &stored.Summary)
		if !access.List {
			return errNotTheirAttachments
		}
		f, err := locked.attachment(ctx, &stored.Summary, id)
		switch {
		case fault.Is(err, fault.NotFound):
			return nil
		case err != nil:
			return err
		case !access.MayRemove(f):
			return fault.New(fault.Forbidden, "An officer can remove only what they attached. Ask your QA team.")
		}
		if err := locked.db.RemoveAttachment(ctx, &stored.Summary, id); err != nil {
			return err
		}
		return locked.db.AppendAttachmentHistory(ctx, &stored.Summary, id, r.stamp(actor), f.Title()+" was removed.")
	})
}

func (r *Register) attachment(ctx context.Context, inc *incident.Summary, id int64) (evidence.File, error) {
	files, err := r.db.Attachments(ctx, inc)
	if at := slices.IndexFunc(files, func(f evidence.File) bool { return f.ID == id }); at >= 0 {
		return files[at], nil
	}
	return evidence.File{}, cmp.Or(err, errNoAttachment)
}

// HistoryWithAttachments is History with, for the service that attended, each adding and removing of a file after the version that it followed.
func (r *Register) HistoryWithAttachments(ctx context.Context, actor identity.Actor, inc *incident.Summary, names incident.Names) ([]incident.HistoryEntry, error) {
	entries, err := r.History(ctx, actor, inc.Key, names)
	if err != nil || !incident.ActsFor(actor, inc.Service) {
		return entries, err
	}
	more, err := r.db.AttachmentHistory(ctx, inc)
	entries = append(entries, more...)
	slices.SortStableFunc(entries, func(a, b incident.HistoryEntry) int { return cmp.Compare(a.Version, b.Version) })
	return entries, err
}

// strikeAttachmentNames takes an erased name out of the files' names.
func strikeAttachmentNames(ctx context.Context, tx *store.Store, e *change.Eraser, inc *incident.Summary) error {
	files, err := tx.Attachments(ctx, inc)
	for _, f := range files {
		if e.StrikeFileName(&f.Name) {
			err = cmp.Or(err, tx.RenameAttachment(ctx, inc, f.ID, evidence.NameFor(f.Name, f.Kind)))
		}
	}
	return err
}
