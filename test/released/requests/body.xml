
<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
  <s:Body><a>{{value}}</a></s:Body>
</s:Envelope>
