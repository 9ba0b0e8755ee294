"""Logs on, inserts, gets, amends, searches and logs off with zeep, knowing only a WSDL.

Usage: zeep_client.py WSDL ADDRESS NAME PASSWORD NUMBER
"""
import sys
from datetime import datetime, timezone

import zeep
from zeep.proxy import ServiceProxy

IRS = "{http://www.fire.gov.uk/schemas/Incident}"
TRUST = "http://schemas.xmlsoap.org/ws/2005/02/trust"
wsdl, address, name, password, number = sys.argv[1:]
client = zeep.Client(wsdl)


def port(binding: str) -> ServiceProxy:
    """Uses the address given, never the one in the WSDL."""
    return client.create_service(f"{IRS}{binding}Binding", address)


def at(minute: int) -> datetime:
    return datetime(2025, 6, 14, 17, minute, tzinfo=timezone.utc)


logon, registration, enquiry = port("Logon"), port("Registration"), port("Enquiry")
credentials = {"Security": {"UsernameToken": {"Username": name, "Password": password}}}
token = logon.SecurityRequest(RequestType=f"{TRUST}/Issue", _soapheaders=credentials).body.RequestedSecurityToken.Token
session = {"Security": {"SecurityToken": {"Token": token}}}

incident = {
    "Identifier": {"FRSIncidentNumber": number},
    "AuditDetail": {"IncidentStatus": "40"},
    "IncidentLocation": {"NonAddressable": {"Coordinates": {"X": 428900, "Y": 435600}}},
    "IncidentAtCall": {
        "MobiliseIncidentType": {"_value_1": 3, "GenericType": "A"}, "PriorityAtCall": 3, "LateCall": "no",
        "TimeOfCall": at(2), "OriginOfCall": {"_value_1": "2"}, "TimeStoppedMobilising": at(20),
        "TimeIncidentClosed": at(40), "OverTheBorder": {"_value_1": "no"},
    },
    "ResourceUsage": {"NumberOfVehiclesDeployed": 0, "EquipmentUsed": "no", "NumberOfNonRiderOfficers": 0},
}
inserted = registration.InsertIncident(Incident=incident, SchemaVersion="v1-0", _soapheaders=session).body.Incident
fetched = enquiry.GetIncident(IncidentId=inserted.Identifier.IncidentId, SchemaVersion="v1-0", _soapheaders=session).body.Incident
print("got", fetched.Identifier.FRSIncidentNumber, fetched.AuditDetail.IncidentStatus)

fetched.AuditDetail.IncidentStatus = "50"
for _ in range(2):
    amended = registration.AmendIncident(Incident=fetched, SchemaVersion="v1-0", _soapheaders=session).body
    print("amended", amended.Incident.AuditDetail.IncidentStatus, [e.Code for e in amended.Validation.Errors.Error if e.Cat == "E"])

found = enquiry.SearchIncidents(
    SearchCriteria={
        "IncidentDateRange": {"StartDateTime": at(0), "EndDateTime": at(59), "DateRangeType": "TimeOfCall"},
        "ByFRS": {"FRSId": "DW"},
        "IncidentStatusRange": {"IncidentStatusFrom": "50", "IncidentStatusTo": "90"},
    },
    SearchControl={"PageSize": 10}, SchemaVersion="v1-0", _soapheaders=session,
).body
print("found", found.SearchControl.TotalSize, found.Incident[0].Identifier.FRSIncidentNumber)

logon.SecurityRequest(RequestType=f"{TRUST}/Cancel", _soapheaders=session)
try:
    enquiry.GetIncident(FRSIncidentNumber=number, SchemaVersion="v1-0", _soapheaders=session)
except zeep.exceptions.Fault as fault:
    print("fault", fault.detail.findtext(".//ErrorCode"))
