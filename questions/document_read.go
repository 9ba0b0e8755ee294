package questions

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	maxFaults      = 50
	maxRowIDLength = 64
	maxExtras      = 2000
)

// UnmarshalJSON reads a document. It fails, with a *SyntaxError, only if the
// text is not a JSON object; what else is wrong with its shape goes in Faults.
// Every answer is marked as pre-populated, and a null is an answer cleared.
// The key of an added question is a fault until Use gives the document a set that has it.
func (d *Document) UnmarshalJSON(data []byte) error {
	*d = Document{Record: &Record{}}
	err := scan(data, func(s *scanner) { (&documentReader{scanner: s, doc: d, set: national}).read() })
	d.reportUnknown()
	return err
}

// ReadStored reads a document that was stored, perhaps by a later release. What it does not know is no fault:
// the record keeps it, and writes it out again.
func (set *Set) ReadStored(data []byte) (*Document, error) {
	d := &Document{Record: &Record{answers: answers{set: set}}}
	err := scan(data, func(s *scanner) { (&documentReader{scanner: s, doc: d, set: set, stored: true}).read() })
	d.Record.Use(set)
	return d, err
}

type documentReader struct {
	*scanner
	doc         *Document
	set         *Set
	stored      bool
	notSupplied []string
}

func (r *documentReader) fault(path, rule, message string) {
	if len(r.doc.Faults) < maxFaults {
		r.doc.Faults = append(r.doc.Faults, Fault{path, rule, message})
	}
}

// unknown reports a key and skips its value. Finding the nearest key is slow, so it stops when the faults are full.
func (r *documentReader) unknown(prefix, key string, advise func() string) {
	if len(r.doc.Faults) < maxFaults {
		key = CleanText(key)
		r.fault(prefix+key, "unknown-key", "Unknown key "+quoteShort(key)+": "+advise())
	}
	r.skip()
}

// keeps reports whether an unknown answer is kept: any that was stored, and one that a set given later may know.
func (r *documentReader) keeps(key string, kept []member) bool {
	return r.stored || isAddedKey(key) && len(kept) < 2*maxAddedQuestions
}

func (r *documentReader) keep(kept *[]member, key string) {
	*kept = append(*kept, member{key, r.raw()})
}

// expect reports whether the next value is an object or an array as wanted, and consumes it if not.
func (r *documentReader) expect(want jsontext.Kind, path string) bool {
	kind := r.peek()
	if kind == want {
		return true
	}
	if kind != 'n' {
		shape := map[jsontext.Kind]string{'{': "an object", '[': "an array"}[want]
		r.fault(path, "wrong-type", "Give "+path+" as "+shape)
	}
	r.skip()
	return false
}

// scalar consumes the next value as text. It gives "" for null, and for an object or array, which is a fault.
func (r *documentReader) scalar(path fmt.Stringer) string {
	switch r.peek() {
	case '{', '[':
		r.fault(path.String(), "wrong-type", "Give "+path.String()+" as one value, not as an object or an array")
	case 'n':
	default:
		return r.token()
	}
	r.skip()
	return ""
}

// plainPath is the path of something that is not an answer.
type plainPath string

func (p plainPath) String() string { return string(p) }

func (r *documentReader) read() {
	for key := range r.members() {
		g := GroupByName(key)
		switch {
		case key == keyAnswers:
			r.readAnswers()
		case g != nil:
			r.readRows(g)
		case key == keyStatus:
			r.readStatus()
		case key == keyNotes:
			r.readNotes()
		case key == keyNotSupplied:
			r.readNotSupplied()
		case key == keyExtra:
			r.doc.Record.Extra = r.readExtras(keyExtra)
		case key == keyNationalID:
			r.doc.NationalStatisticsNumber = cleanLine(r.scalar(plainPath(key)))
		case key == keyHistorical, key == keyApproximate:
			r.readSource(key)
		case key == keyPrimaryFire:
			r.readStatedClass()
		case key == keyTotals:
			r.readTotals()
		case key == keyPriority, slices.Contains(addedByGet, key):
			r.skip()
		case r.stored:
			r.keep(&r.doc.Record.unknownParts, key)
		case ByNumber(key) != nil:
			r.unknown("", key, func() string { return r.set.adviseOnQuestion(nil, key) })
		default:
			r.unknown("", key, func() string { return adviseOnKey(key, documentKeys()) })
		}
	}
	r.markNotSupplied()
}

func documentKeys() []string {
	keys := []string{keyStatus, keyAnswers, keyNotes, keyNotSupplied, keyExtra, keyNationalID, keyPriority, keyHistorical, keyApproximate, keyTotals}
	for _, g := range groups {
		keys = append(keys, g.Name)
	}
	return keys
}

func (r *documentReader) readStatus() {
	text := strings.TrimSpace(r.scalar(plainPath(keyStatus)))
	if status, err := strconv.Atoi(wholeNumber(text)); err == nil {
		r.doc.Status = &status
	} else if text != "" {
		r.fault(keyStatus, "invalid", "Give the status as a number, such as 50: "+quoteShort(text)+" is not one")
	}
}

func (r *documentReader) readAnswers() {
	if !r.expect('{', keyAnswers) {
		return
	}
	for key := range r.members() {
		switch q, kept := r.set.byKey[questionKey{nil, key}], &r.doc.Record.unknown; {
		case q != nil:
			r.readAnswer(q.Path())
		case r.keeps(key, *kept):
			r.keep(kept, key)
		default:
			r.unknown("", key, func() string { return r.set.adviseOnQuestion(nil, key) })
		}
	}
}

