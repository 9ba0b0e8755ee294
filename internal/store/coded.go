package store

import (
	"context"
	"hash/fnv"
	"math"
	"strconv"
	"strings"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/spelling"
	q "example.com/irs/questions"
)

// The table coded is a narrow copy of each incident's answers. These lists say which field each position of its arrays
// holds. A field that is in none is read from the incident's JSON, which is slower and needs no change here.
// Add to the end of a list only: the next start then rewrites the copy.
const (
	// Those that every incident has come first, since an array stops at its last answer.
	codeFields = `3.1 classification 3.2 3.3 3.4 1.6 2.2 2.3 hour weekday response call_handling turnout drive historical approximate_location
		1.5 2.4 3.5 3.6 3.10 4.1 6.1 6.15 days_to_record days_to_publish totals.fatalities totals.fire_fatalities totals.injuries totals.rescues
		5.18 5.22 5.15 3.7 3.8 3.9 official_response 5.13 5.14 5.16 5.17 5.26 5.23 5.24 5.25
		5.1 5.2 5.3 5.4 5.5 5.6 5.7 5.8 7.1 7.2 7.3 7.4 7.7 7.11 8.1 8.3 8.4 8.5 8.6 8.7 8.8 8.9 8.10 8.14 8.15 8.16 8.17 8.18 8.19
		8.20 8.21 8.22 8.23 8.24 8.25 8.26 8.27 8.28 8.29 8.30 8.33 8.34 8.35 8.36 9.3 9.4 9.5 8.11 8.12 8.13 3.11 3.12 3.13`
	numberFields = `duration 4.3a 4.3b 9.1 9.2 5.16a 8.35a personnel time_at_scene`
	rowFields    = `5.9 5.10 5.11 5.12 5.27 5.28 5.29 5.30 6.2 6.4 6.5 6.10 6.12 6.16 6.17 7.5 7.6 7.8 7.9 7.10 7.12 7.13 7.14 7.15 7.16 7.17
		9.6 9.7 9.8 9.9 9.10 9.11 9.12 9.13 9.14 9.15 9.16 9.20 9.21 9.22 9.23 9.24 9.25 9.26`

	// codedRevision goes up when a derived field that is stored here changes its definition.
	codedRevision = 1
)

// noCode stands in an array for no answer. An array with nulls in it would be walked at each read.
const noCode = math.MinInt16

// slot is a position in an array, counted from 1.
type slot struct {
	column   string
	position int
}

// codedLayout is the lists above, looked up.
type codedLayout struct {
	arrays  map[string][]*q.Field // by column
	slots   map[string]slot       // by the field's name
	edition int                   // rises with any change
}

var layout = func() codedLayout {
	l := codedLayout{arrays: map[string][]*q.Field{}, slots: map[string]slot{}}
	place := func(column, names string) {
		for name := range strings.FieldsSeq(names) {
			f, in := q.National().MustField(name), column
			if g := f.Group(); g != nil {
				in = g.Name
			}
			l.arrays[in] = append(l.arrays[in], f)
			l.slots[name] = slot{in, len(l.arrays[in])}
		}
	}
	place("codes", codeFields)
	place("numbers", numberFields)
	place("", rowFields)
	l.edition = len(l.slots) + codedRevision
	return l
}()

// codedGroups has a column each. A group that a later question set adds does not, and is read from the JSON.
var codedGroups = []*q.Group{
	q.Victims, q.Alarms, q.Vehicles, q.Equipment, q.HazardousMaterials, q.Extrications, q.ManualSystems, q.Facilities, q.SafetySystems, q.Firefighters,
}

// codedOnlyColumns are those that the table incidents lacks, and codedColumns all, in the order of codedValues.
var (
	codedOnlyColumns = func() string {
		columns := `call_day, layout, written_key, make_and_model, words, word_paths, codes, numbers`
		for _, g := range codedGroups {
			columns += ", " + g.Name
		}
		return columns
	}()
	codedColumns = `service, id, listed_at, status, territory, called_at, published_at, station, officer, address_key, ` + codedOnlyColumns
)

var productField = q.National().MustField("product")

func codedValues(inc *incident.Stored) []any {
	scope, day := inc.Scope(), 0
	if inc.CalledAt != nil {
		year, month, date := inc.CalledAt.In(q.London).Date()
		day = year*10_000 + int(month)*100 + date
	}
	words, paths := searchedWords(inc)
	values := []any{
		inc.Service, inc.ID, inc.ListedAt, int(inc.Status), inc.Territory, inc.CalledAt, inc.PublishedAt, inc.Station, inc.Officer, inc.AddressKey,
		day, layout.edition, writtenKey(inc), productField.Value(scope), words, paths, codedArray(scope, "codes"), codedArray(scope, "numbers"),
	}
	for _, g := range codedGroups {
		values = append(values, codedRows(scope, g))
	}
	return values
}

