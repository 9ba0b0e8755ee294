package soap

import (
	"strings"
	"testing"

	"example.com/irs/internal/irsxml"
	"example.com/irs/rules"
)

const searchRequest = `<SearchIncidentsRequest xmlns="` + irsxml.Namespace + `" SchemaVersion="v1-0"><SearchCriteria>
<IncidentDateRange><StartDateTime>2025-06-01T00:00:00</StartDateTime><EndDateTime>2025-06-30T00:00:00</EndDateTime><DateRangeType>TimeOfCall</DateRangeType></IncidentDateRange>
<ByFRS><FRSId>DW</FRSId></ByFRS>
<IncidentStatusRange><IncidentStatusFrom/><IncidentStatusTo/></IncidentStatusRange>
</SearchCriteria><SearchFilters></SearchFilters><SearchControl><PageSize>20</PageSize></SearchControl></SearchIncidentsRequest>`

func TestSearchSelectsOrdersAndPages(t *testing.T) {
	s := newSite(t)
	west, south := s.as("DW", rules.MIS), s.as("DS", rules.MIS)
	west.send(falseAlarm(t, number, "C", "06-14", "06-11", "Status>50", "Status>70")).ok()
	west.send(edit(t, falseAlarm(t, inSouthYorks...), number, "A", "06-14", "06-12", "LS6 2ZZ", "S1 2ZZ",
		"<OverTheBorder>", `<OverTheBorder OverTheBorderFRSIncidentIdentifier="S9">`)).ok()
	west.send(edit(t, falseAlarm(t, noAttendance...), number, "B", "06-14", "06-13",
		"<StationId>FDW20</StationId><FRSId>", "<StationId>FDW25</StationId><FireOfficerId>wm1</FireOfficerId><FRSId>")).ok()
	south.send(edit(t, falseAlarm(t, inSouthYorks...), number, "D", ">DS<", ">XX<", "DW", "DS", "XX", "DW")).ok()
	south.send(falseAlarm(t, number, "hidden", "DW", "DS")).ok()

	by := func(content string) []string {
		return []string{"<ByFRS>.*</ByFRS>", "<ByTerritoryCategory>" + content + "</ByTerritoryCategory>"}
	}
	control := func(content string) []string { return []string{"<PageSize>20</PageSize>", content} }
	const (
		territory = "<Identifier><NationalStatisticsNumber><FRSId>DW</FRSId></NationalStatisticsNumber></Identifier>"
		recorder  = "<ResponsibleParty><FRSId>DW</FRSId></ResponsibleParty>"
	)
	for _, c := range []struct {
		want    string
		changes []string
	}{
		{"C A B D", nil},
		{"C A", []string{"06-30T00:00:00", "06-12T18:02:00"}},
		{"", []string{"TimeOfCall", "LastUpdated", "2025", "2001"}},
		{"C A B D", []string{"TimeOfCall", "LastUpdated", "2025-06-01", "2001-01-01", "2025-06-30", "2999-01-01"}},
		{"B", []string{"</FRSId>", "$0<StationId>FDW25</StationId>"}},
		{"C", []string{"<IncidentStatusFrom/>", "<IncidentStatusFrom>60</IncidentStatusFrom>"}},
		{"A", []string{"<SearchFilters>", "$0<PostCode>S1 2ZZ</PostCode>"}},
		{"C A D", []string{"<SearchFilters>", "$0<IncidentCategory>FalseAlarm</IncidentCategory>"}},
		{"C B D", by(territory)},
		{"D", by(territory + "<OverTheBorder>yes</OverTheBorder>")},
		{"C", by(edit(t, territory, "</FRSId>", "$0<NominalYear>2025</NominalYear><SequenceNumber>1</SequenceNumber>"))},
		{"B", by(edit(t, territory, "<Identifier>", "$0<FRSIncidentNumber>B</FRSIncidentNumber>"))},
		{"C", by(edit(t, territory, "<Identifier>", `<Identifier IncidentId="1">`))},
		{"C A B", by(recorder)},
		{"B", by(edit(t, recorder, "<FRSId>", "<FireOfficerId>wm1</FireOfficerId>$0"))},
		{"A", by(recorder + `<OverTheBorder OverTheBorderFRSIncidentIdentifier="S9">yes</OverTheBorder>`)},
		{"D C B A", control("<PageSize/><OrderSearchBy>FRSIncidentNumber</OrderSearchBy><OrderingType>Descending</OrderingType>")},
		{"C B A D", control("<PageSize/><OrderSearchBy>OverTheBorder</OrderSearchBy>")},
		{"D", control("<PageSize>3</PageSize><PageNumber>2</PageNumber>")},
		{"", control("<PageSize>3</PageSize><PageNumber>2147483647</PageNumber>")},
		{"E5", control("<PageSize>501</PageSize>")},
		{"E5", control("<PageSize>1</PageSize><OrderSearchBy>id; --</OrderSearchBy>")},
		{"E1102", []string{">DW<", ">DS<"}},
		{"E1102", by(edit(t, territory, "DW", "DS"))},
		{"E1108", []string{">DW<", ">ZZ<"}},
		{"E4002", []string{"06-30", "06-01"}},
		{"E4003", []string{"<IncidentStatusFrom/><IncidentStatusTo/>", "<IncidentStatusFrom>70</IncidentStatusFrom><IncidentStatusTo>60</IncidentStatusTo>"}},
		{"E4004", by("")},
		{"E4005", by(territory + recorder + "<OverTheBorder>yes</OverTheBorder>")},
	} {
		r := west.send(edit(t, searchRequest, c.changes...))
		if got := strings.Join(append(r.numbers(), r.codes()...), " "); got != c.want {
			t.Errorf("%v gave %q, want %q", c.changes, got, c.want)
		}
	}
	for order := range strings.FieldsSeq("IncidentId IncidentStatus DateUpdated UpdatedBy StationId FireOfficerId OverTheBorderFRSIncidentIdentifier IncidentCategory PostCode") {
		west.send(edit(t, searchRequest, control("<PageSize>3</PageSize><OrderSearchBy>"+order+"</OrderSearchBy>")...)).ok().
			holds("<TotalSize>4<", "<TotalPageNumber>2<", "<PageNumber>1<")
	}
}
