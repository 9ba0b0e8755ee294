package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lib/pq"

	"example.com/irs/internal/additions"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/statistics"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// cutLayout says where a cut holds each field, since the layout of coded may since have changed.
type cutLayout struct {
	Arrays map[string][]string `json:"arrays"` // by column; a position that was blanked has no name
	InJSON []string            `json:"in_json"`
}

// cutLayer is a layer of areas without its shapes.
type cutLayer struct {
	Name    string                        `json:"name"`
	Areas   [][2]string                   `json:"areas"` // a code and a name
	Figures map[string]map[string]float64 `json:"figures"`
}

// storedCut is a cut, ready to be read.
type storedCut struct {
	statistics.Cut
	frozen statistics.Frozen
	layout cutLayout
	slots  map[string]slot
}

const cutColumns = `id, name, made_at, made_by, incidents`

// Cuts returns every cut, the latest first.
func (s *Store) Cuts(ctx context.Context) (cuts []statistics.Cut, err error) {
	err = s.list(ctx, &cuts, `select `+cutColumns+` from cuts order by id desc`)
	return cuts, err
}

// Cut returns the cut with a name, in any case, and what it froze.
func (s *Store) Cut(ctx context.Context, name string) (*statistics.Cut, *statistics.Frozen, error) {
	cut, err := s.readCut(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	return &cut.Cut, &cut.frozen, nil
}

func (s *Store) readCut(ctx context.Context, name string) (*storedCut, error) {
	var row struct {
		statistics.Cut
		Frozen []byte `db:"frozen"`
		Layout []byte `db:"layout"`
	}
	if err := s.get(ctx, &row, `select `+cutColumns+`, frozen, layout from cuts where lower(name) = lower($1)`, q.CleanText(name)); fault.Is(err, fault.NotFound) {
		cuts, err := s.Cuts(ctx)
		if err != nil {
			return nil, err
		}
		return nil, statistics.NoSuchCut(name, cuts)
	} else if err != nil {
		return nil, err
	}
	cut := &storedCut{Cut: row.Cut, slots: map[string]slot{}}
	if err := json.Unmarshal(row.Frozen, &cut.frozen); err != nil {
		return nil, fmt.Errorf("read what a cut froze: %w", err)
	}
	if err := json.Unmarshal(row.Layout, &cut.layout); err != nil {
		return nil, fmt.Errorf("read a cut's layout: %w", err)
	}
	for column, names := range cut.layout.Arrays {
		for i, field := range names {
			cut.slots[field] = slot{column, i + 1}
		}
	}
	return cut, nil
}

// QuestionSetIn is QuestionSet with the layers of areas that a cut has. With no cut it is the same.
func (s *Store) QuestionSetIn(ctx context.Context, service, cutName string) (*q.Set, error) {
	if strings.TrimSpace(cutName) == "" {
		return s.QuestionSet(ctx, service)
	}
	cut, err := s.readCut(ctx, cutName)
	if err != nil {
		return nil, err
	}
	var (
		text   []byte
		frozen []cutLayer
	)
	if err := s.get(ctx, &text, `select layers from cuts where id = $1`, cut.ID); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &frozen); err != nil {
		return nil, fmt.Errorf("read a cut's layers: %w", err)
	}
	e, err := s.currentEdition(ctx)
	if err != nil {
		return nil, err
	}
	// The layers that it lacks are still known, so that rules can name them and a condition on one is refused for the right reason.
	layers := e.declaredLayers()
	for _, one := range frozen {
		layer := &q.Layer{Name: one.Name, Figures: one.Figures, Locate: func(string, int, int) string { return "" }}
		for _, area := range one.Areas {
			layer.Areas = append(layer.Areas, q.Option{Code: area[0], Label: area[1]})
		}
		layers = append(slices.DeleteFunc(slices.Clone(layers), func(l *q.Layer) bool { return l.Name == one.Name }), layer)
	}
	return additions.SetOf(e.versions, layers, service)
}

// Placements returns the authority of each service that an administrator has placed.
func (s *Store) Placements(ctx context.Context) (statistics.Placements, error) {
	services, err := s.Services(ctx)
	placed := statistics.Placements{}
	for _, service := range services {
		if service.Authority != "" {
			placed[service.Code] = service.Authority
		}
	}
	return placed, err
}

// Populations returns every population that has been loaded.
func (s *Store) Populations(ctx context.Context) (statistics.Populations, error) {
	figures, err := s.Figures(ctx, "", 0)
	populations := statistics.Populations{}
	for _, f := range figures {
		if populations[f.Year] == nil {
			populations[f.Year] = map[string]int{}
		}
		populations[f.Year][f.Service] = f.Population
	}
	return populations, err
}

