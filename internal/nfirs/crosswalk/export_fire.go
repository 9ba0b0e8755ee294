package crosswalk

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"example.com/irs/internal/nfirs"
	q "example.com/irs/questions"
)

const acresPerHectare = 2.471

// Incident types, by the modules that they take.
var (
	structureFires  = nfirs.ParseRanges("110-123")
	vegetationFires = nfirs.ParseRanges("140-143 170-173")
	residences      = nfirs.ParseRanges("400-499")
	// Items that are made of a material, which the IRS does not ask for.
	madeItems        = nfirs.ParseRanges("00-69")
	partsOfBuildings = nfirs.ParseRanges("10-19")
)

// The IRS codes that need more than a look-up.
const (
	noOtherProperty  = "1" // 8.23
	alarmSounded     = "3" // 5.11
	alarmNotHeard    = "2"
	largestArea      = "12" // 5.16 and 8.35, which then ask for hectares
	floorNotKnown    = 99   // 8.30
	ageNotKnown      = "999"
	fatality         = "1" // 9.6
	injured          = "2"
	rescuedUninjured = "3"
	firefighterRole  = "1" // 9.12
)

func (x *export) fire() {
	rec, incidentType := x.add("1100"), x.basic.Get("INC_TYPE")
	rec.Set("ON_SITE_M1", "UUU")
	rec.Set("MAT_STOR1", "U")
	rec.Set("AREA_ORIG", x.code(areaOfOrigin, q.FireStartLocation, "UU"))
	rec.Set("FIRST_IGN", x.code(item, q.ItemFirstIgnited, "UU"))
	if partsOfBuildings.Has(rec.Get("FIRST_IGN")) && !structureFires.Has(incidentType) {
		rec.Set("FIRST_IGN", "00") // edit 48 keeps them for fires in structures
	}
	if madeItems.Has(rec.Get("FIRST_IGN")) {
		rec.Set("TYPE_MAT", "UU")
	}
	rec.Set("HEAT_SOURC", x.code(heatSource, q.IgnitionSource, "UU"))
	rec.Set("CAUSE_IGN", x.code(cause, q.Cause, x.code(motive, q.Motive, "U")))
	rec.Set("FACT_IGN_1", "UU")
	rec.Set("HUM_FAC_1", x.code(humanFactor, q.HumanFactors, ""))
	if rec.Get("CAUSE_IGN") == "2" && rec.Get("HUM_FAC_1") == "" {
		rec.Set("HUM_FAC_1", "N") // the list has no undetermined, and edit 52 wants an answer
	}
	if residences.Has(x.basic.Get("PROP_USE")) {
		rec.Set("NUM_UNIT", "1") // the one that the IRS records
	} else if x.basic.Get("PROP_USE") != "UUU" {
		rec.Set("NOT_RES", "Y")
	}
	if vegetationFires.Has(incidentType) {
		x.areaBurned(rec)
	}
	if mobile := x.code(mobileProperty, q.PropertyType, ""); mobile != "" {
		x.add("1120").Set("MOB_TYPE", mobile)
	}
	if structureFires.Has(incidentType) {
		x.structure()
	}
	if x.basic.Get("DET_ALERT") == "" && (incidentType == "100" || incidentType == "114") {
		x.basic.Set("DET_ALERT", "U")
	}
}

func (x *export) areaBurned(rec *nfirs.Record) {
	band := cmp.Or(x.Value(q.OutdoorDamageArea), x.Value(q.SecondaryDamageArea))
	hectares, err := strconv.Atoi(cmp.Or(x.Value(q.OutdoorDamageHectares), x.Value(q.SecondaryDamageHectares)))
	switch {
	case band == largestArea && err == nil:
		rec.Set("ACRES_BURN", strconv.Itoa(min(int(math.Round(float64(hectares)*acresPerHectare)), 999_999)))
	case acres.toNFIRS(band) != "":
		rec.Set("ACRES_BURN", acres.toNFIRS(band))
	case band != "":
		rec.Set("LESS_1ACRE", "Y")
	}
}

func (x *export) structure() {
	rec := x.add("1200")
	rec.Set("STRUC_STAT", "U")
	rec.Set("BLDG_ABOVE", x.Value(q.FloorsAbove))
	if below := x.Value(q.FloorsBelow); len(below) <= 2 {
		rec.Set("BLDG_BELOW", below)
	}
	rec.Set("TOT_SQ_FT", x.code(floorSize, q.FloorSize, ""))
	// The ground floor is 0 in Britain and story 1 in America.
	if floor, err := strconv.Atoi(x.Value(q.FloorOfOrigin)); err == nil && floor != floorNotKnown && floor < 999 {
		if floor >= 0 {
			floor++
		}
		rec.Set("FIRE_ORIG", strconv.Itoa(floor))
	}
	rec.Set("FIRE_SPRD", x.code(fireSpread, q.SizeAtStop, ""))
	if adjacent := x.Value(q.AdjacentAtStop); adjacent != "" && adjacent != noOtherProperty {
		rec.Set("FIRE_SPRD", "5")
	}
	rec.Set("AES_PRES", x.code(systemsPresent, q.SafetySystemsPresent, "U"))
	x.detector(rec)
	// An enclosed building must give these, and none of them can be undetermined.
	rec.Set("STRUC_TYPE", "0")
	needed := []string{rec.Get("BLDG_ABOVE"), rec.Get("TOT_SQ_FT"), rec.Get("FIRE_ORIG"), rec.Get("FIRE_SPRD")}
	if incidentType := x.basic.Get("INC_TYPE"); !slices.Contains(needed, "") && incidentType == "111" {
		rec.Set("STRUC_TYPE", "1")
	} else if !slices.Contains(needed, "") && incidentType >= "120" {
		rec.Set("STRUC_TYPE", "2")
	}
}

