"""What tests of the real agent ask it about its devices."""
from harness import ProductTest


class DeviceTest(ProductTest):
    def device(self, node):
        return next((device for device in self.json("status")["devices"] if device["node"] == node), {})

    def stalls(self, *change):
        """Expects the change to be stored and its push to fail. Returns the message."""
        return self.run_program("ringctl", *change, "--wait", status=1).stderr

    def wait_until_in_sync(self):
        def in_sync():
            status = self.json("status")
            return (not status["planning"] and status["applied_version"] == status["design_version"] and
                    all(device["state"].endswith("IN_SYNC") for device in status["devices"]))

        self.eventually(in_sync, "all devices are in sync")

    def wait_for_error(self, node, words):
        self.eventually(lambda: words in self.device(node).get("last_error", ""), f"{node} fails with {words}")

    def check(self, node, status=0):
        return self.run_program("ringctl", "device", "check", node, status=status).stdout

    def log(self):
        return (self.folder / "ringd.log").read_text()

    def ring_ids(self):
        return {ring["id"] for ring in self.json("design")["rings"]}

    def marks(self):
        return {cut["link"]: cut["marks"] for cut in self.json("status")["cuts"]}

    def down_links(self):
        return set(self.json("status")["down_links"])
