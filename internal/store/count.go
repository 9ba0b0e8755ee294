package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// countedRow is the position of the row that is being counted, in a count of a group's rows.
const countedRow = "r"

// Count returns the cells in no order. With no breakdown there is one. Run it in a Survey.
func (s *Store) Count(ctx context.Context, view incident.Visibility, count tally.Pass) ([]tally.Cell, error) {
	f, err := s.countingFilter(ctx, count.Selection, count.Fields()...)
	if err != nil {
		return nil, err
	}
	return s.count(ctx, view, f, count)
}

// CountSample is Count over about so many pages of the incidents, scattered through them. Each cell is also one of Count's.
// It finds none where a sample would be little quicker than the whole count.
func (s *Store) CountSample(ctx context.Context, view incident.Visibility, count tally.Pass, pages int) ([]tally.Cell, error) {
	f, err := s.countingFilter(ctx, count.Selection, count.Fields()...)
	if err != nil || f.source(true) != narrowRows {
		return nil, err
	}
	var all int
	if err := s.get(ctx, &all, `select pg_relation_size('coded') / current_setting('block_size')::int`); err != nil || all < 4*pages {
		return nil, err
	}
	f.sample = 100 * float64(pages) / float64(all)
	return s.count(ctx, view, f, count)
}

func (s *Store) count(ctx context.Context, view incident.Visibility, f filter, count tally.Pass) ([]tally.Cell, error) {
	w := &where{}
	f.of = count.Of
	reader, from := conditionSQL{w, count.Of, countedRow}, f.everyBranch(view, w)
	if count.Of != nil {
		from += " cross join " + rowsOf(count.Of, countedRow)
		w.add(hasRows(count.Of))
	}
	var columns, grouped []string
	keys, inTwoSteps := make([]groupingKey, 0, len(count.By)), false
	for _, by := range count.By {
		key := reader.key(by)
		if count.AtLeast > 1 && by.Field != nil && by.Field.Name() == writtenAddressField {
			key.sql = samePremises(key.sql)
		}
		keys = append(keys, key)
	}
	if len(count.EachOf) > 0 {
		w.add("id = any (?::bigint[])", pq.Int64Array(count.EachOf))
		keys = append(keys, groupingKey{sql: "id"})
	}
	for i, key := range keys {
		if key.everyRow != "" && canCountInTwoSteps(count.Measures, keys) {
			key.sql, inTwoSteps = key.everyRow, true
		} else if key.rows != "" {
			name := "by" + strconv.Itoa(i)
			from += " left join lateral (select distinct " + key.sql + " as key from " + key.rows + " where " + key.sql + " is not null) " + name + " on true"
			key.sql = name + ".key"
		}
		shown := key.sql
		if key.anyCase {
			shown, key.sql = "min("+shown+")", "lower("+shown+")"
		}
		columns, grouped = append(columns, shown), append(grouped, key.sql)
	}
	for _, m := range count.Measures {
		columns = append(columns, reader.aggregate(m))
	}
	query := "select " + strings.Join(columns, ", ") + " from " + from + w.areaJoins() + " where " + w.String()
	if len(grouped) > 0 {
		query += " group by " + strings.Join(grouped, ", ")
	}
	if inTwoSteps {
		withTotals := count.Totals && !slices.ContainsFunc(keys, func(key groupingKey) bool { return key.rows != "" && key.everyRow == "" })
		query, columns = spreadOverRows(query, keys, len(count.Measures), withTotals)
	}
	if count.AtLeast > 0 {
		query += " having " + columns[len(keys)] + " >= " + strconv.Itoa(count.AtLeast)
	}
	if count.Largest {
		query += " order by " + strconv.Itoa(len(keys)+1) + " desc, 1"
	}
	if count.Limit > 0 {
		query += " limit " + strconv.Itoa(count.Limit)
	}
	return s.readCells(ctx, query, w.args, keys, len(count.Measures))
}

