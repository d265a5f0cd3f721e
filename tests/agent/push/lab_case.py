"""The real agent against real netconfd servers. What they hold is read with ncclient."""
import contextlib
import sys
from concurrent.futures import ThreadPoolExecutor

from device_case import DeviceTest
from harness import SOURCE
from ncclient import manager
from ncclient.operations.errors import TimeoutExpiredError
from ncclient.transport import ssh

sys.path.insert(0, str(SOURCE / "deploy/lab"))
from netconf_lab import USER, Lab  # noqa: E402

ssh.TICK = 0.005  # Otherwise ncclient idles for 0.1 s before each request.

ADM = "urn:ringsmith:yang:adm"
VENDOR = "urn:example:vendor:shelf"
NETCONF = "urn:ietf:params:xml:ns:netconf:base:1.0"
ODD = "<Zürich> & 서울's"
# Two triangles that meet at c.
BOWTIE = [("ab", "a", "b", 10), ("bc", "b", "c", 20), ("ca", "c", "a", 30.25),
          ("cd", "c", "d", 5), ("de", "d", ODD, 6), ("ec", ODD, "c", 7)]
NODES = ["a", "b", "c", "d", ODD]


def text(element, path):
    return element.findtext("/".join("{*}" + name for name in path.split("/")))


class LabTest(DeviceTest):
    def setUp(self):
        super().setUp()
        self.lab = self.enterContext(contextlib.closing(Lab()))
        self.options = ["--config", "ringd.conf", "--change-cost", "0"]

    def start(self, *options, special=None, load=True, fibres=False, settings=""):
        for node in NODES:
            self.lab.add(node, **(special or {}).get(node, {}))
        table = "id,source,target,weight,source_port,target_port\n"
        for link, a, b, weight in BOWTIE:
            if fibres:
                self.lab.lay_fibre(a, f"{link}1", b, f"{link}2")
            table += f"{link},{a},{b},{weight}," + (f"{link}1,{link}2\n" if fibres else f"1/{link},\n")
        self.lab.start()
        self.write("ringd.conf", f"[device]\n{settings}\n{self.lab.config()}")
        self.write("net.csv", table)
        self.options += options
        self.start_agent(*self.options)
        if load:
            self.ctl("load", "net.csv", "--wait")

    def connect(self, node):
        device = self.lab.devices[node]
        while True:
            session = manager.connect(host="127.0.0.1", port=device.port, username=USER, key_filename=str(self.lab.key),
                                      hostkey_b64=device.host_key.split()[1], allow_agent=False, look_for_keys=False)
            session.timeout = 3
            try:  # netconfd overlooks a request that arrives together with the hello.
                session.get_config("running")
            except TimeoutExpiredError:
                continue
            session.timeout = 60
            return session

    def running(self, node):
        with self.connect(node) as session:
            return session.get_config("running").data_ele

    def edit(self, node, xml):
        with self.connect(node) as session, session.locked("candidate"):
            session.edit_config(target="candidate", config=f'<config xmlns="{NETCONF}">{xml}</config>')
            session.commit()

    def rings(self, node):
        def side(ring, name):
            return {"link": text(ring, f"{name}/link"), "neighbor": text(ring, f"{name}/neighbor"),
                    "port": text(ring, f"{name}/port") or "", "owner": text(ring, f"{name}/owner") == "true"}

        return {text(ring, "id"): {
            "position": int(text(ring, "position")), "capacity": float(text(ring, "capacity")),
            "ring_map": {int(text(entry, "position")): text(entry, "node") for entry in ring.findall("{*}ring-map")},
            "east": side(ring, "east"), "west": side(ring, "west")}
            for ring in self.running(node).findall("{*}rings/{*}ring")}

    def expected_rings(self, node, design):
        """Worked out afresh from the design."""
        sources = {link: a for link, a, _, _ in BOWTIE}
        expected = {}
        for ring in filter(lambda ring: node in ring["nodes"], design["rings"]):
            nodes, links, i = ring["nodes"], ring["links"], ring["nodes"].index(node)
            east, west = ({"link": link, "neighbor": neighbor, "port": f"1/{link}" if sources.get(link) == node else "",
                           "owner": link in ring["owned_links"]}
                          for link, neighbor in ((links[i], nodes[(i + 1) % len(nodes)]), (links[i - 1], nodes[i - 1])))
            expected[ring["id"]] = {"position": i, "capacity": ring["capacity"], "ring_map": dict(enumerate(nodes)),
                                    "east": east, "west": west}
        return expected

    def assert_devices_match(self, nodes=NODES):
        design = self.json("design")
        with ThreadPoolExecutor(len(nodes)) as pool:
            found = dict(zip(nodes, pool.map(self.rings, nodes)))
        self.assertEqual(found, {node: self.expected_rings(node, design) for node in nodes})
        return found

    def wait_for_drift(self, node, count=1):
        self.eventually(lambda: (self.device(node) or {}).get("drift_count", 0) >= count, f"{node} has drifted")
        self.wait_until_in_sync()
        return self.device(node)["last_drift"]
