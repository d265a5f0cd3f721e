"""A server on loopback that plays the shapes, logins and faults of controllers. It follows their published models."""
import json
import ssl
import threading
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Callable, Iterator, Optional
from urllib.parse import parse_qs, urlencode, urlsplit

ONOS = "/onos/v1/links"
TRANSPORTPCE = "/rests/data/ietf-network:networks/network=openroadm-topology?content=config"
TERAFLOW = "/tfs-api/context/admin/topology_details/admin"
TAPI = "/restconf/data/tapi-common:context/tapi-topology:topology-context"
NETBOX = "/api/circuits/circuits/"


@dataclass
class Fibre:
    """`number` is its id, and its port at both ends. `ways` is how many of its directions are listed."""
    number: int
    a: str
    b: str
    load: float = 10
    km: float = 50
    risk: Optional[int] = None
    down: bool = False
    ways: int = 2


def directions(fibres: list[Fibre]) -> Iterator[tuple[Fibre, str, str]]:
    """The direction that names a link is the first to go."""
    for fibre in fibres:
        first, second = sorted((fibre.a, fibre.b))
        for ends in [(second, first), (first, second)][:fibre.ways]:
            yield fibre, *ends


def onos_links(fibres: list[Fibre]) -> dict:
    return {"links": [{"src": {"device": a, "port": str(f.number)}, "dst": {"device": b, "port": str(f.number)},
                       "type": "OPTICAL", "state": "INACTIVE" if f.down else "ACTIVE",
                       "annotations": {"optical.kms": str(f.km)}} for f, a, b in directions(fibres)]}


def transportpce(fibres: list[Fibre]) -> dict:
    def link(f: Fibre, a: str, b: str) -> dict:
        span = {"link-concatenation": [{"SRLG-Id": f.risk or 0, "SRLG-length": f.km * 1000}]}
        return {"link-id": f"{a}to{b}-{f.number}",
                "source": {"source-node": f"{a}-DEG{f.number}", "source-tp": f"DEG{f.number}-TTP-TX"},
                "destination": {"dest-node": f"{b}-DEG{f.number}", "dest-tp": f"DEG{f.number}-TTP-RX"},
                "org-openroadm-common-network:link-type": "ROADM-TO-ROADM",
                "org-openroadm-common-network:opposite-link": f"{b}to{a}-{f.number}",
                "org-openroadm-common-network:operational-state": "outOfService" if f.down else "inService",
                "org-openroadm-network-topology:OMS-attributes": {"span": span}}

    nodes = [{"node-id": f"{end}-DEG{f.number}", "org-openroadm-common-network:node-type": "DEGREE",
              "supporting-node": [{"network-ref": "openroadm-network", "node-ref": end}]}
             for f in fibres for end in (f.a, f.b)]
    return {"ietf-network:network": [{"network-id": "openroadm-topology", "node": nodes,
                                      "ietf-network-topology:link": [link(*way) for way in directions(fibres)]}]}


def teraflow(fibres: list[Fibre]) -> dict:
    def device(name: str) -> dict:
        return {"device_id": {"device_uuid": {"uuid": name}}}

    return {"devices": [{**device(name), "device_type": "emu-optical-roadm"} for name in sites(fibres)],
            "optical_links": [{"link_id": {"link_uuid": {"uuid": f"{a}->{b}/{f.number}"}},
                               "optical_details": {"length": round(f.km)},
                               "link_endpoint_ids": [{**device(a), "endpoint_uuid": {"uuid": f"out{f.number}"}},
                                                     {**device(b), "endpoint_uuid": {"uuid": f"in{f.number}"}}]}
                              for f, a, b in directions(fibres)]}


def tapi_links(fibres: list[Fibre]) -> list[dict]:
    def size(ghz: float) -> dict:
        return {"total-size": {"value": str(ghz), "unit": "GHz"}}

    return [{"uuid": f"{a}-{b}-{f.number}", "direction": "UNIDIRECTIONAL", "layer-protocol-name": ["PHOTONIC_MEDIA"],
             "operational-state": "DISABLED" if f.down else "ENABLED",
             "total-potential-capacity": size(4800), "available-capacity": size(4800 - f.load),
             "risk-characteristic": [{"risk-identifier-list": ["risk identifier1", "risk identifier2"]}],
             "node-edge-point": [{"node-uuid": f"uuid-{end}", "node-edge-point-uuid": str(f.number)} for end in (a, b)]}
            for f, a, b in directions(fibres)]


