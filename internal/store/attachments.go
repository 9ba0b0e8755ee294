package store

import (
	"context"
	"errors"
	"io"

	"github.com/lib/pq"

	"example.com/irs/internal/evidence"
	"example.com/irs/internal/incident"
)

const attachmentChunkSize = 256 << 10

// Attachments returns the files of some incidents, oldest first.
func (s *Store) Attachments(ctx context.Context, incidents ...*incident.Summary) (files []evidence.File, err error) {
	services, ids := make([]string, len(incidents)), make([]int64, len(incidents))
	for i, inc := range incidents {
		services[i], ids[i] = inc.Service, inc.ID
	}
	err = s.list(ctx, &files, `select incident_id, id, name, media_type, size, digest, added_at, added_by
		from attachments join unnest($1::text[], $2::bigint[]) as given (service, incident_id) using (service, incident_id)
		order by incident_id, id`, pq.Array(services), pq.Array(ids))
	return files, err
}

// NextAttachmentID returns the id for an incident's next file, and makes others who ask wait until this transaction ends.
// It leaves the incident itself free to be saved.
func (s *Store) NextAttachmentID(ctx context.Context, inc *incident.Summary) (id int64, err error) {
	if _, err := s.exec(ctx, `select pg_advisory_xact_lock(hashtext('attachments'), hashint8($1))`, inc.ID); err != nil {
		return 0, err
	}
	err = s.get(ctx, &id, `select 1 + coalesce(max(attachment_id), 0) from attachment_history where service = $1 and incident_id = $2`, inc.Service, inc.ID)
	return id, err
}

// AddAttachment stores a file, inside a transaction.
func (s *Store) AddAttachment(ctx context.Context, inc *incident.Summary, f evidence.File, content io.Reader) error {
	if err := s.execOne(ctx, `insert into attachments (service, incident_id, id, name, media_type, size, digest, added_at, added_by)
		values ($1, $2, $3, $4, $5, $6, $7, $8, $9)`, inc.Service, inc.ID, f.ID, f.Name, f.Kind, f.Size, f.Digest, f.AddedAt, f.AddedBy); err != nil {
		return err
	}
	buffer := make([]byte, attachmentChunkSize)
	for chunk, left := 0, f.Size; left > 0; chunk, left = chunk+1, left-attachmentChunkSize {
		piece := buffer[:min(left, attachmentChunkSize)]
		if _, err := io.ReadFull(content, piece); err != nil {
			return err
		}
		if err := s.execOne(ctx, `insert into attachment_chunks (service, incident_id, attachment_id, chunk, content) values ($1, $2, $3, $4, $5)`,
			inc.Service, inc.ID, f.ID, chunk, piece); err != nil {
			return err
		}
	}
	return nil
}

// CopyAttachment writes a file's content. It holds no connection while it waits for a slow reader.
func (s *Store) CopyAttachment(ctx context.Context, w io.Writer, inc *incident.Summary, f evidence.File) error {
	for chunk, left := 0, f.Size; left > 0; chunk++ {
		var piece []byte
		if err := s.get(ctx, &piece, `select content from attachment_chunks where service = $1 and incident_id = $2 and attachment_id = $3 and chunk = $4`,
			inc.Service, inc.ID, f.ID, chunk); err != nil {
			return err
		}
		if left -= int64(len(piece)); left < 0 {
			return errors.New("an attachment is longer than its size says")
		}
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// RenameAttachment replaces a file's name.
func (s *Store) RenameAttachment(ctx context.Context, inc *incident.Summary, id int64, name string) error {
	return s.execOne(ctx, `update attachments set name = $4 where service = $1 and incident_id = $2 and id = $3`, inc.Service, inc.ID, id, name)
}

// RemoveAttachment removes a file and its content.
func (s *Store) RemoveAttachment(ctx context.Context, inc *incident.Summary, id int64) error {
	return s.execOne(ctx, `delete from attachments where service = $1 and incident_id = $2 and id = $3`, inc.Service, inc.ID, id)
}

// AppendAttachmentHistory notes what was done with a file, at the incident's present version.
func (s *Store) AppendAttachmentHistory(ctx context.Context, inc *incident.Summary, id int64, stamp incident.Stamp, note string) error {
	return s.execOne(ctx, `insert into attachment_history (service, incident_id, attachment_id, version, status, at, actor, role, channel, note)
		values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`, inc.Service, inc.ID, id, inc.Version, int(inc.Status), stamp.At, stamp.Actor, stamp.Role, stamp.Channel, note)
}

// AttachmentHistory returns what has been done with an incident's files, oldest first.
func (s *Store) AttachmentHistory(ctx context.Context, inc *incident.Summary) (entries []incident.HistoryEntry, err error) {
	err = s.list(ctx, &entries, `select service, incident_id, version, at, actor, role, channel, status as from_status, status as to_status, note
		from attachment_history where service = $1 and incident_id = $2 order by id`, inc.Service, inc.ID)
	return entries, err
}

// LogAttachmentView adds the viewing of a file to the log of names.
func (s *Store) LogAttachmentView(ctx context.Context, inc *incident.Summary, id int64, stamp incident.Stamp) error {
	return s.execOne(ctx, `insert into name_access (service, incident_id, at, actor, role, channel, action, attachment_id) values ($1, $2, $3, $4, $5, $6, $7, $8)`,
		inc.Service, inc.ID, stamp.At, stamp.Actor, stamp.Role, stamp.Channel, incident.AttachmentViewed, id)
}
