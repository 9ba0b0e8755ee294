<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <GetIncidentDetailsRequest xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <FRSIncidentNumber>25/8</FRSIncidentNumber>
    </GetIncidentDetailsRequest>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>*</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <GetIncidentDetailsResponse xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <Validation><Errors><Error Cat="E" Code="4001">*</Error></Errors></Validation>
    </GetIncidentDetailsResponse>
  </s:Body>
</s:Envelope>
