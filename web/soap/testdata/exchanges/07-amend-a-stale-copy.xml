<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <AmendIncidentDetailsRequest xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <Incident xmlns:f="http://www.fire.gov.uk/schemas" xmlns:b="http://www.govtalk.gov.uk/people/bs7666">
        <Identifier><FRSIncidentNumber>25/7</FRSIncidentNumber></Identifier>
        <AuditDetail><IncidentStatus>50</IncidentStatus><DateUpdated>2001-01-01T00:00:00Z</DateUpdated></AuditDetail>
        <IncidentLocation><f:NonAddressable><f:Coordinates><b:X>428900</b:X><b:Y>435600</b:Y></f:Coordinates></f:NonAddressable></IncidentLocation>
        <IncidentAtCall>
          <MobiliseIncidentType GenericType="F">47</MobiliseIncidentType><PriorityAtCall>1</PriorityAtCall><LateCall>no</LateCall>
          <TimeOfCall>2025-06-14T18:02:00+01:00</TimeOfCall><OriginOfCall>2</OriginOfCall>
          <TimeStoppedMobilising>2025-06-14T18:20:00+01:00</TimeStoppedMobilising><TimeIncidentClosed>2025-06-14T18:40:00+01:00</TimeIncidentClosed>
          <OverTheBorder>no</OverTheBorder>
        </IncidentAtCall>
        <ResourceUsage>
          <NumberOfVehiclesDeployed>0</NumberOfVehiclesDeployed><EquipmentUsed>no</EquipmentUsed><NumberOfNonRiderOfficers>0</NumberOfNonRiderOfficers>
        </ResourceUsage>
      </Incident>
    </AmendIncidentDetailsRequest>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>*</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <AmendIncidentDetailsResponse xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <Incident><AuditDetail><IncidentStatus>70</IncidentStatus><DateCreated>*</DateCreated><CreatedBy>DW_MIS</CreatedBy><DateUpdated>*</DateUpdated><UpdatedBy>DW_MIS</UpdatedBy></AuditDetail></Incident>
      <Validation><Errors><Error Cat="E" Code="2009">*</Error></Errors></Validation>
    </AmendIncidentDetailsResponse>
  </s:Body>
</s:Envelope>