// MakeCut copies what is published, all as at one moment, and gives the cut its ID and its count. A name that is taken is a Conflict fault.
func (s *Store) MakeCut(ctx context.Context, cut *statistics.Cut) error {
	return s.transact(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead}, func(tx *Store) error {
		set, err := tx.QuestionSet(ctx, "")
		if err != nil {
			return err
		}
		if err := tx.addCut(ctx, cut, set); err != nil {
			return err
		}
		id, published := strconv.FormatInt(cut.ID, 10), " where status >= "+strconv.Itoa(int(rules.Published))
		columns := `id, listed_at, call_day, status, service, territory, called_at, published_at, station, ` + codedGroupColumns()
		copied, err := tx.exec(ctx, `insert into cut_rows (cut, codes, numbers, `+columns+`)
			select `+id+`, codes, `+numbersInCut()+`, `+columns+` from coded`+published)
		if cut.Incidents = int(copied); err != nil {
			return err
		}
		_, err = tx.exec(ctx, `set local jit = off;
			insert into cut_answers (cut, id, service, number, answers) select `+id+`, id, service, number, `+answersInCut(inCutsJSON(set))+`
			from (select id, service, number, answers -> 'answers' as own, answers || '{}' as whole from incidents`+published+` offset 0) opened;
			insert into cut_placements (cut, id, service, layer, code) select `+id+`, p.id, p.service, l.name, p.code
			from placements p join area_layers l on l.id = p.layer and l.service = '' where (p.service, p.id) in (select service, id from coded`+published+`);
			update cuts set incidents = `+strconv.Itoa(cut.Incidents)+` where id = `+id+`;
			analyze cut_rows (cut, listed_at, status, service, territory, published_at), cut_answers (cut, id, service), cut_placements`)
		return err
	})
}

func (s *Store) addCut(ctx context.Context, cut *statistics.Cut, set *q.Set) error {
	placed, err := s.Placements(ctx)
	if err != nil {
		return err
	}
	populations, err := s.Populations(ctx)
	if err != nil {
		return err
	}
	added, err := s.AddedTables(ctx)
	if err != nil {
		return err
	}
	if err := statistics.CheckAddedForCut(set, added.Text); err != nil {
		return err
	}
	held, layers := cutLayout{Arrays: map[string][]string{}}, []cutLayer{}
	for column, fields := range layout.arrays {
		held.Arrays[column] = make([]string, len(fields))
		for i, f := range fields {
			if statistics.MayBeCut(f) {
				held.Arrays[column][i] = f.Name()
			} else if column != "numbers" {
				return fmt.Errorf("%s is in the array %s, which a cut copies whole", f, column)
			}
		}
	}
	for _, question := range inCutsJSON(set) {
		held.InJSON = append(held.InJSON, question.Number)
	}
	for _, l := range set.Layers() {
		layer := cutLayer{Name: l.Name, Figures: l.Figures}
		for _, o := range l.Field().Options() {
			layer.Areas = append(layer.Areas, [2]string{o.Code, o.Label})
		}
		layers = append(layers, layer)
	}
	parts, err := json.Marshal(struct {
		Frozen statistics.Frozen
		Layout cutLayout
		Layers []cutLayer
	}{statistics.Freeze(set, placed, populations, added.Text), held, layers})
	if err != nil {
		return fmt.Errorf("encode a cut: %w", err)
	}
	return s.get(ctx, &cut.ID, `insert into cuts (name, made_at, made_by, incidents, frozen, layout, layers)
		select $1, $2, $3, 0, parts -> 'Frozen', parts -> 'Layout', parts -> 'Layers' from cast($4 as jsonb) parts returning id`, cut.Name, cut.MadeAt, cut.MadeBy, string(parts))
}

func codedGroupColumns() string {
	names := make([]string, len(codedGroups))
	for i, g := range codedGroups {
		names[i] = g.Name
	}
	return strings.Join(names, ", ")
}

// numbersInCut is SQL for the array numbers without its co-ordinates.
func numbersInCut() string {
	var numbers []string
	for i, f := range layout.arrays["numbers"] {
		number := strconv.Itoa(noCode)
		if statistics.MayBeCut(f) {
			number = fmt.Sprintf("coalesce(numbers[%d], %d)", i+1, noCode)
		}
		numbers = append(numbers, number)
	}
	return "array[" + strings.Join(numbers, ", ") + "]"
}

// inCutsJSON returns the questions that a cut holds and that conditions read from an incident's JSON.
func inCutsJSON(set *q.Set) (questions []*q.Question) {
	for _, f := range set.Fields() {
		_, isCoded := layout.slots[f.Name()]
		if f.Question() != nil && statistics.MayBeCut(f) && columnOf[f.Name()] == "" && (!isCoded || tellsAddedCode(f)) {
			questions = append(questions, f.Question())
		}
	}
	return questions
}

// answersInCut is SQL for a document with only some answers. It names what to keep, so that nothing unknown gets through.
func answersInCut(questions []*q.Question) string {
	object := func(g *q.Group, from string) string {
		var pairs, objects []string
		for _, question := range questions {
			if key := pq.QuoteLiteral(question.Number); question.Group == g {
				pairs = append(pairs, key+", "+from+" -> "+key)
			}
		}
		const mostPairs = 50 // a function takes 100 arguments
		for some := range slices.Chunk(pairs, mostPairs) {
			objects = append(objects, "jsonb_build_object("+strings.Join(some, ", ")+")")
		}
		return strings.Join(objects, " || ")
	}
	parts := "'answers', " + object(nil, "own")
	for _, g := range q.Groups() {
		if row, name := object(g, "one"), pq.QuoteLiteral(g.Name); row != "" {
			parts += ", " + name + ", (select jsonb_agg(" + row + ") from jsonb_array_elements(case when jsonb_typeof(whole -> " + name + ") = 'array' then whole -> " + name + " end) one)"
		}
	}
	return "jsonb_strip_nulls(jsonb_build_object(" + parts + "))"
}
