package typeahead_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
)

func scope(answers map[*q.Question]string) q.Scope {
	r := &q.Record{}
	for question, value := range answers {
		r.Set(question.Path(), value, q.Entered)
	}
	return q.Scope{Effective: r}
}

func search(question *q.Question, s q.Scope, query string) []q.Option {
	return typeahead.Search(question, s.Offered(question), query, typeahead.Likeliest(question, s, nil))
}

func TestOfficersWordsFindTheOptionFirst(t *testing.T) {
	for question, cases := range map[*q.Question]map[string]string{
		q.PropertyType: {
			"wheely bin": "428", "wheeliebin": "428", "wheelie bins": "428", "whelie bni": "428", "HMO": "30", "unlicensed hmo 3": "41",
			"skip": "426", "skips": "426", "care home": "71", "car": "340", "car fire": "340", "hosptial": "240", "hosp": "240",
			"lorries": "345", "buses": "347", "428": "428", "café": "212", "high-rise": "12", "bungalo": "2", "house": "1",
			"take away": "211", "resturant": "212", "restraunt": "212", "tesco": "98", "shed": "272", "rubbish": "440", "b&b": "62", "semi-detached house": "1",
		},
		q.MobiliseType:       {"AFA": "1", "afa": "1", "RTC": "91", "rta": "91", "persons reported": "50", "chimeny": "39"},
		q.SpecialServiceType: {"cat up tree": "71", "cat stuck up a tree": "71", "RTC": "8", "rtc extrication": "1", "locked out": "253", "ring": "260"},
		q.FalseAlarmReason:   {"burnt toast": "23", "hoax": "10", "vaping": "22", "faulty smoke": "31", "AFA": "31"},
		q.EquipmentType:      {"BA": "27", "tic": "64", "hose reel": "1", "13.5": "40", "defib": "70"},
		q.Cause:              {"chip pan": "6", "chippan": "6", "cihp pan": "6"},
		q.VehicleType:        {"alp": "ALP", "pump": "PPL"},
	} {
		for query, code := range cases {
			found := search(question, scope(nil), query)
			if len(found) == 0 || found[0].Code != code {
				t.Errorf("%s %q: want %s first, got %v", question, query, code, found[:min(3, len(found))])
			}
		}
	}
}

func TestEveryOptionIsFoundByItsLabelAndByItsCode(t *testing.T) {
	for _, question := range q.All() {
		offered := scope(nil).Offered(question)
		for i, o := range offered {
			offered := offered[max(0, i-10):min(len(offered), i+10)] // its neighbours are its closest rivals
			if found := typeahead.Search(question, offered, o.Code, nil); found[0].Code != o.Code {
				t.Errorf("%s: code %s finds %s first", question, o.Code, found[0].Code)
			}
			found := typeahead.Search(question, offered, o.Label, nil)
			if !slices.ContainsFunc(found, func(f q.Option) bool { return f.Code == o.Code }) {
				t.Errorf("%s: %q does not find itself", question, o.Label)
			}
		}
	}
}

func TestWordsSpeltAsTheySoundAreFound(t *testing.T) {
	for query, want := range map[string]string{"mosk": "302", "skool": "201", "garidge": "160", "farmasee": "90"} {
		found := search(q.PropertyType, scope(nil), query)
		if !slices.ContainsFunc(found[:min(3, len(found))], func(o q.Option) bool { return o.Code == want }) {
			t.Errorf("%q finds %v", query, found)
		}
	}
}

func TestOnlyOfferedOptionsAreFound(t *testing.T) {
	if found := search(q.Cause, scope(map[*q.Question]string{q.Motive: "0"}), "chip pan"); found[0].Code != "45" {
		t.Errorf("with the motive not known, got %v", found[0])
	}
	for _, query := range []string{"zzzqqq", "?!", "\x00\xff", strings.Repeat("zq ", 100_000)} {
		found := search(q.PropertyType, scope(nil), query)
		if len(found) == 0 || slices.ContainsFunc(found, func(o q.Option) bool { return !strings.Contains(strings.ToLower(o.Label), "other") }) {
			t.Errorf("%.20q finds %v", query, found)
		}
	}
}

