package store

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/area"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/incident"
)

const placementColumns = `service, id, layer, code`

type placement struct {
	service string
	id      int64
	layer   int
	code    string
}

func appendPlacement(placed []placement, l *area.Layer, inc *incident.Summary) []placement {
	if l.Covers(inc.Service, inc.Territory) {
		if code := l.Locate(area.PointOf(inc.Territory, inc.Easting, inc.Northing)); code != "" {
			return append(placed, placement{inc.Service, inc.ID, l.ID, code})
		}
	}
	return placed
}

func (e *edition) appendPlacements(placed []placement, inc *incident.Summary) []placement {
	for _, l := range e.layers {
		placed = appendPlacement(placed, &l.Layer, inc)
	}
	return placed
}

func (s *Store) copyPlaced(ctx context.Context, placed []placement) error {
	return s.copyRows(ctx, "placements", placementColumns, len(placed), func(i int) ([]any, error) {
		p := placed[i]
		return []any{p.service, p.id, p.layer, p.code}, nil
	})
}

// placeCopied places incidents that this transaction has just copied in. Having written them, it holds up any change of layer.
func (s *Store) placeCopied(ctx context.Context, incidents []*incident.Stored) error {
	e, err := s.currentEdition(ctx)
	if err != nil {
		return err
	}
	var placed []placement
	for _, inc := range incidents {
		placed = e.appendPlacements(placed, &inc.Summary)
	}
	return s.copyPlaced(ctx, placed)
}

// writeAndPlace runs a statement that writes an incident, and sets its UpdatedAt. One that has moved is placed by the same statement,
// which then writes only if the layers are those that this process last saw. Statement puts that test where it belongs.
func (s *Store) writeAndPlace(ctx context.Context, inc *incident.Stored, statement func(onlyIf string) string, args []any) error {
	const result = ` select updated_at from written`
	if !inc.NeedsPlacing() {
		return s.get(ctx, &inc.UpdatedAt, often+statement("true")+result, args...)
	}
	for e := cmp.Or(lastEdition.Load(), &nothingAdded); ; {
		w := &where{args: slices.Clip(args)}
		query := often + statement(currentMark+" = "+w.arg(e.mark)) + e.placing(w, &inc.Summary) + result
		err := s.get(ctx, &inc.UpdatedAt, query, w.args...)
		if err == nil {
			inc.PlacedAt, inc.Areas = inc.Position(), nil
		}
		if !fault.Is(err, fault.NotFound) {
			return err
		}
		current, failed := s.currentEdition(ctx)
		if failed != nil || current.mark == e.mark {
			return cmp.Or(failed, err)
		}
		e = current
	}
}

// placing returns the steps that place the incident with the service $1 and the id $2, if it was written.
func (e *edition) placing(w *where, inc *incident.Summary) string {
	if len(e.layers) == 0 {
		return ""
	}
	inside, outside, codes := pq.Int64Array{}, pq.Int64Array{}, pq.StringArray{}
	for _, l := range e.layers {
		if placed := appendPlacement(nil, &l.Layer, inc); placed != nil {
			inside, codes = append(inside, int64(l.ID)), append(codes, placed[0].code)
		} else {
			outside = append(outside, int64(l.ID))
		}
	}
	return `, placed as (insert into placements (` + placementColumns + `) select $1, $2, layer, code
			from written, unnest(` + w.arg(inside) + `::int[], ` + w.arg(codes) + `::text[]) p (layer, code) on conflict (service, id, layer) do update set code = excluded.code),
		unplaced as (delete from placements using written where service = $1 and id = $2 and layer = any (` + w.arg(outside) + `::int[]))`
}

// placeAll places every incident in a layer that nobody else can yet see. Writes go on meanwhile.
// They wait only at the end, while those that were made since the start are placed again.
func (s *Store) placeAll(ctx context.Context, l *area.Layer, former formerLayer, progress func(done int)) error {
	since, err := s.changeHorizon(ctx)
	if err != nil {
		return err
	}
	if err := s.placeChanged(ctx, l, former, time.Time{}, progress); err != nil {
		return err
	}
	if _, err := s.exec(ctx, `analyze placements, area_layers, areas`); err != nil {
		return err
	}
	if err := s.newEdition(ctx); err != nil {
		return err
	}
	for _, last := range []bool{false, true} {
		next, err := s.changeHorizon(ctx)
		if err == nil && last {
			_, err = s.exec(ctx, `lock table incidents in share mode`)
		}
		if err == nil {
			_, err = s.exec(ctx, `delete from placements p using incidents i where i.updated_at >= $2 and (p.service, p.id, p.layer) = (i.service, i.id, $1)`, l.ID, since)
		}
		if err == nil {
			err = s.placeChanged(ctx, l, former, since, func(int) {})
		}
		if since = next; err != nil {
			return err
		}
	}
	return nil
}

