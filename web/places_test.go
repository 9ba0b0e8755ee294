package web

import (
	"net/http"
	"testing"

	"example.com/irs/internal/demo"
)

func TestTheMapRefusesAViewThatIsNotABox(t *testing.T) {
	officer := newSite(t).as(demo.Officer)
	officer.get("/places/map?west=428000&south=433000&east=430000&north=435000").expect(t, http.StatusOK, `"label":"Leeds"`, `"tiles":[]`)
	officer.get("/places/map?west=-900000&south=-900000&east=2000000&north=2000000").expect(t, http.StatusOK, `"label":"Barnsley"`)
	officer.get("/places/map?west=-9000&south=-9000&east=-8000&north=-8000").expect(t, http.StatusOK, "off the grid")
	for _, query := range []string{"", "west=a&south=0&east=1&north=1", "west=2&south=0&east=1&north=1", "west=0&south=0&east=99999999999&north=1"} {
		officer.get("/places/map?"+query).expect(t, http.StatusUnprocessableEntity, "edges")
	}
}
