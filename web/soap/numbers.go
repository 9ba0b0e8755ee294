package soap

// The official numbers of the rules about a request itself. Those about an incident's answers are in package rules.
const (
	schemaBroken         = 5
	unknownSchemaVersion = 998

	wrongPassword   = 1001
	noSuchSession   = 1002
	badSecurity     = 1003
	sessionEnded    = 1101
	notYoursToRead  = 1102
	notYoursToAdd   = 1103
	notYoursToAmend = 1104

	unknownTerritory      = 1106
	unknownVehicleService = 1107
	unknownSearchService  = 1108

	statusNotAllowed     = 2001
	idOnInsert           = 2003
	numberInUse          = 2004
	otherNumberInUse     = 2005
	badValidationStatus  = 2007
	publishedNeedsFull   = 2008
	changedSinceRead     = 2009
	territoryNotOwn      = 2011
	statisticsNumberHeld = 2012

	needsAttendance = 3101
	notReady        = 3999

	noSuchIncident        = 4001
	backwardDates         = 4002
	backwardStatuses      = 4003
	searchNeedsService    = 4004
	searchBorderConflicts = 4005

	notSaved    = 9998
	unavailable = 9999
)
