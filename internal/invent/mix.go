package invent

import (
	"slices"
	"strings"

	"example.com/irs/hierarchies"
	q "example.com/irs/questions"
)

// kind is one row of the specification's table of incident types: the answers that make an incident that kind.
// Each list holds codes to choose from.
type kind struct {
	category            string
	mobilise, property  []string
	service             []string
	victims, evacuation bool
	pumps               int // the most that attend
	answers             map[*q.Question]string
}

var (
	codes = strings.Fields

	dwellings = slices.Concat(codes("1 1 1 1 1 1 1 1 2 10 10 10 11 20"), properties(hierarchies.Dwelling))
	buildings = slices.Concat(dwellings, dwellings, dwellings, properties(hierarchies.OtherResidential, hierarchies.NonResidential))
	roads     = slices.Concat(codes("340 340 340 340 340 340 340 340 340 340 340 340 341 341"), properties(hierarchies.RoadVehicle))

	noHazard = map[*q.Question]string{q.HazardousMaterialsInvolved: q.No}
)

// mix has the specification's yearly counts, in thousands.
var mix = []choice[kind]{
	{473, kind{category: q.FalseAlarm, mobilise: codes("1 1 1 1 3 36"), property: buildings, pumps: 2}},
	{190, kind{category: q.Fire, mobilise: codes("47"), property: codes("410 411 426 427 428 428 440 440"), pumps: 1}},
	{150, kind{category: q.Fire, mobilise: codes("47 47 46 58"), property: codes("394 396 398 399 400 402 404 450 453"), pumps: 2}},
	{100, kind{category: q.SpecialService, mobilise: codes("90"), property: dwellings, service: codes("250 251 252 253 254"), pumps: 1}},
	{84, kind{category: q.Fire, mobilise: codes("60"), property: roads, pumps: 1}},
	{54, kind{category: q.Fire, mobilise: codes("36 36 36 36 36 36 36 36 3 3 3 49 39"), property: dwellings, pumps: 3}},
	{42, kind{category: q.Fire, mobilise: codes("36 1"), property: buildings, evacuation: true, pumps: 4}},
	{35, kind{category: q.SpecialService, mobilise: codes("91"), property: codes("340 340 350 350 341 344"), service: codes("2 2 3 4 5"), pumps: 2}},
	{26, kind{category: q.SpecialService, mobilise: codes("128"), property: codes("11 12 60 80 93"), service: codes("240 242 243 243 244"), pumps: 1, answers: noHazard}},
	{21, kind{category: q.Fire, mobilise: codes("46"), property: codes("390 391 392 393 424 431"), pumps: 7}},
	{14, kind{category: q.SpecialService, mobilise: codes("101 107"), property: buildings, service: codes("120 121 130 131 160 180 181"), pumps: 2}},
	{12, kind{category: q.SpecialService, mobilise: codes("138"), property: codes("340 350"), service: codes("1"), victims: true, pumps: 2}},
	{9, kind{category: q.Fire, mobilise: codes("50"), property: slices.Concat(dwellings, dwellings, codes("71 140 340 360 371 380")), victims: true, pumps: 4}},
	{4, kind{category: q.SpecialService, mobilise: codes("136"), property: codes("442 443"), service: codes("30 31 32"), victims: true, pumps: 2}},
}

func properties(categories ...hierarchies.Category) []string {
	var found []string
	for _, n := range hierarchies.PropertyTypes.Leaves() {
		if slices.Contains(categories, n.Category) && n.Primary { // leaves out "not found"
			found = append(found, n.Code)
		}
	}
	return found
}

// usual makes some answers commoner than the rest of their list, so that charts of invented incidents have a shape.
var usual = map[*q.Question][]string{
	q.FalseAlarmReason:    codes("23 23 23 31 31 20 21 83 81 100 121 130 10"),
	q.Motive:              codes("1 1 1 4 4 3"),
	q.Cause:               codes("7 7 6 5 2 15 33 38 28"),
	q.IgnitionSource:      codes("1 1 1 4 33 46 47 13"),
	q.DangerousSubstances: codes("1"),
	q.RapidGrowth:         codes("1"),
	q.FirefightingDelay:   codes("1"),
	q.HeatAndSmokeOnly:    codes("no"),
	q.AlarmPresent:        codes("yes yes no"),
	q.AlarmOperated:       codes("3 3 1"),
	q.SizeOnArrival:       codes("1 2"),
	q.SecondaryDamageArea: codes("1 1 2"),
	q.VictimType:          codes("2 2 2 2 3"),
	q.VictimRole:          codes("3"),
	q.FireRelated:         codes("yes"),
	q.DeployedFrom:        codes("HomeStation"),
	q.EquipmentType:       codes("1 1 2 27 64"),
}

// Invented words.
var (
	streets   = []string{"Example Road", "Sample Street", "Invented Close", "Specimen Avenue", "Placeholder Lane", "Fiction Way", "Pretend Terrace", "Madeup Crescent"}
	landmarks = []string{"Verge by the footbridge", "Behind the garages", "Field off the bypass", "Towpath near the lock", "Car park, north end"}
	texts     = map[*q.Question][]string{
		q.VictimTitle:                  {"Mx"},
		q.VictimSurname:                {"Example", "Sample", "Specimen", "Placeholder"},
		q.VictimForename:               {"Alex", "Sam", "Jo", "Zoë"},
		q.MakeAndModel:                 {"Acme Dryomatic 3", "Acme Chill 200", "Examplo Toastmaster", "Samplex Washer W7"},
		q.UNNumber:                     codes("1203 1202 1075 1001"),
		q.EmergencyActionCode:          codes("3YE 2WE 2R"),
		q.VehicleRegistration:          codes("QQ00QQA QQ00QQB"),
		q.DeployedFromAddress.Street:   streets,
		q.DeployedFromAddress.Town:     {"Sampleton"},
		q.DeployedFromAddress.Building: codes("1 12 40"),
	}
	descriptions = []string{"Not listed (invented)", "Something unusual (invented)", "See the notes (invented)"}
)
