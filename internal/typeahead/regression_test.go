package typeahead

import (
	"slices"
	"testing"

	q "example.com/irs/questions"
)

func TestARegressionLearnsOnlyFromWhatComesBeforeItsQuestion(t *testing.T) {
	record := func(note, property, service string) *q.Record {
		r := &q.Record{}
		r.Notes.General = note
		r.Set(q.MobiliseType.Path(), "124", q.Entered)
		r.Set(q.PropertyType.Path(), property, q.Entered)
		r.Set(q.SpecialServiceType.Path(), service, q.Entered)
		return r
	}
	pair := []Example{NewExample(record("cat in shed", "272", "97"), true), NewExample(record("cat in tree", "394", "71"), true)}
	l := Learn(append(slices.Repeat(pair, 30), NewExample(record("Qwyxl", "1", "97"), true))).lessons["3.2"]
	for c, want := range map[[2]string]bool{{"2.3", "124"}: true, {noteWords, "shed"}: true, {"3.2", "272"}: false, {"3.3", "97"}: false, {noteWords, "qwyxl"}: false} {
		if has := l.regression[clueOf(c[0], c[1])] != nil; has != want {
			t.Errorf("a weight for %v: %t", c, has)
		}
	}
	chances := []float64{1, 1, 1}
	l.regression.weigh(evidenceOf(record("dog in shed", "", ""), true), chances)
	if shed := chances[slices.Index(l.codes, "272")]; shed < 0.6 {
		t.Errorf("%v have the chances %v", l.codes, chances)
	}
}
