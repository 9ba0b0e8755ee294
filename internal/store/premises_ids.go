package store

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/area"
	"example.com/irs/internal/incident"
)

// PremisesIDs returns the random id of each key of a premises, making any that it lacks.
func (s *Store) PremisesIDs(ctx context.Context, keys []string) (map[string]string, error) {
	keys = slices.Compact(slices.Sorted(slices.Values(keys))) // one order keeps two services' runs from deadlocking
	fresh := make(pq.StringArray, len(keys))
	for i := range fresh {
		fresh[i] = incident.PremisesIDMark + rand.Text()[:16]
	}
	ids := make(map[string]string, len(keys))
	var key, id string
	return ids, s.each(ctx, `insert into premises_ids (key, id) select * from unnest($1::text[], $2::text[])
		on conflict (key) do update set id = premises_ids.id returning key, id`, []any{pq.StringArray(keys), fresh}, []any{&key, &id}, func() { ids[key] = id })
}

// ForgetPremises removes the link between a random id and its address, once no incident has that address.
func (s *Store) ForgetPremises(ctx context.Context) error {
	_, err := s.exec(ctx, `delete from premises_ids p
		where not exists (select from incidents where address_key <> '' and address_key = p.key)
			and not exists (select from `+narrowRows+` where `+writtenAddress+` = p.key)`)
	return err
}

// samePremises is SQL for a written address, with an anonymised incident's random id read as the address that later incidents there still have.
// It is only for finding repeats: shown or tested, it would give the address away.
func samePremises(written string) string {
	return `(case when ` + written + ` like '` + incident.PremisesIDMark + `%' then premises_behind(` + written + `) collate "C" else ` + written + ` end)`
}

// formerLayer is what a layer was before it was loaded again. Its ID is 0 if it is new.
type formerLayer struct {
	ID    int            `db:"id"`
	Codes pq.StringArray `db:"codes"`
}

func (s *Store) formerLayer(ctx context.Context, l *area.Layer) (former formerLayer, err error) {
	err = s.get(ctx, &former, `select coalesce(max(l.id), 0) as id, array_agg(a.code) as codes
		from area_layers l join areas a on a.layer = l.id and a.shape is not null where l.service = $1 and l.name = $2`, l.Service, l.Name)
	return former, err
}

// keepAnonymisedAreas puts back the anonymised incidents that have just been placed by their coarse points, of those changed since a time.
// Each stays in its area if the layer still has that code. One that was in no area stays out of those that the layer already had.
func (s *Store) keepAnonymisedAreas(ctx context.Context, l *area.Layer, former formerLayer, since time.Time) error {
	if former.ID == 0 {
		return nil
	}
	_, err := s.exec(ctx, `with unmoved as (
			select a.service, a.id, was.code from anonymised a join incidents i using (service, id, easting, northing)
			left join placements was on (was.service, was.id, was.layer) = (a.service, a.id, $2) where i.updated_at >= $3),
		outside as (delete from placements p using unmoved u
			where u.code is null and (p.service, p.id, p.layer) = (u.service, u.id, $1) and p.code in (select unnest($4::text[])))
		insert into placements (`+placementColumns+`) select service, id, $1, code from unmoved u
		where code in (select code from areas where layer = $1 and shape is not null)
			and not exists (select from placements p where (p.service, p.id, p.layer, p.code) = (u.service, u.id, $1, u.code))
		on conflict (service, id, layer) do update set code = excluded.code`, l.ID, former.ID, since, former.Codes)
	return err
}