def tapi_nodes(fibres: list[Fibre]) -> list[dict]:
    return [{"uuid": f"uuid-{name}", "name": [{"value-name": "NODE_NAME", "value": name}]} for name in sites(fibres)]


def netbox_circuit(f: Fibre) -> dict:
    return {"id": f.number, "cid": f"DF-{f.number}", "status": {"value": "offline" if f.down else "active"},
            "distance": f.km, "distance_unit": {"value": "km"},
            "assignments": [{"group": {"name": f"duct{f.risk}"}}] if f.risk else [],
            **{key: {"termination_type": "dcim.site", "termination": {"name": name}}
               for key, name in (("termination_a", f.a), ("termination_z", f.b))}}


def sites(fibres: list[Fibre]) -> list[str]:
    return sorted({end for fibre in fibres for end in (fibre.a, fibre.b)})


class Exchange(BaseHTTPRequestHandler):
    """One request, as a `Controller.fault` sees it."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "Controller"

    def send(self, body: Any, status: int = 200, missing: int = 0, **headers: str) -> bool:
        """Hangs up `missing` bytes early. Returns True, which is a fault's word for having answered."""
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content_Length": str(len(data)), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(data[:len(data) - missing])
        self.close_connection = missing > 0
        return True

    def do_GET(self) -> None:
        self.form = parse_qs(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode())
        self.query = {name: values[0] for name, values in parse_qs(urlsplit(self.path).query).items()}
        self.server.serve(self)

    do_POST = do_GET

    def log_message(self, *_: Any) -> None:
        pass


class Controller(ThreadingHTTPServer):
    """Serves `fibres` under each controller's path, until its `with` block ends."""

    def __init__(self, fibres: list[Fibre], tls: Optional[ssl.SSLContext] = None) -> None:
        super().__init__(("127.0.0.1", 0), Exchange)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.origin = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.fibres = fibres
        self.amplifiers: set[str] = set()
        self.authorization: Optional[str] = None  # The header that it demands.
        self.next_origin = self.origin  # What NetBox takes for its own address.
        self.page_size = 2
        self.fault: Callable[[Exchange], Any] = lambda exchange: False  # Is asked first.
        self.requests: list[tuple[str, Optional[str]]] = []  # The path and the login of each.

    def __enter__(self) -> "Controller":
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_: Any) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, *_: Any) -> None:
        """Clients hang up on the faults."""

    def serve(self, exchange: Exchange) -> None:
        login = exchange.headers["Authorization"]
        self.requests.append((exchange.path, login))
        if self.fault(exchange):
            return
        if self.authorization not in (None, login):
            exchange.send({"error": f"{login} is wrong"}, 401)
        elif (reply := self.reply(urlsplit(exchange.path).path, exchange.query)) is None:
            exchange.send({}, 404)
        else:
            exchange.send(reply)

    def reply(self, path: str, query: dict[str, str]) -> Optional[dict]:
        fibres = list(self.fibres)
        index = [{"uuid": "no-links"}, {"uuid": "photonic"}]
        replies: dict[str, Callable[[], dict]] = {
            ONOS: lambda: onos_links(fibres),
            "/onos/v1/devices": lambda: {"devices": [
                {"id": name, "type": "OPTICAL_AMPLIFIER" if name in self.amplifiers else "ROADM"}
                for name in sites(fibres)]},
            urlsplit(TRANSPORTPCE).path: lambda: transportpce(fibres),
            TERAFLOW: lambda: teraflow(fibres),
            TAPI: lambda: {"tapi-topology:topology-context": {"topology": index if "fields" in query else [
                {"uuid": "photonic", "link": tapi_links(fibres), "node": tapi_nodes(fibres)}]}},
            f"{TAPI}/topology=photonic/link": lambda: {"tapi-topology:link": tapi_links(fibres)},
            f"{TAPI}/topology=photonic/node": lambda: {"tapi-topology:node": tapi_nodes(fibres)},
            NETBOX: lambda: self.netbox_page(fibres, query)}
        return replies[path]() if path in replies else None

    def netbox_page(self, fibres: list[Fibre], query: dict[str, str]) -> dict:
        offset = int(query.get("offset", 0))
        if query.get("ordering") != "id" and offset:  # Without an order, each page has its own.
            fibres.reverse()
        end = offset + self.page_size
        following = f"{self.next_origin}{NETBOX}?{urlencode({**query, 'offset': end})}"
        return {"count": len(fibres), "next": following if end < len(fibres) else None,
                "previous": self.next_origin + NETBOX if offset else None,
                "results": [netbox_circuit(fibre) for fibre in fibres[offset:end]]}
