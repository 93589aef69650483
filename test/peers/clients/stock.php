<?php
// Calls the rpc/encoded stock contract. Usage: stock.php WSDL-URL
$client = new SoapClient($argv[1], ["cache_wsdl" => WSDL_CACHE_NONE]);
$item = (object) ["name" => "tea", "count" => 2];
// PHP sends the second mention of an object as an href.
$result = ["total" => $client->total([$item, $item]), "twice" => $client->twice($item)];
try {
    $client->__soapCall("twice", [new SoapVar("<item><name>tea</name><count>many</count></item>", XSD_ANYXML)]);
} catch (SoapFault $fault) {
    $result["fault"] = $fault->getMessage();
}
echo json_encode($result);
