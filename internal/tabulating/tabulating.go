// Package tabulating makes cuts, and gives a reader the national statistics from one or from the live incidents.
// It may import questions, the pure packages of internal, and store.
package tabulating

import (
	"context"
	"slices"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/statistics"
	"example.com/irs/internal/store"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Tabulator works out the statistics of a database, on its replica if it has one.
type Tabulator struct {
	db  *store.Store
	now func() time.Time
}

// New returns the tabulator of a database.
func New(db *store.Store, now func() time.Time) *Tabulator { return &Tabulator{db, now} }

// Request says whose statistics are wanted, and for when.
type Request struct {
	Actor  identity.Actor
	Period statistics.Period
	// Cut is empty for live figures.
	Cut string
	// Territory keeps to one service's. A service's own users have no other choice.
	Territory string
	// Definitions is more tables and groupings, in YAML.
	Definitions string
}

// IsNational reports whether an actor may make and compare cuts, and check every service's records.
func IsNational(actor identity.Actor) bool { return actor.Unrestricted || actor.Role == rules.National }

var errNotNational = fault.New(fault.Forbidden, "Only a national user can do that.")

// MakeCut freezes what is published now.
func (t *Tabulator) MakeCut(ctx context.Context, actor identity.Actor, name string) (*statistics.Cut, error) {
	if !IsNational(actor) {
		return nil, errNotNational
	}
	cut := &statistics.Cut{Name: strings.Join(strings.Fields(name), " "), MadeAt: t.now(), MadeBy: actor.Name}
	if err := statistics.CheckCutName(cut.Name); err != nil {
		return nil, err
	}
	err := t.db.MakeCut(store.Patiently(ctx), cut)
	if fault.Is(err, fault.Conflict) {
		return nil, fault.InField("name", "There is already a cut called %s, and a cut never changes. Choose another name", cut.Name)
	}
	return cut, err
}

// Cuts returns every cut, the latest first.
func (t *Tabulator) Cuts(ctx context.Context) ([]statistics.Cut, error) { return t.db.Cuts(ctx) }

// Read runs work on the incidents that a request is for, all as at one moment.
func (t *Tabulator) Read(ctx context.Context, r Request, work func(*statistics.Source) error) error {
	return t.read(ctx, r, func(_ *store.Store, s *statistics.Source) error { return work(s) })
}

func (t *Tabulator) read(ctx context.Context, r Request, work func(*store.Store, *statistics.Source) error) error {
	return t.db.Survey(ctx, func(tx *store.Store) error {
		source, err := t.source(ctx, tx, r)
		if err != nil {
			return err
		}
		return work(tx, source)
	})
}

func (t *Tabulator) source(ctx context.Context, tx *store.Store, r Request) (*statistics.Source, error) {
	view := incident.VisibleTo(r.Actor)
	s := &statistics.Source{At: t.now(), Count: func(pass tally.Pass) ([]tally.Cell, error) { return tx.Count(ctx, view, pass) }}
	if err := setTerritory(ctx, tx, s, view, strings.ToUpper(q.CleanText(r.Territory))); err != nil {
		return nil, err
	}
	set, err := tx.QuestionSetIn(ctx, view.Service, r.Cut)
	if err != nil {
		return nil, err
	}
	texts := []string{statistics.BuiltIn()}
	if strings.TrimSpace(r.Cut) == "" {
		err = setLive(ctx, tx, s)
	} else {
		var frozen *statistics.Frozen
		if s.Cut, frozen, err = tx.Cut(ctx, r.Cut); err != nil {
			return nil, err
		}
		if frozen.Definitions != texts[0] { // its own definitions stand, and newer tables are added to them
			texts = append(texts, frozen.Definitions)
		}
		if frozen.Added != "" {
			texts = append(texts, frozen.Added)
		}
		s.At, s.Frozen, s.Populations = s.Cut.MadeAt, frozen, frozen.Populations
		if s.Authorities, err = frozen.CasesOf(statistics.Authority); err == nil {
			s.Nations, err = frozen.CasesOf(statistics.Nation)
		}
	}
	if err != nil {
		return nil, err
	}
	if s.Definitions, err = statistics.ReadDefinitions(set, texts...); err != nil {
		return nil, err
	}
	added, err := tx.AddedTables(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := s.Add(added.Text); s.Cut == nil { // a cut is whole without the tables that are newer
		s.AddedFault = err
	}
	s.Tables = s.Holding(s.Tables)
	if r.Definitions != "" {
		err = s.Override(r.Definitions)
	}
	return s, err
}

func setLive(ctx context.Context, tx *store.Store, s *statistics.Source) error {
	placed, err := tx.Placements(ctx)
	if err != nil {
		return err
	}
	s.Authorities, s.Nations = placed.Cases(statistics.Authority), placed.Cases(statistics.Nation)
	s.Populations, err = tx.Populations(ctx)
	return err
}

func setTerritory(ctx context.Context, tx *store.Store, s *statistics.Source, view incident.Visibility, territory string) error {
	switch {
	case view == incident.Visibility{}:
		return fault.New(fault.Forbidden, "Your account cannot see incidents, so it cannot see statistics.")
	case view.Service != "" && territory != "" && territory != view.Service:
		return fault.New(fault.Forbidden, "You can see statistics only for your own service (%s).", view.Service)
	case view.Service != "":
		territory = view.Service
	case territory == "":
		return nil
	}
	service, err := tx.Service(ctx, territory)
	if fault.Is(err, fault.NotFound) {
		return fault.InField("frs", "There is no service %.20q. Use its two-letter code, such as DW", territory)
	}
	s.Territory, s.TerritoryName = service.Code, service.Name
	return err
}

// earlier returns the source against which revisions are marked: the cut before, if the period had ended by then. It may be nil.
func (t *Tabulator) earlier(ctx context.Context, tx *store.Store, r Request, s *statistics.Source) (*statistics.Source, error) {
	if s.Cut == nil {
		return nil, nil
	}
	cuts, err := tx.Cuts(ctx)
	i := slices.IndexFunc(cuts, func(cut statistics.Cut) bool { return cut.ID < s.Cut.ID })
	if _, end := r.Period.Bounds(); err != nil || i < 0 || cuts[i].MadeAt.Before(end) {
		return nil, err
	}
	r.Cut = cuts[i].Name
	return t.source(ctx, tx, r)
}

// tabulate works out tables, and marks what has been revised.
func (t *Tabulator) tabulate(ctx context.Context, tx *store.Store, r Request, s *statistics.Source, tables ...*statistics.Table) (*statistics.Release, error) {
	results, err := s.Tabulate(r.Period, tables...)
	if err != nil {
		return nil, err
	}
	release := &statistics.Release{Source: s, Period: r.Period, Results: results}
	earlier, err := t.earlier(ctx, tx, r, s)
	if earlier == nil || err != nil {
		return release, err
	}
	before, err := earlier.Tabulate(r.Period, earlier.Holding(tables)...)
	for _, one := range before {
		results[slices.Index(tables, one.Table)].MarkRevisions(one)
	}
	release.Earlier = earlier.Cut
	return release, err
}

// Release works out every table, ready to be written.
func (t *Tabulator) Release(ctx context.Context, r Request) (*statistics.Release, error) {
	return t.ReleaseOf(ctx, r, "")
}

// ReleaseOf is Release for the one table that has an id, or with none for all.
func (t *Tabulator) ReleaseOf(ctx context.Context, r Request, id string) (release *statistics.Release, err error) {
	ctx = store.Patiently(ctx)
	err = t.read(ctx, r, func(tx *store.Store, s *statistics.Source) error {
		tables, err := s.Tables, s.AddedFault
		if id != "" {
			tables = make([]*statistics.Table, 1)
			tables[0], err = s.Table(id)
		}
		if err != nil {
			return err
		}
		if release, err = t.tabulate(ctx, tx, r, s, tables...); err == nil {
			release.Gaps, err = s.Gaps(r.Period)
		}
		return err
	})
	return release, err
}

// Table works out a release of one table.
func (t *Tabulator) Table(ctx context.Context, r Request, id string) (release *statistics.Release, err error) {
	err = t.read(ctx, r, func(tx *store.Store, s *statistics.Source) error {
		table, err := s.Table(id)
		if err == nil {
			release, err = t.tabulate(ctx, tx, r, s, table)
		}
		return err
	})
	return release, err
}

// Extract works out an open dataset.
func (t *Tabulator) Extract(ctx context.Context, r Request, name, layer string) (extract *statistics.Extract, err error) {
	err = t.Read(store.Patiently(ctx), r, func(s *statistics.Source) error {
		dataset, err := s.Dataset(name)
		if err == nil {
			extract, err = s.Extract(r.Period, dataset, layer)
		}
		return err
	})
	return extract, err
}

// Revisions compares an older cut with the request's.
func (t *Tabulator) Revisions(ctx context.Context, r Request, old string) (revisions *statistics.Revisions, err error) {
	switch {
	case !IsNational(r.Actor):
		return nil, errNotNational
	case strings.TrimSpace(old) == "" || strings.TrimSpace(r.Cut) == "":
		return nil, fault.InField("old", "Choose two cuts to compare")
	}
	ctx = store.Patiently(ctx)
	err = t.read(ctx, r, func(tx *store.Store, recent *statistics.Source) error {
		r.Cut = old
		earlier, err := t.source(ctx, tx, r)
		if err != nil {
			return err
		}
		set, err := tx.QuestionSet(ctx, "")
		if err != nil {
			return err
		}
		incidents, err := tx.Revisions(ctx, incident.VisibleTo(r.Actor), set, earlier.Select(r.Period), recent.Select(r.Period))
		if err == nil {
			revisions, err = statistics.Compare(earlier, recent, r.Period, earlier.Holding(recent.Tables), incidents)
		}
		return err
	})
	return revisions, err
}

// Check looks for what is not fit to publish. Of the incidents that are not yet published, it tells only how many each authority has.
func (t *Tabulator) Check(ctx context.Context, r Request) (checks *statistics.Checks, err error) {
	if !IsNational(r.Actor) {
		return nil, errNotNational
	}
	err = t.read(ctx, r, func(tx *store.Store, s *statistics.Source) error {
		checks, err = s.Check(r.Period, func(pass tally.Pass) ([]tally.Cell, error) {
			return tx.Count(ctx, incident.Visibility{All: true}, pass)
		})
		return err
	})
	return checks, err
}

// JointQueries returns the latest NS queries that were raised on several incidents.
func (t *Tabulator) JointQueries(ctx context.Context, actor identity.Actor) ([]statistics.JointQuery, error) {
	const most = 200
	if !IsNational(actor) {
		return nil, errNotNational
	}
	return t.db.JointQueries(ctx, most)
}

// Threads returns each incident's thread of a joint query.
func (t *Tabulator) Threads(ctx context.Context, actor identity.Actor, id string) ([]incident.ListedQuery, error) {
	if !IsNational(actor) {
		return nil, errNotNational
	}
	threads, err := t.db.JointQueryThreads(ctx, q.CleanText(id))
	threads = slices.DeleteFunc(threads, func(one incident.ListedQuery) bool {
		return len(incident.Reader{Actor: actor}.Queries([]*incident.Query{&one.Query})) == 0
	})
	if err == nil && len(threads) == 0 {
		err = fault.New(fault.NotFound, "There is no such query.")
	}
	return threads, err
}
