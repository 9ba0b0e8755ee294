package rules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func brief(findings []rules.Finding) []string {
	lines := make([]string, len(findings))
	for i, f := range findings {
		lines[i] = fmt.Sprintf("%c %d %s", f.Severity[0], f.Code, f.Path)
	}
	return lines
}

func TestEachRuleIsFoundWithItsOfficialNumber(t *testing.T) {
	const day, pump, victim = "2025-03-04T", "vehicles[0].", "3.5=yes victims[0].9.6="
	if findings := rules.Evaluate(changed(t, ""), today).Findings; len(findings) > 0 {
		t.Fatal("the starting point is not clean:", findings)
	}
	for changes, want := range map[string]string{
		"2.2=6": "e 5 2.2", "2.3=1000": "e 3001 2.3", "3.2=9": "e 3236 3.2", "1.2=HE": "e 1105 1.2", "1.5=yes 1.6=XX": "e 1106 1.6",
		"3.1=FalseAlarm 3.4=1": "e 3111 3.4", "3.1=SpecialService 3.3=999": "e 3122 3.3",
		"8.1=25": "e 3287 8.1", "8.14=36": "e 5 8.14", "5.5=yes 5.6=98": "e 5 5.6", pump + "6.2=TPT": "e 5 vehicles[0].6.2",
		"alarms[0].5.11=1 alarms[0].5.12=20": "e 5 alarms[0].5.12", pump + "6.4=21": "e 5 vehicles[0].6.4",
		"4.2b=WF1": "e 5 4.2b", "4.2f=" + strings.Repeat("é", 31): "e 5 4.2f", "2.1=2025-03-30T01:30": "e 5 2.1",
		"1.5=yes 1.6=DW": "e 2010 1.6", "2.6=2026-01-01T12:10:01Z": "e 3014 2.6", "3.2=9999": "e 3239 3.2",
		"3.1=FalseAlarm 3.5=yes": "e 3342 3.5", victim + "3 victims[0].9.13=unknown": "e 3306 victims[0].9.13",

		"8.14=": "w 5 8.14", "4.2f=": "w 5 4.2f", "8.1=5": "w 3247 8.2", pump + "6.3=": "w 3910 vehicles[0].6.3",
		victim + "1": "w 3302 victims[0].9.18", victim + "2 victims[0].9.24=1": "w 3303 victims[0].9.19",
		"2.2=99": "w 3251 2.2.other", "8.14=99": "w 3267 8.14.other", "3.2=80 8.14=99": "w 3282 8.14.other",
		"equipment[0].6.16=7": "w 3422 equipment[0].6.16.other",
		"alarms":              "w 3203 alarms", "equipment": "w 3403 equipment", "5.18=yes": "w 3123 hazardous_materials", "3.5=yes": "w 3315 victims",
		"vehicles": "w 3401 vehicles", "4.3b=0": "w 3008 4.3b", "2.2=0": "w 3010 2.2", "2.3=9999": "w 3013 2.3",
		"2.6=" + day + "21:10": "w 3011 2.6", "2.6=2025-04-04T12:00": "w 3006 2.6", "2.5=" + day + "22:31": "w 3005 2.5",
		pump + "6.7=" + day + "21:10": "w 3411 vehicles[0].6.7", pump + "6.9=" + day + "21:16": "w 3412 vehicles[0].6.9",
		pump + "6.7= " + pump + "6.8=" + day + "21:10": "w 3411 vehicles[0].6.8",
		pump + "6.6=" + day + "21:09":                  "w 3413 vehicles[0].6.6", pump + "6.8=" + day + "21:09": "w 3414 vehicles[0].6.8",
		pump + "6.9=2025-03-05T22:31": "w 3415 vehicles[0].6.9", "3.7=0": "w 3423 3.7",
		"3.2=350 5.22=yes 5.23=1 5.24=0 5.25=0": "w 3133 5.23", "3.2=399 5.16=12 5.16a=0": "w 3241 5.16a",
		"8.30=2": "w 3290 8.30", "8.30=-1": "w 3291 8.30", "3.2=380 8.30=2": "w 3292 8.30", "3.2=380 8.30=-1": "w 3293 8.30",
		"8.26=10": "w 3294 8.26", "8.24=12": "w 3295 8.24",

		"2.3=49 2.4=no": "i 3004 2.4", "2.6=2025-03-08T12:00": "i 3007 2.6", "2.3=128": "i 3102 3.1", "2.3=60": "i 3237 3.2",
		"2.3=128 3.1=SpecialService 3.3=1": "i 3124 3.3", "2.3=43 3.8=no": "i 3202 3.8", "2.3=40 3.9=no": "i 3212 3.9",
		victim + "3 victims[0].9.12=1": "i 3304 victims[0].9.18", "6.15=no": "i 3402 6.15", "2.4=yes 6.15=yes": "i 3416 6.15",
		"3.1=SpecialService 3.3=1 5.22=no": "i 3920 5.22", "3.1=SpecialService 3.3=3 5.18=no": "i 3921 5.18",
		"8.20=6": "i 0 8.22", "5.16=1": "i 0 5.16", pump + "6.8=" + day + "22:19": "i 0 vehicles[0].6.8",
	} {
		if got := brief(rules.Evaluate(changed(t, changes), today).Findings); !slices.Contains(got, want) {
			t.Errorf("%q gives %q, want %q", changes, got, want)
		}
	}
}

