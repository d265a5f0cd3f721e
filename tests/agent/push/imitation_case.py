"""The real agent against a triangle of imitated devices."""
import contextlib
import subprocess
import threading

from device_case import DeviceTest
from imitated_device import YANG, ImitatedDevice, own_module
from imitated_ssh import PASSWORD, USER

NODES = "abc"
TRIANGLE = "id,source,target,weight,source_port,target_port\n" + "".join(
    f"{a}{b},{a},{b},10,east,west\n" for a, b in ("ab", "bc", "ca"))
VENDOR = {"modules": own_module("example-vendor")}


class ImitationTest(DeviceTest):
    def imitate(self, **habits):
        """Takes the habits of each node that has any."""
        self.devices = {node: self.enterContext(contextlib.closing(ImitatedDevice(**habits.get(node, {}))))
                        for node in NODES}
        self.a, self.b, self.c = self.devices.values()
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", self.folder / "key"], check=True)
        self.write("known_hosts", "".join(d.ssh.known_hosts_line + "\n" for d in self.devices.values()))
        self.write("password", PASSWORD + "\n")
        self.write("net.csv", TRIANGLE)
        # Its keys say nothing of who wrote them.
        self.write("plain.mustache",
                   (YANG / "example-vendor.mustache").read_text().replace("ringsmith-{{id}}", "{{number}}"))

    def start(self, *options, load=True, shared="", **settings):
        """Takes the lines of each node's section, and restarts an agent that runs."""
        if self.agent and self.agent.poll() is None:
            self.stop_agent()
        self.write("ringd.conf", f"[device]\nuser = {USER}\nkey-file = key\nknown-hosts = known_hosts\n{shared}\n" +
                   "".join(f"[device.{node}]\naddress = 127.0.0.1:{device.ssh.port}\n{settings.get(node, '')}\n"
                           for node, device in self.devices.items()))
        self.start_agent("--config", "ringd.conf", *options)
        if load:
            self.ctl("load", "net.csv", "--wait")

    def assert_rings_on(self, *devices):
        self.wait_until_in_sync()
        expected = self.ring_ids()
        self.assertTrue(expected)
        for device in devices or self.devices.values():
            self.assertEqual({"R" + key.rpartition("R")[2] for key in device.keys()}, expected)

    def replace_the_ring(self):
        """Leaves a ring of another id on the same nodes."""
        self.ctl("link", "add", "new", "a", "b", "--weight", "1", "--wait")
        self.ctl("link", "remove", "ab", "--wait")

    def hold(self, device, request):
        """Makes the device stop at its next such request. Returns two events: it has, and it may go on."""
        reached, released = threading.Event(), threading.Event()

        def wait(session):
            del device.hooks[request]
            reached.set()
            released.wait()

        device.hooks[request] = wait
        self.addCleanup(released.set)
        return reached, released
