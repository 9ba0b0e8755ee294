// Package crosswalk translates incidents between the IRS and NFIRS 5.0, by the
// model-labelled table in data/crosswalk.csv. It may import nfirs, fault, rules,
// questions and hierarchies.
package crosswalk

import (
	"embed"
	"sync"

	"example.com/irs/internal/nfirs"
)

//go:embed data/crosswalk.csv
var data embed.FS

// topic names one list of the crosswalk.
type topic string

const (
	category            topic = "category"
	fireType            topic = "fire type"
	specialService      topic = "special service"
	falseAlarm          topic = "false alarm"
	propertyUse         topic = "property use"
	mobileProperty      topic = "mobile property"
	vehicle             topic = "vehicle"
	vehicleUse          topic = "vehicle use"
	motive              topic = "motive"
	cause               topic = "cause"
	humanFactor         topic = "human factor"
	heatSource          topic = "heat source"
	item                topic = "item"
	areaOfOrigin        topic = "area of origin"
	fireSpread          topic = "fire spread"
	alarmPresent        topic = "alarm present"
	alarmType           topic = "alarm type"
	alarmPower          topic = "alarm power"
	alarmOperated       topic = "alarm operated"
	alarmFailure        topic = "alarm failure"
	alarmEffect         topic = "alarm effect"
	systemsPresent      topic = "systems present"
	floorSize           topic = "floor size"
	flatsByHeight       topic = "flats by height"
	acres               topic = "acres"
	gender              topic = "gender"
	affiliation         topic = "affiliation"
	civilianSeverity    topic = "civilian severity"
	firefighterSeverity topic = "firefighter severity"
	injury              topic = "injury"
)

type entry struct {
	irs, nfirs     nfirs.Ranges
	toNFIRS, toIRS bool
	exact          bool
}

var entries = sync.OnceValue(func() map[topic][]entry {
	byTopic := map[topic][]entry{}
	for _, row := range nfirs.DataRows(data, "data/crosswalk.csv") {
		byTopic[topic(row[0])] = append(byTopic[topic(row[0])], entry{
			irs: nfirs.ParseRanges(row[1]), nfirs: nfirs.ParseRanges(row[2]),
			toNFIRS: row[3] != "to-irs", toIRS: row[3] != "to-nfirs", exact: row[4] == "exact",
		})
	}
	return byTopic
})

// toNFIRS returns an IRS code's counterpart, or "" if it has none.
func (t topic) toNFIRS(code string) string {
	for _, e := range entries()[t] {
		if e.toNFIRS && e.irs.Has(code) {
			return e.nfirs[0][0]
		}
	}
	return ""
}

// toIRS returns an NFIRS code's counterparts, best first. A list that the IRS
// filters, such as a vehicle's or a dwelling's places, may offer only one of them.
func (t topic) toIRS(code string) []entry {
	var found []entry
	for _, e := range entries()[t] {
		if e.toIRS && e.nfirs.Has(code) {
			found = append(found, e)
		}
	}
	return found
}
