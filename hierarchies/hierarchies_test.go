package hierarchies_test

import (
	"encoding/xml"
	"os"
	"testing"

	"example.com/irs/hierarchies"
	"example.com/irs/internal/testkit"
)

func TestOnlyALeafIsAValue(t *testing.T) {
	h := hierarchies.PropertyTypes
	car := h.Leaf("340")
	if h.Leaf("1010") != nil || !car.Within("1010") || car.Within("1000") || car.Path() != "Road Vehicle > Car" || car.Category != hierarchies.RoadVehicle {
		t.Fatal(car)
	}
}

func TestTheFlagsAreThoseOfTheOfficialTaxonomies(t *testing.T) {
	for name, h := range map[string]*hierarchies.Hierarchy{
		"MobilisationIncidentType": hierarchies.MobiliseTypes, "PropertyType": hierarchies.PropertyTypes,
		"SpecialServiceType": hierarchies.SpecialServices, "FalseAlarmReason": hierarchies.FalseAlarmReasons,
	} {
		var official struct {
			Item []struct {
				ID         string `xml:"Id,attr"`
				Obsolete   bool   `xml:",attr"`
				Attributes *struct {
					Details struct {
						Priority                                                                                  int
						GenericType, PropertyCategory, IsPrimaryFire, IsPropertyRegulated, Other, IsRTC, IsHazMat string
					} `xml:",any"`
				}
			}
		}
		data, err := os.ReadFile(testkit.Shared(t, "spec/official/taxonomy/FRSIncident-"+name+"Taxonomy-v1-0.xml"))
		if err == nil {
			err = xml.Unmarshal(data, &official)
		}
		if err != nil {
			t.Fatal(err)
		}
		leaves := 0
		for _, item := range official.Item {
			if item.Attributes == nil {
				continue
			}
			leaves++
			n, d := h.Leaf(item.ID), item.Attributes.Details
			if n == nil || n.Priority != d.Priority || n.GenericType != d.GenericType || string(n.Category) != d.PropertyCategory ||
				[6]bool{n.Primary, n.Regulated, n.Other, n.RTC, n.HazMat, n.Obsolete} !=
					[6]bool{d.IsPrimaryFire == "yes", d.IsPropertyRegulated == "yes", d.Other == "yes", d.IsRTC == "yes", d.IsHazMat == "yes", item.Obsolete} {
				t.Errorf("%s %s is %+v, want %+v", name, item.ID, n, d)
			}
		}
		if leaves != len(h.Leaves()) {
			t.Errorf("%s has %d leaves, want %d", name, len(h.Leaves()), leaves)
		}
	}
}