func (r *documentReader) readAnswer(p Path) {
	var text string
	switch kind := r.peek(); {
	case kind == '"':
		text = r.token()
	case kind == '[' && p.Question.Kind == KindChoices:
		var codes []string
		for range r.elements() {
			codes = append(codes, r.scalar(p))
		}
		if text = strings.Join(codes, ChoiceSeparator); text == "" {
			r.doc.Record.Put(p, Answer{Origin: Prepopulated})
		}
	case kind == 'n':
		r.skip()
		r.doc.Record.Put(p, Answer{Origin: Prepopulated})
		return
	default:
		if text = r.scalar(p); kind == '0' {
			text = p.Question.fromJSONNumber(text)
		}
	}
	if value := p.Question.Normalise(text); value != "" {
		r.doc.Record.Put(p, Answer{Value: value, Origin: Prepopulated})
	}
}

// fromJSONNumber restores what writing a value as a number has done to it.
func (q *Question) fromJSONNumber(text string) string {
	text = wholeNumber(text)
	if q.format == unNumberFormat && len(text) < q.Max {
		return strings.Repeat("0", q.Max-len(text)) + text
	}
	return text
}

func (r *documentReader) readRows(g *Group) {
	if !r.expect('[', g.Name) {
		return
	}
	for i := range r.elements() {
		if i >= MaxRows {
			if i == MaxRows {
				r.fault(g.Name, "too-many", fmt.Sprintf("List %d rows at most in %s", MaxRows, g.Name))
			}
			r.skip()
			continue
		}
		r.doc.Record.AddRow(g, "")
		if path := g.Name + "[" + strconv.Itoa(i) + "]"; r.peek() == '{' {
			r.readRow(g, i, path)
		} else {
			r.fault(path, "wrong-type", "Give "+path+" as an object")
			r.skip()
		}
	}
}

func (r *documentReader) readRow(g *Group, i int, path string) {
	record := r.doc.Record
	for key := range r.members() {
		switch q := r.set.byKey[questionKey{g, key}]; {
		case q != nil:
			r.readAnswer(q.In(i))
		case key == keyExtra:
			record.Rows(g)[i].Extra = r.readExtras(path + "." + keyExtra)
		case key == keyID:
			id := cleanLine(r.scalar(plainPath(path + "." + keyID)))
			if len(id) > maxRowIDLength || id != "" && record.RowByID(g, id) >= 0 {
				r.fault(path+"."+keyID, "invalid", fmt.Sprintf("Give each row an id of its own, of %d characters at most", maxRowIDLength))
				continue
			}
			record.Rows(g)[i].ID = id
		case r.keeps(key, record.Rows(g)[i].unknown):
			r.keep(&record.Rows(g)[i].unknown, key)
		default:
			r.unknown(path+".", key, func() string { return r.set.adviseOnQuestion(g, key) })
		}
	}
}

func (r *documentReader) readNotes() {
	if !r.expect('{', keyNotes) {
		return
	}
	for key := range r.members() {
		if i := slices.Index(noteKeys, key); i >= 0 {
			*r.doc.Record.Notes.fields()[i] = CleanText(r.scalar(plainPath(keyNotes + "." + key)))
		} else if r.stored {
			r.keep(&r.doc.Record.unknownNotes, key)
		} else {
			r.unknown(keyNotes+".", key, func() string { return adviseOnKey(key, noteKeys) })
		}
	}
}

func (r *documentReader) readExtras(path string) Extras {
	if !r.expect('[', path) {
		return nil
	}
	var extras Extras
	for range r.elements() {
		if !r.expect('{', path+"[]") {
			continue
		}
		var e Extra
		for key := range r.members() {
			switch key {
			case "name":
				e.Name = CleanText(r.scalar(plainPath(path)))
			case "value":
				e.Value = CleanText(r.scalar(plainPath(path)))
			default:
				r.unknown(path+".", key, func() string { return adviseOnKey(key, []string{"name", "value"}) })
			}
		}
		extras = append(extras, e)
	}
	if len(extras) > maxExtras {
		r.fault(path, "too-many", fmt.Sprintf("List %d extras at most in %s", maxExtras, path))
	}
	return extras
}

func (r *documentReader) readNotSupplied() {
	if !r.expect('[', keyNotSupplied) {
		return
	}
	for range r.elements() {
		text := r.scalar(plainPath(keyNotSupplied))
		if strings.HasSuffix(text, "]."+strings.TrimSuffix(DeployedFromEasting.Number, "a")) {
			r.notSupplied = append(r.notSupplied, text+"a", text+"b") // the pair goes by one number
		} else {
			r.notSupplied = append(r.notSupplied, text)
		}
	}
}

// markNotSupplied runs last, since the list may come before the rows that it names.
func (r *documentReader) markNotSupplied() {
	record := r.doc.Record
	for _, text := range r.notSupplied {
		if len(r.doc.Faults) == maxFaults {
			return
		}
		p, err := r.set.ParsePath(text)
		switch {
		case err != nil && (r.stored || strings.Contains(text, localPrefix) || strings.Contains(text, nationalPrefix)):
			record.unknownNotSupplied = append(record.unknownNotSupplied, text)
		case err != nil:
			r.fault(keyNotSupplied, "invalid", "Correct not_supplied: "+err.Error())
		case !r.stored && !record.MayOmit(p.Question):
			r.fault(text, "invalid", "Take "+text+" out of not_supplied: only names and answers that the official schemas let a sender omit may be listed")
		case p.Question.Group != nil && p.Row >= len(record.Rows(p.Question.Group)):
			r.fault(text, "invalid", "Take "+text+" out of not_supplied: there is no such row")
		case record.At(p).Value == "":
			record.Put(p, Answer{Origin: Prepopulated, NotSupplied: true})
		}
	}
}
