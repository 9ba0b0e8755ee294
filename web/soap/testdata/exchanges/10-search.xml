<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <SearchIncidentsRequest xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <SearchCriteria>
        <IncidentDateRange>
          <StartDateTime>2025-06-14T00:00:00</StartDateTime><EndDateTime>2025-06-14T23:59:59</EndDateTime><DateRangeType>TimeOfCall</DateRangeType>
        </IncidentDateRange>
        <ByFRS><FRSId>DW</FRSId></ByFRS>
        <IncidentStatusRange><IncidentStatusFrom>0</IncidentStatusFrom><IncidentStatusTo>90</IncidentStatusTo></IncidentStatusRange>
      </SearchCriteria>
      <SearchControl><PageSize>20</PageSize></SearchControl>
    </SearchIncidentsRequest>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>*</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <SearchIncidentsResponse xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <Incident ValidationStatus="Full">
        <Identifier IncidentId="1"><FRSIncidentNumber>25/7</FRSIncidentNumber><NationalStatisticsNumber><FRSId>DW</FRSId><NominalYear>2025</NominalYear><SequenceNumber>1</SequenceNumber></NationalStatisticsNumber></Identifier>
        <AuditDetail><IncidentStatus>70</IncidentStatus><DateUpdated>*</DateUpdated><UpdatedBy>DW_MIS</UpdatedBy></AuditDetail>
        <ResponsibleParty><FRSId>DW</FRSId></ResponsibleParty>
        <TimeOfCall>2025-06-14T18:02:00+01:00</TimeOfCall>
        <IncidentLocation/>
        <IncidentCategory>Fire</IncidentCategory>
        <OverTheBorder>no</OverTheBorder>
        <PropertyType PropertyCategory="Outdoor" IsPropertyRegulated="no">401</PropertyType>
        <Fire><IsPrimaryFire>no</IsPrimaryFire><Cause>3</Cause></Fire>
        <ResourceUsage><NumberOfVehiclesDeployed>1</NumberOfVehiclesDeployed><EquipmentUsed>no</EquipmentUsed></ResourceUsage>
      </Incident>
      <SearchControl>
        <PageSize>20</PageSize><PageNumber>1</PageNumber><TotalSize>1</TotalSize><TotalPageNumber>1</TotalPageNumber>
        <OrderSearchBy>TimeOfCall</OrderSearchBy><OrderingType>Ascending</OrderingType>
      </SearchControl>
    </SearchIncidentsResponse>
  </s:Body>
</s:Envelope>