func TestWhatIsAllowedIsNotBlocked(t *testing.T) {
	for _, changes := range []string{
		"8.30=99", "8.30=1", "8.1=98", "4.2f= 4.2g=West_Yorkshire", "vehicles[0].6.3= vehicles[0].6.3.rcc=fdw07p1",
		"vehicles 3.7=0 3.2=285 5.5=no 8.14=10", "2.4=yes 2.5=2025-03-04T20:00", "4.2f=" + strings.Repeat("é", 30), "5.16=nonsense",
		"3.2=340 8.14=36 8.20=24 8.22=10 8.24= 8.33=no 8.34=unknown 8.31=ab12_cde",
	} {
		if e := rules.Evaluate(changed(t, changes), today); e.Blocked() {
			t.Errorf("%q: %v", changes, e.Findings)
		}
	}
}

func TestAnAnswerNotSuppliedIsInformationAndTakesNoDefault(t *testing.T) {
	r := changed(t, "3.2=426 5.16=1")
	r.Put(q.SecondaryNationalPark.Path(), q.Answer{Origin: q.Prepopulated, NotSupplied: true})
	e := rules.Evaluate(r, today)
	if e.Blocked() || e.Effective.Value(q.SecondaryNationalPark) != "" || !slices.Contains(brief(e.Findings), "i 0 5.17") {
		t.Fatal(e.Findings)
	}
}

func TestAStatedIsPrimaryFireMustAgree(t *testing.T) {
	for stated, want := range map[bool][]string{true: {}, false: {"w 3232 3.1"}} {
		if got := brief(rules.Check(&q.Document{Record: changed(t, ""), StatedPrimaryFire: &stated}, today).Findings); !slices.Equal(got, want) {
			t.Error(stated, got)
		}
	}
}

func TestOtherTimesSettleTheRepeatedHour(t *testing.T) {
	const night = "2025-10-26T"
	r := changed(t, "vehicles 2.1="+night+"01:50 2.5="+night+"01:10 2.6="+night+"01:40")
	e := rules.Evaluate(r, today)
	for question, want := range map[*q.Question]string{q.TimeOfCall: "01:50:00+01:00", q.TimeOfStop: "01:10:00+00:00", q.TimeClosed: "01:40:00+00:00"} {
		if got := e.Effective.Value(question); got != night+want {
			t.Errorf("%s is %s, want %s", question, got, want)
		}
	}

	r = changed(t, "vehicles 2.1="+night+"00:50 2.5="+night+"01:10 2.6="+night+"02:40")
	if e = rules.Evaluate(r, today); !slices.Contains(brief(e.Findings), "e 0 2.5") || e.Effective.Value(q.TimeOfStop) != "" {
		t.Error("a person must be asked:", e.Findings)
	}
	r.Set(q.TimeOfStop.Path(), night+"01:10", q.Prepopulated)
	if e = rules.Evaluate(r, today); !slices.Contains(brief(e.Findings), "i 0 2.5") || e.Effective.Value(q.TimeOfStop) != night+"01:10:00+01:00" {
		t.Error("a system's time is taken as the first, and named:", e.Findings)
	}
}