const (
	writtenAddressField = "written_address"
	// writtenAddress is SQL for that field, or for null.
	writtenAddress = "coalesce(nullif(written_key, ''), nullif(address_key, ''))"
)

// writtenKey is empty unless a UPRN has taken the written address's place in address_key.
func writtenKey(inc *incident.Stored) string {
	if !strings.HasPrefix(inc.AddressKey, "#") {
		return ""
	}
	return incident.WrittenAddressKey(inc.Effective)
}

func searchedWords(inc *incident.Stored) (words, paths string) {
	lines, names := []string{""}, []string(nil)
	if inc.GeneralNoteFor == 0 { // otherwise it holds a reason or a reply, which not every searcher may read
		lines[0] = spelling.Searchable(inc.Effective.Notes.General)
	}
	var localLines, localNames []string
	for p, a := range inc.Effective.Answers() {
		switch {
		case a.Value == "" || !p.Question.IsSearched():
		case p.Question.IsLocal():
			localLines, localNames = append(localLines, localWords+spelling.Searchable(a.Value)), append(localNames, p.String())
		default:
			lines, names = append(lines, spelling.Searchable(a.Value)), append(names, p.String())
		}
	}
	return strings.Join(append(lines, localLines...), "\n"), strings.Join(append(names, localNames...), " ")
}

func codedArray(scope q.Scope, column string) string {
	text, answered := append(make([]byte, 0, 512), '{'), 1
	for i, f := range layout.arrays[column] {
		if i > 0 {
			text = append(text, ',')
		}
		value := f.Value(scope)
		if text = appendCode(text, f, value, column == "numbers"); value != "" {
			answered = len(text)
		}
	}
	return string(append(text[:answered], '}'))
}

// codedRows is nil for a group that has no rows.
func codedRows(scope q.Scope, g *q.Group) *string {
	if len(scope.Effective.Rows(g)) == 0 {
		return nil
	}
	text := []byte{'{'}
	for scope.Row = range scope.Effective.Rows(g) {
		text = append(text, '{')
		for _, f := range layout.arrays[g.Name] {
			text = append(appendCode(text, f, f.Value(scope), false), ',')
		}
		if len(layout.arrays[g.Name]) == 0 {
			text = append(text, "0,"...) // so that the row is still counted
		}
		text = append(text[:len(text)-1], "},"...)
	}
	return new(string(text[:len(text)-1]) + "}")
}

func appendCode(text []byte, f *q.Field, value string, wide bool) []byte {
	n := noCode
	switch {
	case value == "":
	case wide:
		n = encode(f, value)
	default:
		n = max(min(encode(f, value), math.MaxInt16), noCode+1)
	}
	return strconv.AppendInt(text, int64(n), 10)
}

// encode gives a value its number. A code that is not itself a number gets a negative one, which depends
// on nothing but the code, so that a list can be reordered or added to without any row being rewritten.
func encode(f *q.Field, value string) int {
	if f.Kind() == q.KindService && len(value) == 2 {
		return int(value[0]-'A')*26 + int(value[1]-'A')
	}
	if f.Kind() == q.KindNumber || value == "0" || value[0] >= '1' && value[0] <= '9' {
		if n, err := strconv.Atoi(value); err == nil && (n <= math.MaxInt16 || f.Kind() == q.KindNumber) {
			return n
		}
	}
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(value)) // it cannot fail
	return -1 - int(hash.Sum32()%(math.MaxInt16-1))
}

// decoder undoes encode for one field.
func decoder(f *q.Field) func(n int) string {
	if f.Kind() == q.KindService {
		return func(n int) string { return string([]byte{'A' + byte(n/26), 'A' + byte(n%26)}) }
	}
	codes := map[int]string{}
	for _, o := range f.Options() {
		codes[encode(f, o.Code)] = o.Code
	}
	return func(n int) string {
		if code, listed := codes[n]; listed {
			return code
		}
		return strconv.Itoa(n)
	}
}

func (s *Store) copyCoded(ctx context.Context, incidents []*incident.Stored) error {
	return s.copyRows(ctx, "coded", codedColumns, len(incidents), func(i int) ([]any, error) { return codedValues(incidents[i]), nil })
}

// upsertCoded returns the statement that stores the copy of the incident that has been written, whose values are the parameters after the first so many.
func upsertCoded(after int) string {
	changing := strings.Split(codedColumns, ", ")[2:]
	return `insert into coded (` + codedColumns + `) select ` + placeholdersAfter(after, codedColumns) + ` from written
		on conflict (service, id) do update set (` + strings.Join(changing, ", ") + `) = (excluded.` + strings.Join(changing, ", excluded.") + `)`
}