// everyBranch adds the filter's conditions, and returns what to select from. Its branches are read apart, each by its own index.
func (f filter) everyBranch(v incident.Visibility, w *where) string {
	branches := f.branches(v, w)
	if len(branches) == 1 {
		w.add(branches[0])
		return f.source(true)
	}
	for i, branch := range branches {
		branches[i] = "select * from " + f.source(true) + " where " + branch
	}
	return "(" + strings.Join(branches, " union all ") + ") coded"
}

func canCountInTwoSteps(measures []tally.Measure, keys []groupingKey) bool {
	addsUp := !slices.ContainsFunc(measures, func(m tally.Measure) bool { return m.Statistic != tally.Count && m.Statistic != tally.Sum })
	return addsUp && !slices.ContainsFunc(keys, func(key groupingKey) bool { return key.anyCase })
}

// anyCode is the key of a total. No stored code is so large.
const anyCode = -noCode

// spreadOverRows takes a count by all the codes of an incident's rows together, which has few cells, and counts each cell under each of its codes.
func spreadOverRows(together string, keys []groupingKey, measures int, withTotals bool) (query string, columns []string) {
	var names []string
	var joins string
	for i, key := range keys {
		name := "key" + strconv.Itoa(i)
		if names = append(names, name); key.everyRow != "" {
			codes := fmt.Sprintf("select code from (select) incident left join (select distinct code from unnest(%s) code where code <> %d) given on true", name, noCode)
			if withTotals {
				codes += " union all select " + strconv.Itoa(anyCode)
			}
			joins += ", lateral (" + codes + ") of_" + name
			name = "of_" + name + ".code"
		}
		columns = append(columns, name)
	}
	grouped := strings.Join(columns, ", ")
	for i := range measures {
		name := "measure" + strconv.Itoa(i)
		names, columns = append(names, name), append(columns, "sum("+name+")")
	}
	return "select " + strings.Join(columns, ", ") + " from (" + together + ") together (" + strings.Join(names, ", ") + ")" + joins + " group by " + grouped, columns
}

func (s *Store) readCells(ctx context.Context, query string, args []any, keys []groupingKey, measures int) (cells []tally.Cell, err error) {
	raw, values := make([]sql.NullString, len(keys)), make([]sql.NullFloat64, measures)
	var into []any
	for i := range raw {
		into = append(into, &raw[i])
	}
	for i := range values {
		into = append(into, &values[i])
	}
	err = s.each(ctx, query, args, into, func() {
		cell := tally.Cell{Keys: make([]string, len(keys)), Values: make([]float64, measures)}
		for i, value := range values {
			cell.Values[i] = value.Float64
		}
		for i, key := range keys {
			if cell.Keys[i] = raw[i].String; raw[i].Valid && key.decode != nil {
				n, _ := strconv.Atoi(raw[i].String) // a key that needs decoding is a whole number
				if cell.Keys[i] = tally.All; n != anyCode || key.everyRow == "" {
					cell.Keys[i] = key.decode(n)
				}
			}
		}
		cells = append(cells, cell)
	})
	return cells, err
}

func (r conditionSQL) aggregate(m tally.Measure) string {
	aggregate := "count(*)"
	if !m.Rows.IsZero() {
		aggregate = "sum(case when " + hasRows(m.Rows.Group()) + " then " + r.rowsFitting(m.Rows) + " end)"
	} else if m.Field != nil {
		aggregate = fmt.Sprintf(map[tally.Statistic]string{
			tally.Count: "count(%s)", tally.Sum: "sum(%s)", tally.Mean: "avg((%s)::float8)",
			tally.Median: "percentile_cont(0.5) within group (order by %s)", tally.P90: "percentile_cont(0.9) within group (order by %s)",
		}[m.Statistic], r.knownNumber(m.Field))
	}
	if !m.Among.IsZero() {
		aggregate += " filter (where " + r.test(m.Among) + ")"
	}
	return aggregate
}

// groupingKey is SQL for what a breakdown groups by, which is a number wherever it can be.
type groupingKey struct {
	sql      string
	decode   func(int) string // nil if the SQL gives the key itself
	anyCase  bool             // text that differs only in case is one key
	rows     string           // the rows that each have a key, if an incident can have several
	everyRow string           // SQL for all those keys as an array, if there is any
}

