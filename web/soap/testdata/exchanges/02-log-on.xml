<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><UsernameToken><Username>DW_MIS</Username><Password>a long test password</Password></UsernameToken></Security></s:Header>
  <s:Body>
    <RequestSecurityToken xmlns="http://schemas.xmlsoap.org/ws/2005/02/trust"><RequestType>http://schemas.xmlsoap.org/ws/2005/02/trust/Issue</RequestType></RequestSecurityToken>
  </s:Body>
</s:Envelope>
<!-- reply -->
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Header><Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"><SecurityToken><Token>*</Token></SecurityToken></Security></s:Header>
  <s:Body>
    <RequestSecurityTokenResponse xmlns="http://schemas.xmlsoap.org/ws/2005/02/trust">
      <RequestedSecurityToken><Token>*</Token></RequestedSecurityToken>
    </RequestSecurityTokenResponse>
  </s:Body>
</s:Envelope>