// placeChanged places the incidents that have changed since a time, or all for the zero time.
func (s *Store) placeChanged(ctx context.Context, l *area.Layer, former formerLayer, since time.Time, progress func(done int)) error {
	const batch = 100_000
	w := coveredBy(l)
	if w.add("easting > 0 and northing > 0"); !since.IsZero() {
		w.add("updated_at >= ?", since)
		// One that was changed after the old rows were deleted still has its row, and is placed again in the last round.
		w.add("not exists (select from placements p where (p.service, p.id, p.layer) = (i.service, i.id, ?))", l.ID)
	}
	if _, err := s.exec(ctx, `declare unplaced no scroll cursor for select service, id, territory, easting, northing from incidents i where `+w.String(), w.args...); err != nil {
		return err
	}
	var inc incident.Summary
	var placed []placement
	for done, read := 0, batch; read == batch; {
		read, placed = 0, placed[:0]
		err := s.each(ctx, `fetch `+strconv.Itoa(batch)+` from unplaced`, nil, []any{&inc.Service, &inc.ID, &inc.Territory, &inc.Easting, &inc.Northing}, func() {
			read, placed = read+1, appendPlacement(placed, l, &inc)
		})
		if err == nil {
			err = s.copyPlaced(ctx, placed)
		}
		if err != nil {
			return err
		}
		done += read
		progress(done)
	}
	if _, err := s.exec(ctx, `close unplaced`); err != nil {
		return err
	}
	return s.keepAnonymisedAreas(ctx, l, former, since)
}

func coveredBy(l *area.Layer) *where {
	w := &where{}
	if l.Service != "" {
		w.add(inView(incident.Visibility{Service: l.Service}, w))
	}
	return w
}

// DropFormerPlacements deletes those of the layers that have been replaced or removed.
func (s *Store) DropFormerPlacements(ctx context.Context) error {
	_, err := s.exec(ctx, `delete from placements where layer not in (select id from area_layers)`)
	return err
}

// Placing counts how the incidents in view fell in a layer.
func (s *Store) Placing(ctx context.Context, v incident.Visibility, l *area.Layer) (placing area.Placing, err error) {
	w := coveredBy(l)
	w.add(inView(v, w))
	reader := conditionSQL{where: w}
	hasPoint := "coalesce(" + reader.test(hasCoordinates) + ", false)"
	err = s.get(ctx, &placing, `select count(code) as placed, count(code) filter (where `+reader.test(isApproximate)+`) as approximate,
			count(*) filter (where code is null and `+hasPoint+`) as outside, count(*) filter (where code is null and not `+hasPoint+`) as no_point
		from `+narrowRows+` left join (select service, id, code from placements where layer = `+w.arg(l.ID)+`) p using (service, id) where `+w.String(), w.args...)
	return placing, err
}

// GiveAreas sets the Areas of incidents that have been read.
func (s *Store) GiveAreas(ctx context.Context, incidents ...*incident.Stored) error {
	services, ids := make(pq.StringArray, len(incidents)), make(pq.Int64Array, len(incidents))
	for i, inc := range incidents {
		services[i], ids[i], inc.Areas = inc.Service, inc.ID, map[string]string{}
	}
	var position int
	var key, code string
	return s.each(ctx, `select n, l.service || '/' || l.name, code from unnest($1::text[], $2::bigint[]) with ordinality i (service, id, n),
			lateral (select layer, code from placements p where (p.service, p.id) = (i.service collate "C", i.id) offset 0) p, area_layers l where l.id = p.layer`,
		[]any{services, ids}, []any{&position, &key, &code}, func() { incidents[position-1].Areas[key] = code })
}

// withAreas decodes rows for a list, with their areas if they can have any.
func (s *Store) withAreas(ctx context.Context, rows []incidentRow) ([]*incident.Stored, error) {
	incidents := decodeIncidents(rows)
	if len(rows) == 0 {
		return incidents, nil
	}
	if e, err := s.edition(ctx, *rows[0].Edition); err != nil || len(e.layers) == 0 {
		return incidents, err
	}
	return incidents, s.GiveAreas(ctx, incidents...)
}

// ApproximateAmong returns the ids, in order, of those of some incidents whose points are approximate.
func (s *Store) ApproximateAmong(ctx context.Context, incidents []incident.Summary) (found []int64, err error) {
	services, ids := make(pq.StringArray, len(incidents)), make(pq.Int64Array, len(incidents))
	for i := range incidents {
		services[i], ids[i] = incidents[i].Service, incidents[i].ID
	}
	w := &where{}
	w.add("(service, id) in (select * from unnest(?::text[], ?::bigint[]))", services, ids)
	w.addCondition(isApproximate, nil)
	err = s.list(ctx, &found, `select id from coded where `+w.String()+` order by id`, w.args...)
	return found, err
}
