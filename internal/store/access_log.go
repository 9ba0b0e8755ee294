package store

import (
	"context"
	"strings"

	"example.com/irs/internal/privacy"
)

// LogDownload records a download before it is sent, and returns its id.
func (s *Store) LogDownload(ctx context.Context, d privacy.Download) (id int64, err error) {
	err = s.get(ctx, &id, `insert into downloads (service, of_everyone, at, actor, role, channel, what, incidents) values ($1, $2, $3, $4, $5, $6, $7, $8) returning id`,
		d.Service, d.OfEveryone, d.At, d.Actor, d.Role, d.Channel, d.What, d.Incidents)
	return id, err
}

// CountDownloaded records how many incidents a download held.
func (s *Store) CountDownloaded(ctx context.Context, id int64, incidents int) error {
	return s.execOne(ctx, `update downloads set incidents = $2 where id = $1`, id, incidents)
}

// AccessLog returns part of the log of names and downloads, newest first.
func (s *Store) AccessLog(ctx context.Context, f privacy.AccessFilter, limit, offset int) (log []privacy.Access, err error) {
	w := &where{}
	w.add("at >= ? and at < ?", f.From, f.Until)
	w.addIf("lower(actor) = lower(?)", f.Actor)
	service := w.arg(f.Service)
	ofIncident := ""
	if f.Number != "" {
		ofIncident = ` and incident_id in (select id from incidents where service = ` + service + ` and number = ` + w.arg(f.Number) + `)`
	}
	var parts []string
	if f.Kind != privacy.OfDownloads || f.Number != "" {
		parts = append(parts, `select max(at) as at, actor, role, channel, '' as what, action, count(distinct incident_id)::int as incidents,
				(array_agg(distinct incident_id))[1:5] as ids
			from name_access where service = `+service+` and `+w.String()+ofIncident+` group by date_trunc('minute', at), actor, role, channel, action`)
	}
	if f.Kind != privacy.OfNames && f.Number == "" {
		parts = append(parts, `select at, actor, role, channel, what, '' as action, incidents, null::bigint[] as ids
			from downloads where (service = `+service+` or of_everyone) and `+w.String())
	}
	err = s.list(ctx, &log, `select at, actor, role, channel, what, action, incidents,
			coalesce((select string_agg(number, E'\n' order by number) from incidents i where i.service = `+service+` and i.id = any (ids)), '') as numbers
		from (`+strings.Join(parts, " union all ")+` order by at desc, what, action, actor limit `+w.arg(limit)+` offset `+w.arg(offset)+`) page
		order by at desc, what, action, actor`, w.args...)
	return log, err
}
