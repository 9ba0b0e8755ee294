<?xml version="1.0" encoding="utf-8"?>
<!-- An invented fire that uses the parts of the schemas which no question covers. -->
<IncidentDetails xmlns="http://www.fire.gov.uk/schemas/Incident" xmlns:f="http://www.fire.gov.uk/schemas"
    xmlns:b="http://www.govtalk.gov.uk/people/bs7666" xmlns:p="http://www.govtalk.gov.uk/people/PersonDescriptives" SchemaVersion="v1-0">
  <Incident>
    <Identifier><FRSIncidentNumber>25/0614 A</FRSIncidentNumber></Identifier>
    <ParentIncident IncidentId="77">
      <FRSIncidentNumber>25/0613</FRSIncidentNumber>
      <NationalStatisticsNumber><FRSId>DW</FRSId><NominalYear>2025</NominalYear><SequenceNumber>12</SequenceNumber></NationalStatisticsNumber>
    </ParentIncident>
    <AuditDetail><IncidentStatus>60</IncidentStatus><DataSection>009</DataSection></AuditDetail>
    <ResponsibleParty><StationId>FDW21</StationId><FireOfficerId>wm.example</FireOfficerId><FRSId>DW</FRSId></ResponsibleParty>
    <IncidentLocation>
      <f:Address Qualifier="business" Validation="NLPG-check-valid">
        <b:SAON><b:Description>2 West Wing</b:Description></b:SAON>
        <b:PAON>
          <b:StartRange><b:Number>12</b:Number><b:Suffix>A</b:Suffix></b:StartRange>
          <b:EndRange><b:Number>14</b:Number></b:EndRange>
          <b:Description>Example House</b:Description>
        </b:PAON>
        <b:StreetDescription>Heol Tŷ Gwyn</b:StreetDescription>
        <b:UniqueStreetReferenceNumber>4401</b:UniqueStreetReferenceNumber>
        <b:Town>Leeds</b:Town>
        <b:PostTown>Leeds</b:PostTown>
        <b:PostCode>LS6 2ZZ</b:PostCode>
        <b:UniquePropertyReferenceNumber>100000000001</b:UniquePropertyReferenceNumber>
        <f:Coordinates><b:X>428900</b:X><b:Y>435600</b:Y></f:Coordinates>
      </f:Address>
      <f:OtherGazetteerContent>
        <f:ExternalReferences AddressChanged="yes"><f:TOID>osgb1</f:TOID><f:OrganisationName>Example Care</f:OrganisationName></f:ExternalReferences>
        <f:OtherContent><ward xmlns="urn:example" code="7">North <em>east</em> side</ward></f:OtherContent>
      </f:OtherGazetteerContent>
      <f:LocationDescription>Behind the library</f:LocationDescription>
    </IncidentLocation>
    <IncidentAtCall>
      <MobiliseIncidentType GenericType="E" Description="Smoke from roof">36</MobiliseIncidentType>
      <PriorityAtCall>5</PriorityAtCall>
      <LateCall>no</LateCall>
      <TimeOfCall>2025-06-14T18:02:00.25</TimeOfCall>
      <OriginOfCall Other="CCTV operator" Description="Camera 4">99</OriginOfCall>
      <TimeStoppedMobilising>2025-06-14T17:40:00Z</TimeStoppedMobilising>
      <TimeIncidentClosed>2025-06-14T24:00:00+01:00</TimeIncidentClosed>
      <OverTheBorder>no</OverTheBorder>
    </IncidentAtCall>
    <IncidentOnAttendance>
      <IncidentCategory>Fire</IncidentCategory>
      <PriorityOnAttendance>1</PriorityOnAttendance>
      <PropertyType PropertyCategory="OtherResidential" IsPropertyRegulated="yes">73</PropertyType>
      <Fire>
        <IsPrimaryFire>yes</IsPrimaryFire>
        <Cause>1</Cause>
        <IsDerelict>yes</IsDerelict>
        <Building><NormalOccupationStatus>1</NormalOccupationStatus><OccupiedAtTimeOfIncident>don't know</OccupiedAtTimeOfIncident><IsChimneyFire>no</IsChimneyFire></Building>
        <OutdoorArea><DamageArea>0</DamageArea><IsNationalPark>no</IsNationalPark></OutdoorArea>
        <PrimaryFire>
          <IsMultiSeated>no</IsMultiSeated>
          <IsHeatSmokeDamageOnly>yes</IsHeatSmokeDamageOnly>
          <Discovery><IgnitionToDiscovery>2</IgnitionToDiscovery><DiscoveryToCall>1</DiscoveryToCall><HowDiscovered>1</HowDiscovered></Discovery>
          <CauseAndReason>
            <MainCause>6</MainCause><IgnitionSource>1</IgnitionSource><IgnitionSourcePower>1</IgnitionSourcePower><CausedBy>3</CausedBy>
            <ItemFirstIgnited>6</ItemFirstIgnited><ItemResponsibleForSpread>34</ItemResponsibleForSpread><RapidGrowth>99</RapidGrowth>
            <DangerousSubstances>2</DangerousSubstances><ExplosionInvolved>no</ExplosionInvolved>
          </CauseAndReason>
          <Action>
            <StartingDelay>1</StartingDelay><MainActionNonFRS>1</MainActionNonFRS><MainActionFRS>26</MainActionFRS>
            <ManualSystems><ManualSystem><Type>2</Type><Impact>1</Impact></ManualSystem><ManualSystemsUsed>no</ManualSystemsUsed></ManualSystems>
            <BuildingFacilities><BuildingFacilitiesPresent>no</BuildingFacilitiesPresent></BuildingFacilities>
          </Action>
          <OtherResidential>
            <SpecialConstruction>10</SpecialConstruction><EvacuationTime>2</EvacuationTime><EvacuationDelay>2</EvacuationDelay>
            <SafetySystems>
              <MeansOfEscape>1</MeansOfEscape><Compartmentation>1</Compartmentation>
              <AlarmSystemsPresent><System><Type>4</Type><Location>2</Location><Operated>1</Operated></System><WereAlarmSystemsPresent>yes</WereAlarmSystemsPresent></AlarmSystemsPresent>
              <SafetySystemsPresent><WereSafetySystemsPresent>no</WereSafetySystemsPresent></SafetySystemsPresent>
            </SafetySystems>
            <Damage>
              <FireSizeOnArrival DistanceToAdjoiningProperty="1">98</FireSizeOnArrival>
              <DamageRestrictedTo DistanceToAdjoiningProperty="1">2</DamageRestrictedTo>
              <FireDamageArea>0</FireDamageArea><TotalDamageArea>3</TotalDamageArea><OriginRoomSize>0</OriginRoomSize><OriginFloorSize>0</OriginFloorSize>
            </Damage>
            <FireLocation><FloorsAboveGround>2</FloorsAboveGround><FloorsBelowGround>0</FloorsBelowGround><FloorOfOrigin>0</FloorOfOrigin></FireLocation>
            <FireStartLocation>10</FireStartLocation>
          </OtherResidential>
        </PrimaryFire>
      </Fire>
      <InvolvementOfPersons>
        <EvacuationAssistanceInvolved>yes</EvacuationAssistanceInvolved>
        <VictimsInvolved>yes</VictimsInvolved>
        <Victims>
          <Victim Id="V9">
            <Type>2</Type><LocationAtFireStart>1</LocationAtFireStart><WhereFound>2</WhereFound><Role>3</Role>
            <PersonName>
              <p:PersonNameTitle>Rev</p:PersonNameTitle><p:PersonNameTitle>Dr</p:PersonNameTitle>
              <p:PersonGivenName>Samwise</p:PersonGivenName><p:PersonGivenName>Quentin</p:PersonGivenName>
              <p:PersonFamilyName>O'Sample</p:PersonFamilyName><p:PersonNameSuffix>OBE</p:PersonNameSuffix>
              <p:PersonRequestedName>Sammy</p:PersonRequestedName>
            </PersonName>
            <Age>78</Age><Gender>1</Gender><Ethnicity>White &amp; Asian</Ethnicity><WasRescued>no</WasRescued>
            <Injured>
              <NatureOfInjury>1</NatureOfInjury><SeverityOfInjury>1</SeverityOfInjury><OtherCircumstances>7</OtherCircumstances>
              <OxygenProvided>yes</OxygenProvided><WasFireRelated>yes</WasFireRelated>
            </Injured>
          </Victim>
        </Victims>
        <AttackOnFirefightersInvolved>no</AttackOnFirefightersInvolved>
      </InvolvementOfPersons>
    </IncidentOnAttendance>
    <ResourceUsage>
      <Vehicle>
        <Type>PPL</Type><RCCcallsign>FDW21P1</RCCcallsign><FRScallsign>L21P1</FRScallsign>
        <TimeAtScene>2025-06-14T18:09:00+01:00</TimeAtScene><TimeAvailable>2025-06-14T19:05:00+01:00</TimeAvailable>
        <IsDemountable>no</IsDemountable><NumberOfCrew>5</NumberOfCrew>
        <DeployedFrom><OtherStation><FRSId>DN</FRSId><StationId>FDW05</StationId></OtherStation></DeployedFrom>
        <DeployedTo>
          <Location>
            <f:Address Validation="not-checked">
              <b:PAON><b:Description>Car park</b:Description></b:PAON>
              <b:StreetDescription>Side Lane</b:StreetDescription><b:Locality>Headingley</b:Locality>
            </f:Address>
          </Location>
        </DeployedTo>
      </Vehicle>
      <NumberOfVehiclesDeployed>1</NumberOfVehiclesDeployed>
      <Equipment><Type>27</Type><NumberUsed>1</NumberUsed><RCCcallsign>FDWN001</RCCcallsign><FRScallsign>Reel 1</FRScallsign></Equipment>
      <EquipmentUsed>yes</EquipmentUsed>
      <FireOfficer><FRScallsign>FDWS011</FRScallsign></FireOfficer>
      <FireOfficer><RCCcallsign>FDWS012</RCCcallsign></FireOfficer>
      <NumberOfNonRiderOfficers>2</NumberOfNonRiderOfficers>
    </ResourceUsage>
    <AdditionalContent source="mobilising"><cost xmlns="urn:example">120</cost></AdditionalContent>
    <AdditionalInfo InfoType="Summary">Pan left on the hob.
Crews ventilated the wing.</AdditionalInfo>
    <AdditionalInfo InfoType="Insurer">Told</AdditionalInfo>
    <AdditionalInfo InfoType="Summary">A second summary</AdditionalInfo>
    <AdditionalInfo InfoType="Published with Queries">Awaiting the hospital</AdditionalInfo>
  </Incident>
</IncidentDetails>