// detector describes the alarm that did most, since NFIRS has room for one.
func (x *export) detector(rec *nfirs.Record) {
	rec.Set("DETECTOR", x.code(alarmPresent, q.AlarmPresent, "U"))
	if x.Value(q.AlarmPresent) != q.Yes {
		return
	}
	var kind, operated, failure string
	for i, row := range x.Rows(q.Alarms) {
		if i == 0 || row.Value(q.AlarmOperated) > operated {
			kind, operated, failure = row.Value(q.AlarmType), row.Value(q.AlarmOperated), row.Value(q.AlarmFailure)
		}
	}
	rec.Set("DET_TYPE", cmp.Or(alarmType.toNFIRS(kind), "U"))
	rec.Set("DET_POWER", cmp.Or(alarmPower.toNFIRS(kind), "U"))
	rec.Set("DET_OPERAT", cmp.Or(alarmOperated.toNFIRS(operated), "U"))
	switch operated {
	case "":
	case alarmSounded:
		rec.Set("DET_EFFECT", "1")
		x.basic.Set("DET_ALERT", "1")
	case alarmNotHeard:
		rec.Set("DET_EFFECT", cmp.Or(alarmEffect.toNFIRS(failure), "U"))
		x.basic.Set("DET_ALERT", "2")
	default:
		reason, power := cmp.Or(alarmFailure.toNFIRS(failure), "U"), rec.Get("DET_POWER")
		// NFIRS refuses a mains failure in a battery alarm, and the reverse.
		if reason == "1" && power == "1" || (reason == "5" || reason == "6") && power == "2" {
			reason = "0"
		}
		rec.Set("DET_FAIL", reason)
		x.basic.Set("DET_ALERT", "2")
	}
}

// casualties counts and describes the dead and injured, and returns how many
// were rescued unhurt, whom NFIRS does not count.
func (x *export) casualties() (rescued int) {
	for _, column := range []string{"FF_DEATH", "FF_INJ", "OTH_DEATH", "OTH_INJ"} {
		x.count(column, 0)
	}
	var firefighters, civilians int
	for _, row := range x.Rows(q.Victims) {
		outcome := map[string]string{fatality: "_DEATH", injured: "_INJ"}[row.Value(q.VictimType)]
		switch {
		case row.Value(q.VictimType) == rescuedUninjured:
			rescued++
		case outcome == "":
		case row.Value(q.VictimRole) == firefighterRole:
			firefighters++
			x.count("FF"+outcome, 1)
			x.casualty(firefighterCasualty, firefighters, row)
		default:
			civilians++
			x.count("OTH"+outcome, 1)
			if x.isFire() { // edit 35: other incidents have only the counts
				x.casualty(civilianCasualty, civilians, row).Set("AFFILIAT", affiliation.toNFIRS(row.Value(q.VictimRole)))
			}
		}
	}
	return rescued
}

// casualtyModule says where NFIRS keeps one kind of casualty.
type casualtyModule struct {
	module, recordType         string
	number, severity, symptom  string // columns
	death                      string // the code of severity
	deathsCount, injuriesCount string // columns of the basic module
	severities                 topic
}

var (
	civilianCasualty    = casualtyModule{"civilian", "1400", "SEQ_NUMBER", "SEV", "PRIM_SYMP", "5", "OTH_DEATH", "OTH_INJ", civilianSeverity}
	firefighterCasualty = casualtyModule{"firefighter", "1500", "FF_SEQ_NO", "SEVERITY", "SYMPTOM", "7", "FF_DEATH", "FF_INJ", firefighterSeverity}
)

func (x *export) casualty(m casualtyModule, number int, row q.Row) *nfirs.Record {
	rec := x.add(m.recordType)
	rec.Set(m.number, strconv.Itoa(number))
	rec.Set("FIRST_NAME", row.Value(q.VictimForename))
	rec.Set("LAST_NAME", row.Value(q.VictimSurname))
	rec.Set("GENDER", gender.toNFIRS(row.Value(q.VictimGender)))
	if age := row.Value(q.VictimAge); age != ageNotKnown {
		rec.Set("AGE", age)
	}
	rec.Set(m.symptom, cmp.Or(injury.toNFIRS(row.Value(q.NatureOfInjury)), "UU"))
	rec.Set(m.severity, cmp.Or(m.severities.toNFIRS(row.Value(q.InjurySeverity)), "U"))
	if row.Value(q.VictimType) == fatality {
		rec.Set(m.severity, m.death)
	}
	return rec
}
