package store

import (
	"context"
	"time"

	"github.com/lib/pq"
)

// Upload is a set of files on the import page, and how far they have got.
type Upload struct {
	ID          int64     `db:"id"`
	UserID      int64     `db:"user_id"`
	Service     string    `db:"service"`
	CreatedAt   time.Time `db:"created_at"`
	Title       string    `db:"title"`
	MappingName string    `db:"mapping_name"`
	MappingText string    `db:"mapping_text"`
	Corrections string    `db:"corrections"` // JSON
	Stage       string    `db:"stage"`
	Run         int       `db:"run"`
	HeardAt     time.Time `db:"heard_at"`
	Failure     string    `db:"failure"`
	Percent     int       `db:"percent"`
	Read        int       `db:"read"`
	Created     int       `db:"created"`
	Updated     int       `db:"updated"`
	Unchanged   int       `db:"unchanged"`
	Rejected    int       `db:"rejected"`
	Problems    int       `db:"problems"`
}

// UploadFile is one of an upload's files.
type UploadFile struct {
	File int    `db:"file"`
	Name string `db:"name"`
	Size int64  `db:"size"`
}

const uploadColumns = `id, user_id, service, created_at, title, mapping_name, mapping_text, corrections::text as corrections,
	stage, run, heard_at, failure, percent, read, created, updated, unchanged, rejected, problems`

// AddUpload stores a new upload and returns its id.
func (s *Store) AddUpload(ctx context.Context, u Upload) (id int64, err error) {
	err = s.get(ctx, &id, `
		insert into uploads (user_id, service, created_at, heard_at, title, mapping_name, mapping_text, stage)
		values ($1, $2, $3, $3, $4, $5, $6, $7) returning id`, u.UserID, u.Service, u.CreatedAt, u.Title, u.MappingName, u.MappingText, u.Stage)
	return id, err
}

// AddUploadFile adds a file, whose chunks follow.
func (s *Store) AddUploadFile(ctx context.Context, id int64, f UploadFile) error {
	return s.execOne(ctx, `insert into upload_files (upload_id, file, name, size) values ($1, $2, $3, $4)`, id, f.File, f.Name, f.Size)
}

// AddUploadChunk adds a part of a file.
func (s *Store) AddUploadChunk(ctx context.Context, id int64, file, chunk int, content []byte) error {
	return s.execOne(ctx, `insert into upload_chunks (upload_id, file, chunk, content) values ($1, $2, $3, $4)`, id, file, chunk, content)
}

// UploadChunk returns a part of a file.
func (s *Store) UploadChunk(ctx context.Context, id int64, file, chunk int) (content []byte, err error) {
	err = s.get(ctx, &content, `select content from upload_chunks where upload_id = $1 and file = $2 and chunk = $3`, id, file, chunk)
	return content, err
}

// UploadFiles lists an upload's files in order.
func (s *Store) UploadFiles(ctx context.Context, id int64) (files []UploadFile, err error) {
	err = s.list(ctx, &files, `select file, name, size from upload_files where upload_id = $1 order by file`, id)
	return files, err
}

// Uploads lists a user's uploads for a service since a time, newest first: all of them, or the one with an id that is not 0.
func (s *Store) Uploads(ctx context.Context, user int64, service string, since time.Time, id int64) (uploads []Upload, err error) {
	err = s.list(ctx, &uploads, `select `+uploadColumns+` from uploads
		where user_id = $1 and service = $2 and heard_at >= $3 and $4::bigint in (0, id) order by id desc`, user, service, since, id)
	return uploads, err
}

// RestartUpload moves an upload to a stage as a new run, with no counts or problems. It is a NotFound
// fault if the upload has moved since it was read, so of two who try at once only one succeeds.
func (s *Store) RestartUpload(ctx context.Context, u Upload, stage string, now time.Time) error {
	return s.Transact(ctx, func(tx *Store) error {
		if err := tx.execOne(ctx, `
			update uploads set stage = $4, run = run + 1, heard_at = $5, corrections = $6::jsonb, failure = '',
				percent = 0, read = 0, created = 0, updated = 0, unchanged = 0, rejected = 0, problems = 0
			where id = $1 and run = $2 and stage = $3`, u.ID, u.Run, u.Stage, stage, now, u.Corrections); err != nil {
			return err
		}
		_, err := tx.exec(ctx, `delete from upload_problems where upload_id = $1`, u.ID)
		return err
	})
}

// SaveUploadRun records how a run stands, and adds problems (as JSON) from a position. It is a NotFound fault if a later run has begun.
func (s *Store) SaveUploadRun(ctx context.Context, u Upload, position int, problems []string) error {
	return s.Transact(ctx, func(tx *Store) error {
		if err := tx.execOne(ctx, `
			update uploads set stage = $3, heard_at = $4, failure = $5, percent = $6,
				read = $7, created = $8, updated = $9, unchanged = $10, rejected = $11, problems = $12
			where id = $1 and run = $2`,
			u.ID, u.Run, u.Stage, u.HeardAt, u.Failure, u.Percent, u.Read, u.Created, u.Updated, u.Unchanged, u.Rejected, u.Problems); err != nil || problems == nil {
			return err
		}
		_, err := tx.exec(ctx, `
			insert into upload_problems (upload_id, run, position, problem)
			select $1, $2, $3 + n, problem::jsonb from unnest($4::text[]) with ordinality p (problem, n)`, u.ID, u.Run, position, pq.StringArray(problems))
		return err
	})
}

// UploadProblems returns up to limit of a run's problems, as JSON, after the first skip.
func (s *Store) UploadProblems(ctx context.Context, u Upload, skip, limit int) (problems []string, err error) {
	err = s.list(ctx, &problems, `select problem::text from upload_problems
		where upload_id = $1 and run = $2 and position > $3 order by position limit $4`, u.ID, u.Run, skip, limit)
	return problems, err
}

// DeleteUploadFiles removes an upload's files, and leaves its counts and problems.
func (s *Store) DeleteUploadFiles(ctx context.Context, id int64) error {
	_, err := s.exec(ctx, `delete from upload_files where upload_id = $1`, id)
	return err
}

// DeleteUploads removes the upload with an id, and every one that nothing has been heard of since a time.
func (s *Store) DeleteUploads(ctx context.Context, id int64, silentSince time.Time) error {
	_, err := s.exec(ctx, `delete from uploads where id = $1 or heard_at < $2`, id, silentSince)
	return err
}
