package store

import (
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"example.com/irs/internal/area"
	q "example.com/irs/questions"
)

// storedLayer is a layer, and the same as a question set has it.
type storedLayer struct {
	area.Layer
	Mark string `db:"mark"`

	declared *q.Layer
}

// readLayers reads every layer, taking the shapes of those that have not changed from an earlier reading.
func (s *Store) readLayers(ctx context.Context, earlier []*storedLayer) (layers []*storedLayer, err error) {
	if err := s.list(ctx, &layers, `select id, service, name, mark, loaded_at, loaded_by from area_layers order by service, name`); err != nil {
		return nil, err
	}
	for _, l := range layers {
		if at := slices.IndexFunc(earlier, func(e *storedLayer) bool { return e.Mark == l.Mark }); at >= 0 {
			l.Index = earlier[at].Index
		} else if l.Index, err = s.readAreas(ctx, l.ID); err != nil {
			return nil, err
		}
		if l.Figures, err = s.readAreaFigures(ctx, &l.Layer); err != nil {
			return nil, err
		}
		l.declared = l.Declared()
	}
	return layers, nil
}

func (s *Store) readAreas(ctx context.Context, layer int) (*area.Index, error) {
	var (
		areas   []area.Area
		a       area.Area
		shape   []byte
		damaged error
	)
	err := s.each(ctx, `select code, name, grid, shape from areas where layer = $1 order by code, shape is null`, []any{layer}, []any{&a.Code, &a.Name, &a.Grid, &shape}, func() {
		if a.Shape = nil; shape != nil {
			geometry, err := wkb.Unmarshal(shape)
			if a.Shape, _ = geometry.(orb.MultiPolygon); err != nil {
				damaged = fmt.Errorf("read the shape of area %s: %w", a.Code, err)
			}
		}
		areas = append(areas, a)
	})
	if err != nil {
		return nil, err
	}
	return area.NewIndex(areas), damaged
}

func (s *Store) readAreaFigures(ctx context.Context, l *area.Layer) (figures []area.Figure, err error) {
	var name, code string
	var value float64
	err = s.each(ctx, `select figure, code, value from area_figures where service = $1 and layer = $2 order by figure`, []any{l.Service, l.Name}, []any{&name, &code, &value}, func() {
		if len(figures) == 0 || figures[len(figures)-1].Name != name {
			figures = append(figures, area.Figure{Name: name, Values: map[string]float64{}})
		}
		figures[len(figures)-1].Values[code] = value
	})
	return figures, err
}

func (e *edition) declaredLayers() (layers q.Layers) {
	for _, l := range e.layers {
		layers = append(layers, l.declared)
	}
	return layers
}

func (s *Store) currentEdition(ctx context.Context) (*edition, error) {
	mark, err := s.Setting(ctx, editionSetting)
	if err != nil {
		return nil, err
	}
	return s.edition(ctx, mark)
}

// DeclaredLayers returns every layer, as question sets have them.
func (s *Store) DeclaredLayers(ctx context.Context) (q.Layers, error) {
	e, err := s.currentEdition(ctx)
	if err != nil {
		return nil, err
	}
	return e.declaredLayers(), nil
}

// AreaLayers returns every layer with its shapes and figures, the nation's first. Treat them as read-only.
func (s *Store) AreaLayers(ctx context.Context) (layers []*area.Layer, err error) {
	e, err := s.currentEdition(ctx)
	if err != nil {
		return nil, err
	}
	for _, l := range e.layers {
		layers = append(layers, &l.Layer)
	}
	return layers, nil
}

// newEdition makes every process read the layers again, once the transaction has ended.
func (s *Store) newEdition(ctx context.Context) error {
	if err := s.SetSetting(ctx, editionSetting, rand.Text()); err != nil {
		return err
	}
	return s.refreshAnalysis(ctx)
}

// ReplaceLayer stores a layer in place of any with its name, sets its ID, and places its incidents. Progress is told how many so far.
// Call it last in a transaction that began with LockQuestionVersions, and DropFormerPlacements afterwards.
func (s *Store) ReplaceLayer(ctx context.Context, l *area.Layer, progress func(done int)) error {
	former, err := s.formerLayer(ctx, l)
	if err != nil {
		return err
	}
	if _, err := s.exec(ctx, `delete from area_layers where service = $1 and name = $2`, l.Service, l.Name); err != nil {
		return err
	}
	err = s.get(ctx, &l.ID, `insert into area_layers (service, name, mark, loaded_at, loaded_by) values ($1, $2, $3, $4, $5) returning id`,
		l.Service, l.Name, rand.Text(), l.LoadedAt, l.LoadedBy)
	if err != nil {
		return err
	}
	err = s.copyRows(ctx, "areas", "layer, code, name, grid, shape", len(l.Areas), func(i int) ([]any, error) {
		a := l.Areas[i]
		if a.Shape == nil {
			return []any{l.ID, a.Code, a.Name, int(a.Grid), nil}, nil
		}
		shape, err := wkb.Marshal(a.Shape)
		return []any{l.ID, a.Code, a.Name, int(a.Grid), shape}, err
	})
	if err != nil {
		return err
	}
	return s.placeAll(ctx, l, former, progress)
}

// RemoveLayer deletes a layer and its figures, on the same terms as ReplaceLayer.
func (s *Store) RemoveLayer(ctx context.Context, l *area.Layer) error {
	_, err := s.exec(ctx, `with figures as (delete from area_figures where service = $1 and layer = $2)
		delete from area_layers where service = $1 and name = $2`, l.Service, l.Name)
	if err != nil {
		return err
	}
	return s.newEdition(ctx)
}

// SetAreaFigure replaces one figure of a layer, or with no values removes it. Call it in a transaction that began with LockQuestionVersions.
func (s *Store) SetAreaFigure(ctx context.Context, l *area.Layer, f area.Figure) error {
	if _, err := s.exec(ctx, `delete from area_figures where service = $1 and layer = $2 and figure = $3`, l.Service, l.Name, f.Name); err != nil {
		return err
	}
	codes := slices.Sorted(maps.Keys(f.Values))
	err := s.copyRows(ctx, "area_figures", "service, layer, figure, code, value", len(codes), func(i int) ([]any, error) {
		return []any{l.Service, l.Name, f.Name, codes[i], f.Values[codes[i]]}, nil
	})
	if err == nil {
		_, err = s.exec(ctx, `analyze area_figures`)
	}
	if err != nil {
		return err
	}
	return s.newEdition(ctx)
}
