package rules_test

import (
	"strings"
	"testing"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func TestTheFirstLineThatFitsClassifiesAFire(t *testing.T) {
	for changes, want := range map[string]q.Classification{
		"":                      q.Primary,
		"3.8=yes":               q.Secondary,
		"3.8=yes 3.9=yes":       q.Secondary,
		"3.9=yes":               q.Chimney,
		"2.3=39":                q.Chimney,
		"2.3=43":                q.Secondary,
		"3.2=340 3.9=yes":       q.Primary,
		"3.2=426":               q.Secondary,
		"3.2=426 3.7=4":         q.Secondary,
		"3.2=426 3.7=5":         q.Primary,
		"3.8=yes 3.5=yes":       q.Primary,
		"3.2= 3.5=yes":          q.Primary,
		"3.5= vehicles":         q.Primary, // no missing answer could make it anything else
		"3.2=426 3.5=":          "",
		"3.9=yes vehicles":      "",
		"3.2=":                  "",
		"3.8=perhaps":           "",
		"3.1=FalseAlarm 3.7=9":  "",
		"3.1=SpecialService":    "",
		"3.1= 3.5=yes 3.7=9 ":   "",
		"3.2=426 3.7=five 3.5=": "",
	} {
		e := rules.Evaluate(changed(t, changes), today)
		if _, classified := e.IsPrimaryFire(); e.Classification != want || classified != (want != "") {
			t.Errorf("%q is %q, want %q", changes, e.Classification, want)
		}
		if fire := e.Effective.Value(q.Category) == q.Fire; fire != (e.Reason() != "") {
			t.Errorf("%q has the reason %q", changes, e.Reason())
		}
	}
}

func TestRoutingDefaultsAndFixedAnswers(t *testing.T) {
	const victim, service = "3.5=yes victims[0].9.6=", "3.1=SpecialService 3.3="
	for changes, want := range map[string]string{
		"":                                  "1.6=fixed:DW 3.7=default:1 5.6=fixed:98 5.22=fixed:no 7.7=default:no 5.18=default:no vehicles[0].6.11=default:FDW07",
		"3.1=":                              "2.4=default:no 3.7=absent 5.15=absent 5.18=absent 3.8=absent",
		"3.1=FalseAlarm 3.5= 2.4=yes":       "2.4=absent 3.5=default:no 6.15=default:no 5.22=absent equipment[0].6.16=absent",
		"3.2=426 3.5=":                      "5.15=asked 5.16=absent 8.1=absent 3.8=fixed:no",
		"2.3=49 7.3=":                       "2.4=default:yes 6.15=default:no 7.1=fixed:1 7.3=default:1 8.20=fixed:98 8.22=asked",
		"3.2=80 5.8=":                       "5.5=default:yes 5.6=asked 5.8=default:yes 7.11=default:yes 8.15=absent",
		"3.8=yes":                           "3.9=fixed:no 5.13=fixed:no 5.14=fixed:0 5.16=absent 8.20=absent alarms[0].5.9=absent",
		"3.9=yes":                           "5.13=asked 5.14=asked 5.1=absent",
		"3.2=399":                           "5.16=asked 5.17=asked",
		"3.2=426 5.16=12":                   "5.16a=asked 5.17=default:no",
		"3.2=412":                           "8.14=absent 8.35=asked 8.36=default:no 8.22=fixed:98 8.21=absent 8.24=absent",
		"3.2=380":                           "8.28=asked 8.25=absent 8.19=absent",
		"8.19=yes 8.21=":                    "8.20=fixed:98 8.21=default:1 8.24=fixed:0 8.25=absent 8.28=absent",
		"8.6=17":                            "8.26=absent 8.27=absent 8.30=absent 8.28=asked",
		"8.4=47":                            "8.5=fixed:98",
		"8.4=70":                            "8.5=fixed:0",
		"8.9=5":                             "5.18=default:yes",
		"8.10=yes":                          "5.18=default:yes 8.11=asked",
		"8.10=yes 3.8=yes":                  "5.18=default:no",
		"8.1=99":                            "8.2=asked 8.1.other=asked",
		"3.2=99":                            "3.2.other=absent",
		"3.2=350 5.22=yes":                  "5.23=asked 5.26=default:no",
		service + "1":                       "5.22=default:yes 5.26=default:yes 5.23=absent",
		service + "3":                       "5.18=default:yes",
		"3.6=yes 9.2=0":                     "9.1=asked 9.3=absent 9.4=asked",
		"3.6=yes 9.2=2":                     "9.3=default:1",
		"3.6=yes 3.2=340":                   "9.1=absent 9.3=asked 9.4=fixed:98",
		"3.6=yes 3.2=426":                   "9.3=absent 9.4=absent",
		victim + "3":                        "victims[0].9.13=default:yes victims[0].9.14=asked victims[0].9.18=absent victims[0].9.21=absent",
		victim + "3 victims[0].9.12=1":      "victims[0].9.18=asked",
		victim + "1":                        "victims[0].9.14=fixed:98 victims[0].9.20=asked victims[0].9.23=absent victims[0].9.24=absent",
		victim + "3 " + service + "30":      "victims[0].9.21=fixed:no victims[0].9.10=fixed:98",
		"7.11=yes safety_systems[0].7.14=1": "safety_systems[0].7.15=absent safety_systems[0].7.16=fixed:0 safety_systems[0].7.17=asked",
		"7.11=yes safety_systems[0].7.14=3": "safety_systems[0].7.15=asked safety_systems[0].7.17=fixed:98",
	} {
		e := rules.Evaluate(changed(t, changes), today)
		for pair := range strings.FieldsSeq(want) {
			if path, expected, _ := strings.Cut(pair, "="); state(e, pathOf(t, path)) != expected {
				t.Errorf("with %q, %s is %s, want %s", changes, path, state(e, pathOf(t, path)), expected)
			}
		}
	}
}

func TestFrozenAnswersStandInPlaceOfTodaysDefaults(t *testing.T) {
	r := changed(t, "")
	r.Put(q.NonRiderOfficers.Path(), q.Answer{Value: "3", Origin: q.Default})
	r.Put(q.MeansOfEscape.Path(), q.Answer{Value: "1", Origin: q.Fixed})
	e := rules.Evaluate(r, today)
	if got := state(e, q.NonRiderOfficers.Path()) + " " + state(e, q.MeansOfEscape.Path()); got != "default:3 fixed:1" {
		t.Fatal(got)
	}
}
