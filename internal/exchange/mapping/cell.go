package mapping

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// reading is what a cell was read as: a value, or why there is none, or neither.
type reading struct {
	value, why string
	// foreseen is true where the mapping itself says that the text does not decide the answer.
	foreseen bool
	// ofClock is true where the fault is in the column for the time of day.
	ofClock bool
	// unplaced is true of a label that a person could give a code. candidates are the codes that it fits.
	unplaced   bool
	candidates []string
	// partly is true where only some of the columns that were joined could be read.
	partly bool
	masked bool
	// remark is what to say of a value that is loaded all the same.
	remark *Problem
}

func unreadable(err error) reading {
	return reading{why: strings.ToUpper(err.Error()[:1]) + err.Error()[1:]}
}

const maxRemembered = 5000

// read turns a cell into the value that its target takes.
func (l *Layout) read(b *binding, row sheet.Row, cell string, in *Incident, position int) reading {
	q := b.target.Question
	if q != nil && q.Kind == questions.KindTime {
		return l.readTime(b, row, sheet.Text(cell), in)
	}
	if known, ok := b.seen[cell]; ok {
		return known
	}
	r := b.readText(cell, in, position)
	if q != nil && r.value != "" && !hasList(q) {
		r.value = q.Normalise(r.value)
		if problem := q.Problem(r.value); problem != "" && !mayBeKeptDistrict(q, row, in) {
			r = reading{why: problem}
		}
	}
	if hasList(q) && (q.Kind != questions.KindChoice || r.value == cell) && len(b.seen) < maxRemembered {
		if b.seen == nil {
			b.seen = map[string]reading{}
		}
		b.seen[strings.Clone(cell)] = r
	}
	return r
}

func (b *binding) readText(cell string, in *Incident, position int) reading {
	q, text := b.target.Question, sheet.Text(cell)
	if b.synonyms != nil {
		codes, listed := b.synonyms[labelKey(cmp.Or(text, cell))]
		switch {
		case len(codes) == 1:
			return reading{value: asOffered(q, codes[0], questions.Scope{Effective: in.Document.Record, Row: position})}
		case len(codes) > 1:
			return reading{why: undecided(q, codes), candidates: codes, foreseen: true}
		case listed, b.OnlyListed:
			return reading{}
		}
	}
	if _, literal := sheet.Literal(cell); !literal && (b.target.Note(&questions.Notes{}) == nil || sheet.Failure(text) != nil) {
		if r, ok := b.readMadeDate(text, in, position); ok {
			return r
		}
		if isCoordinate(q) && sheet.MayBeThousands(text) {
			return reading{why: "This may have a point between its thousands; write it in whole metres, like 430000"}
		}
		var err error
		if text, err = sheet.Identifier(text); err != nil {
			return unreadable(err)
		}
	}
	switch {
	case b.target.Field == PrimaryFire:
		return b.readStatedClass(text)
	case b.target.isTotal() && meansNothing(text):
		return reading{}
	case b.target.IsSource() && !b.target.isTotal():
		return readYesOrNo(text)
	case q == nil:
		return reading{value: text}
	case hasList(q):
		return b.readCode(text, in, position)
	case q.Kind == questions.KindNumber:
		return readNumber(q, text)
	case q.Kind == questions.KindStation && q.Problem(q.Normalise(text)) != "":
		return in.setting.station(in.Document.Record.Value(questions.Service), text)
	}
	return reading{value: text}
}

func readNumber(q *questions.Question, text string) reading {
	n, err := sheet.Whole(text)
	if errors.Is(err, sheet.ErrNotWhole) && q.Max == questions.Easting.Max {
		// Mapping software gives fractions of a metre. Below 1000 the point may be parting thousands.
		if metres, _ := sheet.Number(text); metres >= 1000 && metres < float64(q.Max) {
			n, err = int(math.Round(metres)), nil
		}
	}
	if err != nil {
		return unreadable(err)
	}
	return reading{value: strconv.Itoa(n)}
}

// gives reports whether a column has something for the binding. NA is R's blank, unless the mapping has it as a label.
func (b *binding) gives(row sheet.Row, column int) bool {
	return !b.isBlank(row.Cell(column)) || row.Cells[column] == "NA" && b.synonyms["na"] != nil
}

// isBlank reports whether the source writes this text for no answer.
func (b *binding) isBlank(text string) bool {
	if text == "" || b.Blank == nil {
		return text == ""
	}
	tidied, _ := sheet.Identifier(text) // a number that has lost digits is not blank
	return slices.ContainsFunc(b.Blank, func(blank string) bool { return strings.EqualFold(blank, tidied) })
}

func readStatus(text string) (int, bool) {
	if n, err := sheet.Whole(text); err == nil {
		return n, true
	}
	for _, s := range rules.Statuses() {
		if sheet.Fold(s.Label()) == sheet.Fold(text) {
			return int(s), true
		}
	}
	return 0, false
}
