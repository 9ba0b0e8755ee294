package questions

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Source is what the system that an incident came from says about it, besides its answers.
type Source struct {
	// Historical marks an incident that was completed in another system.
	Historical bool
	// ApproximateLocation marks co-ordinates that were masked or rounded.
	ApproximateLocation bool
	// PrimaryFire is Yes, No or empty. It decides the class of a historical fire whose answers do not.
	PrimaryFire string
	// totals stands in for the victims of a historical incident that lists none. Get and Set reach it.
	totals totals
}

// totals counts casualties. Each count is a whole number in decimal, or empty if the source has none.
type totals struct {
	fatalities, fireFatalities, injuries, rescues string
}

const (
	keyHistorical  = "historical"
	keyApproximate = "approximate_location"
	keyPrimaryFire = "is_primary_fire"
	keyTotals      = "totals"

	maxTotal = 9999
)

// totalKeys names the totals, in the order of totals.fields.
var totalKeys = []string{"fatalities", "fire_fatalities", "injuries", "rescues"}

func (t *totals) fields() []*string {
	return []*string{&t.fatalities, &t.fireFatalities, &t.injuries, &t.rescues}
}

// SourceKeys returns the keys of a Source's parts, as a mapping or a history names them:
// "historical", "approximate_location", "is_primary_fire", "totals.injuries" and so on.
func SourceKeys() []string {
	keys := []string{keyHistorical, keyApproximate, keyPrimaryFire}
	for _, key := range totalKeys {
		keys = append(keys, keyTotals+"."+key)
	}
	return keys
}

func (s *Source) flag(key string) *bool {
	switch key {
	case keyHistorical:
		return &s.Historical
	case keyApproximate:
		return &s.ApproximateLocation
	}
	return nil
}

func (s *Source) text(key string) *string {
	if key == keyPrimaryFire {
		return &s.PrimaryFire
	}
	if name, isTotal := strings.CutPrefix(key, keyTotals+"."); isTotal {
		for i, total := range s.totals.fields() {
			if totalKeys[i] == name {
				return total
			}
		}
	}
	return nil
}

// Get returns the part with one of SourceKeys. A mark is Yes, or empty.
func (s Source) Get(key string) string {
	if flag := s.flag(key); flag != nil && *flag {
		return Yes
	}
	if text := s.text(key); text != nil {
		return *text
	}
	return ""
}

// Set reads text into the part with one of SourceKeys. Empty text clears it.
// The error says what a person should do about text that cannot be read.
func (s *Source) Set(key, text string) error {
	text = cleanLine(text)
	flag, field := s.flag(key), s.text(key)
	switch {
	case flag == nil && field == nil:
		return errors.New(adviseOnKey(key, SourceKeys()))
	case text == "":
	case flag != nil || key == keyPrimaryFire:
		answer := OverTheBorder.Normalise(text) // any question of yes or no reads it
		if answer != Yes && answer != No {
			return fmt.Errorf("give %s as true or false: %s is neither", key, quoteShort(text))
		}
		text = answer
	default:
		n, err := strconv.Atoi(wholeNumber(text))
		if err != nil || n < 0 || n > maxTotal {
			return fmt.Errorf("give %s as a whole number from 0 to %d: %s is not one", key, maxTotal, quoteShort(text))
		}
		text = strconv.Itoa(n)
	}
	if flag != nil {
		*flag = text == Yes
	} else {
		*field = text
	}
	return nil
}

func (r *documentReader) readSource(key string) {
	if err := r.doc.Record.Source.Set(key, r.scalar(plainPath(key))); err != nil {
		r.fault(key, "invalid", "G"+err.Error()[1:])
	}
}

// readStatedClass reads is_primary_fire. The API adds that key to every incident, so nothing in it is a fault.
func (r *documentReader) readStatedClass() {
	if kind := r.peek(); kind == '{' || kind == '[' || kind == 'n' {
		r.skip()
		return
	}
	_ = r.doc.Record.Source.Set(keyPrimaryFire, r.token())
}

func (r *documentReader) readTotals() {
	if !r.expect('{', keyTotals) {
		return
	}
	for key := range r.members() {
		if path := keyTotals + "." + key; r.doc.Record.Source.text(path) != nil {
			r.readSource(path)
		} else if r.stored {
			r.keep(&r.doc.Record.unknownTotals, key)
		} else {
			r.unknown(keyTotals+".", key, func() string { return adviseOnKey(key, totalKeys) })
		}
	}
}

func (w *writer) source(s Source, unknownTotals []member) {
	if s == (Source{}) && len(unknownTotals) == 0 {
		return
	}
	if s.Historical {
		w.key(keyHistorical).boolean(true)
	}
	if s.Historical && s.PrimaryFire != "" {
		w.key(keyPrimaryFire).boolean(s.PrimaryFire == Yes)
	}
	if s.ApproximateLocation {
		w.key(keyApproximate).boolean(true)
	}
	if s.totals == (totals{}) && len(unknownTotals) == 0 {
		return
	}
	w.key(keyTotals).raw('{')
	for i, total := range s.totals.fields() {
		if n, err := strconv.Atoi(*total); err == nil {
			w.key(totalKeys[i]).number(n)
		}
	}
	w.members(unknownTotals)
	w.raw('}')
}

func (w *writer) boolean(b bool) { *w = strconv.AppendBool(*w, b) }

// OptionOrBranch is like Option, but also finds a branch of the question's
// hierarchy, which a historical incident may give where its source has no leaf.
func (q *Question) OptionOrBranch(code string) (Option, bool) {
	if o, listed := q.Option(code); listed || q.Hierarchy == nil {
		return o, listed
	}
	branch := q.Hierarchy.Node(code)
	if branch == nil {
		return Option{}, false
	}
	o := Option{Code: branch.Code, Label: branch.Label}
	if branch.Parent != nil {
		o.Heading = branch.Parent.Path()
	}
	return o, true
}
