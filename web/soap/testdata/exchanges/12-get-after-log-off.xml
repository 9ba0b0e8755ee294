<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <GetIncidentDetailsRequest xmlns="http://www.fire.gov.uk/schemas/Incident" SchemaVersion="v1-0">
      <FRSIncidentNumber>25/7</FRSIncidentNumber>
    </GetIncidentDetailsRequest>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Body>
    <s:Fault>
      <faultcode>soap:Client</faultcode>
      <faultstring>*</faultstring>
      <detail><SoapExceptionDetail><ErrorCode>1101</ErrorCode><Description>*</Description></SoapExceptionDetail></detail>
    </s:Fault>
  </s:Body>
</s:Envelope>
