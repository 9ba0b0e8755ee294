<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>TOKEN</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <RequestSecurityToken xmlns="http://schemas.xmlsoap.org/ws/2005/02/trust">
      <RequestType>http://schemas.xmlsoap.org/ws/2005/02/trust/Cancel</RequestType>
      <CancelTarget><Token>TOKEN</Token></CancelTarget>
    </RequestSecurityToken>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Body>
    <RequestSecurityTokenResponse xmlns="http://schemas.xmlsoap.org/ws/2005/02/trust"><RequestedTokenCancelled/></RequestSecurityTokenResponse>
  </s:Body>
</s:Envelope>
