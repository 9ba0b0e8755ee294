<InsertIncidentDetailsRequest SchemaVersion="v1-0" ValidationStatus="Full" xmlns="http://www.fire.gov.uk/schemas/Incident"
    xmlns:fire="http://www.fire.gov.uk/schemas" xmlns:bs7666="http://www.govtalk.gov.uk/people/bs7666">
  <Incident>
    <Identifier><FRSIncidentNumber>25060001</FRSIncidentNumber></Identifier>
    <AuditDetail><IncidentStatus>50</IncidentStatus></AuditDetail>
    <ResponsibleParty><StationId>FDW20</StationId><FRSId>DW</FRSId></ResponsibleParty>
    <IncidentLocation>
      <fire:Address Validation="NLPG-check-valid">
        <bs7666:PAON><bs7666:StartRange><bs7666:Number>14</bs7666:Number></bs7666:StartRange></bs7666:PAON>
        <bs7666:StreetDescription>Example Road</bs7666:StreetDescription>
        <bs7666:Town>Leeds</bs7666:Town>
        <bs7666:PostCode>LS6 2ZZ</bs7666:PostCode>
        <bs7666:UniquePropertyReferenceNumber>100000000001</bs7666:UniquePropertyReferenceNumber>
        <fire:Coordinates><bs7666:X>428900</bs7666:X><bs7666:Y>435600</bs7666:Y></fire:Coordinates>
      </fire:Address>
    </IncidentLocation>
    <IncidentAtCall>
      <MobiliseIncidentType GenericType="A">3</MobiliseIncidentType>
      <PriorityAtCall>3</PriorityAtCall>
      <LateCall>no</LateCall>
      <TimeOfCall>2025-06-14T18:02:00+01:00</TimeOfCall>
      <OriginOfCall>2</OriginOfCall>
      <TimeStoppedMobilising>2025-06-14T18:20:00+01:00</TimeStoppedMobilising>
      <TimeIncidentClosed>2025-06-14T18:40:00+01:00</TimeIncidentClosed>
      <OverTheBorder>no</OverTheBorder>
    </IncidentAtCall>
    <IncidentOnAttendance>
      <IncidentCategory>FalseAlarm</IncidentCategory>
      <PriorityOnAttendance>3</PriorityOnAttendance>
      <PropertyType PropertyCategory="Dwelling" IsPropertyRegulated="no">1</PropertyType>
      <FalseAlarm><FalseAlarmReason>30</FalseAlarmReason></FalseAlarm>
    </IncidentOnAttendance>
    <ResourceUsage>
      <Vehicle>
        <Type>PPL</Type>
        <FRScallsign>L20P1</FRScallsign>
        <TimeAtScene>2025-06-14T18:09:00+01:00</TimeAtScene>
        <TimeAvailable>2025-06-14T18:35:00+01:00</TimeAvailable>
        <IsDemountable>no</IsDemountable>
        <NumberOfCrew>5</NumberOfCrew>
        <DeployedFrom><HomeStation><FRSId>DW</FRSId><StationId>FDW20</StationId></HomeStation></DeployedFrom>
      </Vehicle>
      <NumberOfVehiclesDeployed>1</NumberOfVehiclesDeployed>
      <EquipmentUsed>no</EquipmentUsed>
      <NumberOfNonRiderOfficers>0</NumberOfNonRiderOfficers>
    </ResourceUsage>
  </Incident>
</InsertIncidentDetailsRequest>