func TestWordsThatAreNotKnownFindTheNearestOther(t *testing.T) {
	for _, c := range []struct {
		question          *q.Question
		call, query, want string
		place             int
	}{
		{q.PropertyType, "60", "zzzqqq", "351", 0}, {q.PropertyType, "", "zzzqqq shop", "108", 2}, {q.SpecialServiceType, "128", "zzzqqq", "245", 0},
		{q.PropertyType, "", "kettle", "454", 2}, {q.EquipmentType, "", "zzzqqq ladder", "45", 2}, {q.MobiliseType, "", "zzzqqq", "9999", 0},
	} {
		found := search(c.question, scope(map[*q.Question]string{q.MobiliseType: c.call}), c.query)
		if at := slices.IndexFunc(found, func(o q.Option) bool { return o.Code == c.want }); at < 0 || at > c.place {
			t.Errorf("%s %q: %s is at %d of %v", c.question, c.query, c.want, at, found)
		}
	}
	for _, question := range q.All() {
		if offered := scope(nil).Offered(question); len(offered) > 0 && typeahead.IsClosedList(question) && len(search(question, scope(nil), "zzzqqq")) == 0 {
			t.Errorf("%s comes back empty", question)
		}
	}
}

func TestAnEmptyQueryListsAllWithTheLikeliestFirst(t *testing.T) {
	s := scope(map[*q.Question]string{q.MobiliseType: "59"})
	if found := search(q.PropertyType, s, " "); len(found) != len(s.Offered(q.PropertyType)) || found[0].Code != "345" {
		t.Errorf("got %d, starting %v", len(found), found[0])
	}
}

func TestTheCallSuggestsTheLikeliest(t *testing.T) {
	for _, c := range []struct {
		call     string
		question *q.Question
		want     string
	}{
		{"1", q.Category, q.FalseAlarm}, {"164", q.Category, q.FalseAlarm}, {"36", q.Category, q.Fire}, {"128", q.Category, q.SpecialService},
		{"34", q.PropertyType, "310"}, {"60", q.PropertyType, "340"}, {"36", q.PropertyType, "1"}, {"35", q.PropertyType, "380"},
		{"134", q.SpecialServiceType, "65"}, {"90", q.SpecialServiceType, "253"}, {"2", q.FalseAlarmReason, "143"},
	} {
		likely := typeahead.Likeliest(c.question, scope(map[*q.Question]string{q.MobiliseType: c.call}), nil)
		if len(likely) == 0 || len(likely) > typeahead.MaxSuggestions || likely[0].Code != c.want {
			t.Errorf("%s after call %s: want %s first, got %v", c.question, c.call, c.want, likely)
		}
	}
}

func TestLastTimeLeadsUnlessTheCallSaysOtherwise(t *testing.T) {
	last := scope(map[*q.Question]string{q.PropertyType: "230", q.Category: q.Fire}).Effective
	alarm, carFire := scope(map[*q.Question]string{q.MobiliseType: "1"}), scope(map[*q.Question]string{q.MobiliseType: "60"})
	if first := typeahead.Likeliest(q.PropertyType, alarm, last)[0]; first.Code != "230" || first.Reason != typeahead.BecauseOfLastTime {
		t.Errorf("an alarm at the museum suggests %v", first)
	}
	if first := typeahead.Likeliest(q.PropertyType, carFire, last)[0]; first.Code != "340" {
		t.Errorf("a car fire outside the museum suggests %v", first)
	}
	if first := typeahead.Likeliest(q.Category, alarm, last)[0]; first.Code != q.FalseAlarm {
		t.Errorf("last time's fire makes an alarm suggest %v", first)
	}
}

func BenchmarkSearch(b *testing.B) {
	offered := scope(nil).Offered(q.PropertyType)
	for b.Loop() {
		typeahead.Search(q.PropertyType, offered, "wheely bin", nil)
	}
}

func TestAWordThatIsSpeltRightBringsNoFarFetchedMatches(t *testing.T) {
	source := q.IgnitionSource
	labels := func(query string) (all string) {
		for _, o := range typeahead.Search(source, source.Options(), query, nil) {
			all += o.Label + "\n"
		}
		return all
	}
	if found := labels("cooker"); !strings.HasPrefix(found, "Cooker") || strings.Contains(found, "Copiers") {
		t.Errorf("cooker finds:\n%s", found)
	}
	if found := labels("kopiers"); !strings.Contains(found, "Copiers") {
		t.Errorf("kopiers finds:\n%s", found)
	}
}
