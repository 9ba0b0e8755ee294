package store

import (
	"context"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/reports"
	"example.com/irs/internal/selection"
)

// Survey runs a report's queries on the replica, all against the same data.
func (s *Store) Survey(ctx context.Context, work func(tx *Store) error) error {
	return s.Replica().Snapshot(ctx, func(tx *Store) error {
		// Compiling these queries takes longer than running them, and their groups should stay in memory.
		// PostgreSQL's own costs would put it off using several processors, and reading the index that holds the codes.
		if _, err := tx.exec(ctx, `set local jit = off; set local work_mem = '64MB'; set local parallel_tuple_cost = 0.01; set local random_page_cost = 1.1`); err != nil {
			return err
		}
		return work(tx)
	})
}

// each scans every row into the same places, and calls found after each.
func (s *Store) each(ctx context.Context, query string, args, into []any, found func()) error {
	rows, err := s.q.QueryContext(ctx, query, args...)
	if err != nil {
		return translate(err)
	}
	defer func() { _ = rows.Close() }() // Err reports what matters
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return translate(err)
		}
		found()
	}
	return translate(rows.Err())
}

// Descriptions returns the commonest descriptions of each question's "Other", so many for each at most.
func (s *Store) Descriptions(ctx context.Context, v incident.Visibility, selected selection.Selection, most int) (descriptions []reports.Description, err error) {
	w, f := &where{}, filter{Selection: selected}
	f.applyAll(v, w)
	err = s.list(ctx, &descriptions, `
		select question, text, spellings, incidents from (
			select part[3] as question, text, string_agg(distinct spelling, E'\n') as spellings, count(distinct id) as incidents,
				row_number() over (partition by part[3] order by count(distinct id) desc, text) as place
			from (select id, answers, word_paths from `+f.source(true)+` where `+w.String()+` and word_paths like '%.other%') described,
				regexp_matches(word_paths, '(?:^| )(?:(\w+)\[(\d+)\]\.)?(\d[\w.]*)\.other', 'g') part,
				lower((coalesce(answers -> part[1] -> part[2]::int, answers -> 'answers') ->> (part[3] || '.other')) collate "C") spelling,
				regexp_replace(rtrim(spelling, '. '), ' +', ' ', 'g') text
			where text <> '' group by 1, 2
		) ranked where place <= `+w.arg(most)+` order by question, place`, w.args...)
	return descriptions, err
}
