package backup

import (
	"bufio"
	"compress/gzip"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"slices"
	"strings"
	"time"

	"example.com/irs/migrations"
)

const (
	formatName    = "irs backup"
	formatVersion = 1
	endOfRows     = `\.`
	null          = `\N`
	longestLine   = 1 << 30
)

// header is the first line. It says all that follows: the rows of each table in turn.
type header struct {
	Format     string     `json:"format"`
	Version    int        `json:"version"`
	Release    string     `json:"release"`
	MadeAt     time.Time  `json:"made_at"`
	Migrations []int64    `json:"migrations"`
	Tables     []table    `json:"tables"`
	Sequences  []sequence `json:"sequences"`
}

type table struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
	Types   []string `json:"types"`
}

type sequence struct {
	Name string `json:"name"`
	Last int64  `json:"last"`
	Used bool   `json:"used"`
}

var (
	escaper   = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r")
)

// writeRow leaves errors to the last byte, since a bufio.Writer remembers them.
func writeRow(w *bufio.Writer, values []sql.NullString) error {
	for i, value := range values {
		if i > 0 {
			_ = w.WriteByte('\t')
		}
		if value.Valid {
			_, _ = escaper.WriteString(w, value.String)
		} else {
			_, _ = w.WriteString(null)
		}
	}
	return w.WriteByte('\n')
}

var (
	errNotBackup = errors.New("this is not a file that irs backup made")
	errCutShort  = errors.New("the backup is incomplete: it was cut short when it was written or copied")
	errDamaged   = errors.New("the backup is damaged: use another copy")
)

type reader struct {
	header
	lines *bufio.Scanner
}

// newReader reads the header, and refuses a backup that this release cannot restore.
func newReader(input io.Reader) (*reader, error) {
	unzipped, err := gzip.NewReader(input)
	if errors.Is(err, gzip.ErrHeader) || errors.Is(err, io.EOF) {
		return nil, errNotBackup
	}
	if err != nil {
		return nil, explain(err)
	}
	const start = `{"format":"` + formatName + `"`
	buffered := bufio.NewReader(unzipped)
	if first, err := buffered.Peek(len(start)); err != nil && !errors.Is(err, io.EOF) {
		return nil, explain(err)
	} else if string(first) != start {
		return nil, errNotBackup
	}
	r := &reader{lines: bufio.NewScanner(buffered)}
	r.lines.Buffer(make([]byte, 64<<10), longestLine)
	r.lines.Scan()
	err = json.Unmarshal(r.lines.Bytes(), &r.header)
	known := migrations.Versions()
	switch {
	case r.Version > formatVersion || slices.ContainsFunc(r.Migrations, func(version int64) bool { return !slices.Contains(known, version) }):
		return nil, r.blame(fmt.Errorf("the backup was made by a newer release of irs (%s): restore it with that release or a later one", r.Release))
	case err != nil || len(r.Migrations) == 0 || slices.ContainsFunc(r.Tables, func(t table) bool { return len(t.Columns) != len(t.Types) }):
		return nil, r.blame(errDamaged)
	}
	return r, nil
}

// rows yields the rows of the next table, and counts them.
func (r *reader) rows(t table, counts map[string]int) iter.Seq2[[]sql.NullString, error] {
	return func(yield func([]sql.NullString, error) bool) {
		counts[t.Name] = 0
		var values []sql.NullString
		for r.lines.Scan() {
			line := r.lines.Text()
			if line == endOfRows {
				return
			}
			values = values[:0]
			for field := range strings.SplitSeq(line, "\t") {
				value := sql.NullString{String: field, Valid: field != null}
				if strings.Contains(field, `\`) {
					value.String = unescaper.Replace(field)
				}
				values = append(values, value)
			}
			if len(values) != len(t.Columns) {
				yield(nil, errDamaged)
				return
			}
			if counts[t.Name]++; !yield(values, nil) {
				return
			}
		}
		yield(nil, errCutShort)
	}
}

// finish checks that nothing follows the last table, and that the checksum is right.
func (r *reader) finish() error {
	if r.lines.Scan() {
		return errDamaged
	}
	return explain(r.lines.Err())
}

// blame returns what is wrong with the rest of the file, or failing that err. The checksum is at the end,
// so damage can first show as any other error.
func (r *reader) blame(err error) error {
	for r.lines.Scan() {
		continue
	}
	if r.lines.Err() != nil {
		return explain(r.lines.Err())
	}
	return err
}

func explain(err error) error {
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable || err == nil || errors.Is(err, errNotAuthentic) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return errDamaged
}
