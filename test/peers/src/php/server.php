<?php
// PHP SoapServer, rpc/encoded. PHP cannot generate a WSDL.
$wsdl = str_replace('@URL@', "http://127.0.0.1:{$_SERVER['SERVER_PORT']}/", file_get_contents(__DIR__ . '/stock.wsdl'));
if ($_SERVER['REQUEST_METHOD'] === 'GET') {
    header('Content-Type: text/xml; charset=utf-8');
    exit($wsdl);
}

class Stock
{
    public function total(array $items): int
    {
        return array_sum(array_column($items, 'count'));
    }

    // The same object twice, so the reply uses id and href.
    public function twice(object $item): array
    {
        if ($item->count < 0) throw new SoapFault('Client', 'Negative count');
        return [$item, $item];
    }
}

$server = new SoapServer('data://text/xml;base64,' . base64_encode($wsdl), ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->setClass(Stock::class);
$server->handle();