// periodStart is SQL for the first day of the call's period, as call_day holds a day.
var periodStart = map[string]string{
	"day": "%s", "month": "%s / 100 * 100 + 1", "calendar_year": "%s / 10000 * 10000 + 101", "year": "(%s - 400) / 10000 * 10000 + 401",
	"quarter": "%s / 10000 * 10000 + (%[1]s / 100 %% 100 - 1) / 3 * 300 + 101",
}

func (r conditionSQL) key(by tally.Breakdown) (key groupingKey) {
	f := by.Field
	if f != nil && f.Group() != nil && f.Group() != r.group {
		r, key.rows = r.inEachRow(f.Group())
	}
	cases := by.Cases()
	if len(by.Groups) == 0 && len(f.Cases()) > 0 {
		cases = r.casesOf(f)
	}
	switch {
	case len(cases) > 0:
		key.sql, key.decode = r.caseThatHolds(cases), func(n int) string { return cases[n].Code }
	case f.Kind() == q.KindPeriod:
		key.sql = fmt.Sprintf(periodStart[f.Name()], "nullif(call_day, 0)")
		key.decode = func(n int) string {
			return f.PeriodOf(time.Date(n/10_000, time.Month(n/100%100), n%100, 12, 0, 0, 0, q.London))
		}
	case f.Kind() == q.KindChoices:
		key.sql, key.rows = "chosen", strings.TrimPrefix(key.rows+", "+r.choicesOf(f.Question()), ", ")
	case r.tellsAddedCode(f):
		key.sql = r.answerInJSON(f.Question())
	case by.Step > 0:
		key.sql = fmt.Sprintf("coalesce(floor(%s / %d::float8)::int * %[2]d, %s)", r.knownNumber(f), by.Step, r.operand(f).sql)
	default:
		o := r.operand(f)
		if key.sql, key.anyCase = o.sql, f.Kind() == q.KindText && f.Name() != premisesField && f.Name() != writtenAddressField; !o.isText {
			key.decode = decoder(f)
		}
		if key.rows != "" {
			key.everyRow = r.everyRow(f)
		}
	}
	return key
}

// caseThatHolds is SQL for the position of the case that holds.
func (r conditionSQL) caseThatHolds(cases []q.Case) string {
	if lookUp, possible := r.lookUpCase(cases); possible {
		return lookUp
	}
	choice := "case"
	for i, one := range cases {
		choice += " when " + r.test(one.When) + " then " + strconv.Itoa(i)
	}
	return choice + " end"
}

// lookUpCase finds the case in one step, where they are all lists of the codes of one field.
func (r conditionSQL) lookUpCase(cases []q.Case) (lookUp string, possible bool) {
	f := cases[0].When.Field()
	if f == nil || r.slots()[f.Name()].column == "" || f.Group() != nil && f.Group() != r.group {
		return "", false
	}
	var positions pq.Int64Array
	for i, one := range cases {
		if one.When.Field() != f || len(one.When.Codes()) == 0 {
			return "", false
		}
		for _, code := range one.When.Codes() {
			n := encode(f, code)
			if n < 0 || n > -noCode {
				return "", false
			}
			for len(positions) <= n {
				positions = append(positions, -1)
			}
			positions[n] = int64(i)
		}
	}
	return "nullif((" + r.arg(positions) + "::int[])[" + r.operand(f).sql + " + 1], -1)", true
}

// PremisesAddresses returns the latest address in view of each of some premises.
func (s *Store) PremisesAddresses(ctx context.Context, v incident.Visibility, keys []string) (map[string]string, error) {
	w := &where{}
	query := `select key, coalesce((select address from incidents where address_key <> '' and address_key = key and ` + inView(v, w) +
		` order by listed_at desc limit 1), '') from unnest(` + w.arg(pq.StringArray(keys)) + `::text[]) key`
	addresses := make(map[string]string, len(keys))
	var key, address string
	return addresses, s.each(ctx, query, w.args, []any{&key, &address}, func() { addresses[key] = address })
}
