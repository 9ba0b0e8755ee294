<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <InsertIncidentDetailsRequest xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <Incident xmlns:f="http://www.fire.gov.uk/schemas" xmlns:b="http://www.govtalk.gov.uk/people/bs7666">
        <Identifier><FRSIncidentNumber>25/7</FRSIncidentNumber></Identifier>
        <AuditDetail><IncidentStatus>50</IncidentStatus></AuditDetail>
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
    </InsertIncidentDetailsRequest>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>*</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <InsertIncidentDetailsResponse xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0" ValidationStatus="Full">
      <Incident xmlns:f="http://www.fire.gov.uk/schemas" xmlns:b="http://www.govtalk.gov.uk/people/bs7666">
        <Identifier IncidentId="1"><FRSIncidentNumber>25/7</FRSIncidentNumber><NationalStatisticsNumber><FRSId>DW</FRSId></NationalStatisticsNumber></Identifier>
        <AuditDetail><IncidentStatus>50</IncidentStatus><DateCreated>*</DateCreated><CreatedBy>DW_MIS</CreatedBy><DateUpdated>*</DateUpdated><UpdatedBy>DW_MIS</UpdatedBy></AuditDetail>
        <ResponsibleParty><FRSId>DW</FRSId></ResponsibleParty>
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
      <Validation><Errors><Error Cat="W" Code="5">*</Error><Error Cat="W" Code="3401">*</Error></Errors></Validation>
    </InsertIncidentDetailsResponse>
  </s:Body>
</s:Envelope>
