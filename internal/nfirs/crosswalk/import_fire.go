package crosswalk

import (
	"cmp"
	"math"
	"strconv"

	"example.com/irs/internal/nfirs"
	q "example.com/irs/questions"
)

var (
	smokeDetectors = nfirs.ParseRanges("1 3")
	unheard        = nfirs.ParseRanges("2-4") // of DET_EFFECT
)

func (d *draft) fire() {
	ignition := func(column string) field { return d.field("fire", column) }
	building := func(column string) field { return d.field("structure", column) }
	d.translate(q.Motive.Path(), motive, ignition("CAUSE_IGN"))
	d.translate(q.Cause.Path(), cause, ignition("CAUSE_IGN"))
	d.translate(q.HumanFactors.Path(), humanFactor, ignition("HUM_FAC_1"))
	d.translate(q.IgnitionSource.Path(), heatSource, ignition("HEAT_SOURC"))
	d.translate(q.IgnitionSource.Path(), heatSource, d.field("wildland", "HEAT_SOURC"))
	d.translate(q.ItemFirstIgnited.Path(), item, ignition("FIRST_IGN"))
	d.translate(q.ItemSpreadingFire.Path(), item, building("ITEM_SPRD"))
	d.translate(q.FireStartLocation.Path(), areaOfOrigin, ignition("AREA_ORIG"))
	d.translate(q.SizeAtStop.Path(), fireSpread, building("FIRE_SPRD"))
	d.translate(q.FloorSize.Path(), floorSize, building("TOT_SQ_FT"))
	d.translate(q.SafetySystemsPresent.Path(), systemsPresent, building("AES_PRES"))
	if above := building("BLDG_ABOVE"); above.value() != "0" { // a release's blank
		d.carry(q.FloorsAbove.Path(), above, above.value())
		d.carry(q.FloorsBelow.Path(), building("BLDG_BELOW"), building("BLDG_BELOW").value())
	}
	if story, _ := strconv.Atoi(building("FIRE_ORIG").value()); story != 0 {
		if story > 0 {
			story--
		}
		d.carry(q.FloorOfOrigin.Path(), building("FIRE_ORIG"), strconv.Itoa(story))
	}
	d.areaBurned(ignition("ACRES_BURN"))
	d.areaBurned(d.field("wildland", "ACRES_BURN"))
	if d.translate(q.AlarmPresent.Path(), alarmPresent, building("DETECTOR")) && d.record.Value(q.AlarmPresent) == q.Yes {
		d.detector(building)
	}
}

// areaBurned answers for both classes of fire; the rules set one answer aside.
func (d *draft) areaBurned(from field) {
	burned, _ := strconv.ParseFloat(from.value(), 64)
	bands := acres.toIRS(strconv.Itoa(int(math.Round(burned))))
	for _, pair := range [][2]*q.Question{{q.SecondaryDamageArea, q.SecondaryDamageHectares}, {q.OutdoorDamageArea, q.OutdoorDamageHectares}} {
		if d.offer(pair[0].Path(), from, bands) && d.record.Value(pair[0]) == largestArea {
			d.say(pair[1].Path(), strconv.Itoa(int(math.Round(burned/acresPerHectare))))
		}
	}
}

func (d *draft) detector(building func(string) field) {
	if kind := building("DET_TYPE"); smokeDetectors.Has(kind.value()) {
		d.use(kind)
		d.translate(q.AlarmType.In(0), alarmPower, building("DET_POWER"))
	} else {
		d.translate(q.AlarmType.In(0), alarmType, kind)
	}
	if effect := building("DET_EFFECT"); unheard.Has(effect.value()) {
		d.carry(q.AlarmOperated.In(0), building("DET_OPERAT"), alarmNotHeard)
		d.translate(q.AlarmFailure.In(0), alarmEffect, effect)
		return
	}
	d.use(building("DET_EFFECT"))
	d.translate(q.AlarmOperated.In(0), alarmOperated, building("DET_OPERAT"))
	d.translate(q.AlarmFailure.In(0), alarmFailure, building("DET_FAIL"))
}

// victims lists the casualties that have records, and then as many more as the
// basic module counts, since only a fire's civilians have records.
func (d *draft) victims(rescued int) {
	add := func(outcome, role string) (row int, ok bool) {
		if len(d.record.Rows(q.Victims)) >= q.MaxRows {
			return 0, false
		}
		row = d.record.AddRow(q.Victims, "")
		d.say(q.VictimType.In(row), outcome)
		d.say(q.VictimRole.In(row), role)
		return row, true
	}
	for _, m := range []casualtyModule{civilianCasualty, firefighterCasualty} {
		role, listed := "", map[string]int{}
		if m == firefighterCasualty {
			role = firefighterRole
		}
		for _, rec := range d.incident.All(m.module) {
			outcome := injured
			if rec.National(m.severity) == m.death {
				outcome = fatality
			}
			if row, ok := add(outcome, role); ok {
				listed[outcome]++
				d.victim(m, row, rec)
			}
		}
		for _, total := range [][2]string{{fatality, m.deathsCount}, {injured, m.injuriesCount}} {
			from := d.field("basic", total[1])
			count, _ := strconv.Atoi(from.value())
			if count-listed[total[0]] <= q.MaxRows-len(d.record.Rows(q.Victims)) {
				d.use(from)
			}
			for range min(count-listed[total[0]], q.MaxRows) {
				add(total[0], role)
			}
		}
	}
	for range rescued {
		add(rescuedUninjured, "")
	}
	if len(d.record.Rows(q.Victims)) > 0 {
		d.say(q.VictimsInvolved.Path(), q.Yes)
	} else if cmp.Or(d.field("basic", "OTH_INJ").value(), d.field("basic", "FF_INJ").value()) != "" {
		d.say(q.VictimsInvolved.Path(), q.No)
	}
}

func (d *draft) victim(m casualtyModule, row int, rec *nfirs.Record) {
	if rec.National(m.severity) == m.death {
		d.use(field{rec, m.severity})
	} else {
		d.translate(q.InjurySeverity.In(row), m.severities, field{rec, m.severity})
	}
	d.translate(q.VictimGender.In(row), gender, field{rec, "GENDER"})
	d.translate(q.NatureOfInjury.In(row), injury, field{rec, m.symptom})
	d.translate(q.VictimRole.In(row), affiliation, field{rec, "AFFILIAT"})
	d.carry(q.VictimForename.In(row), field{rec, "FIRST_NAME"}, rec.Get("FIRST_NAME"))
	d.carry(q.VictimSurname.In(row), field{rec, "LAST_NAME"}, rec.Get("LAST_NAME"))
	if age, err := strconv.ParseFloat(rec.Get("AGE"), 64); err == nil {
		d.carry(q.VictimAge.In(row), field{rec, "AGE"}, strconv.Itoa(int(age)))
	}
}
