"""An operator's day with real netconfd servers: cuts, restarts, mistakes and a lost state folder."""
import json
import os
import shutil
import subprocess
import time
import unittest

from harness import METRO, SOURCE
from lab_case import NODES, LabTest, text

LOGGING = {"options": ["--target=candidate", "--log-level=debug"]}
needs_namespaces = unittest.skipUnless(
    os.geteuid() == 0 and subprocess.run(["unshare", "--net", "--mount", "true"],
                                         capture_output=True).returncode == 0,
    "fibres need root and network namespaces")


class OperatorTest(LabTest):
    def writes(self, nodes=NODES):
        """How many edits and commits each server has taken, by its own log."""
        logs = [self.lab.devices[node].log() for node in nodes]
        return [log.count("agt_rpc: <edit-config>") + log.count("agt_rpc: <commit>") for log in logs]

    def start_counting(self, *options, fibres=False, **special):
        self.start(*options, fibres=fibres, special={node: LOGGING | special.get(node, {}) for node in NODES})
        # A port that is still coming up at the first poll would put off its ring.
        self.eventually(lambda: self.run_program("ringctl", "status", "--check", status=None).returncode == 0,
                        "all that can be protected is")
        self.assertTrue(all(self.writes()))
        return self.writes()

    def exposed(self, reason):
        return {link["link"] for link in self.json("status")["exposed_links"] if link["reason"].endswith(reason)}

    def fails_check(self):
        return self.run_program("ringctl", "status", "--check", status=1).stdout

    def ring_of(self, link):
        return next(ring["id"] for ring in self.json("design")["rings"] if link in ring["links"])

    @needs_namespaces
    def test_interface_that_goes_down_degrades_its_ring_with_no_command_and_no_write(self):
        writes = self.start_counting(fibres=True)
        self.assertIn("none is down", self.check("a"))
        self.lab.devices["a"].set_port("ab1", up=False)
        self.eventually(lambda: self.json("status")["degraded_rings"] == [self.ring_of("ab")], "the ring is degraded")
        self.eventually(lambda: self.marks() == {"ab": ["device:a", "device:b"]}, "both ends have told")
        self.assertRegex(self.ctl("history"), "device:[ab]")

        self.lab.devices["b"].kill()
        self.lab.devices["a"].set_port("ab1", up=True)
        self.eventually(lambda: self.marks() == {"ab": ["device:b"]}, "only the silent end has a mark")
        self.lab.devices["b"].restart()
        self.eventually(lambda: not self.down_links(), "b has told too")
        self.wait_until_in_sync()
        self.assertEqual(self.writes(), writes)

    @needs_namespaces
    def test_lab_command_lays_fibres_and_holds_mistakes(self):
        link = self.json("convert", METRO)["links"][0]["id"]
        done = self.run_program(SOURCE / "deploy/lab/lab.py", "--network", METRO, "--fibres", "--", "sh", "-c",
                                'fibre "$0" down; while ringctl status --check >&2; do :; done; ringctl --json status',
                                link)
        status = json.loads(done.stdout)
        self.assertEqual((len(status["degraded_rings"]) > 0, status["settings"]["guard"]), (True, "hold"))

    def test_rings_of_an_agent_whose_state_is_lost_are_adopted_with_no_write(self):
        writes = self.start_counting("--guard", "hold", d={"module": "example-vendor"})
        before = self.json("design")["rings"]
        self.stop_agent()
        shutil.rmtree(self.state)
        self.start_agent(*self.options)
        self.ctl("load", "net.csv", "--rings", "devices", "--wait")
        self.wait_until_in_sync()
        self.assertEqual(self.json("design")["rings"], before)
        self.assertEqual(self.writes(), writes)
        self.ctl("status", "--check")

    def test_split_loads_reach_the_devices_and_are_adopted_from_them_with_no_write(self):
        def assert_shares(load):
            shares = {ring["id"]: ring["working"][ring["links"].index("ca")]
                      for ring in self.json("design")["rings"] if "ca" in ring["links"]}
            self.assertEqual((len(shares) > 1, sum(shares.values())), (True, load))
            for node in "ac":
                self.assertEqual({text(ring, "id"): float(text(side, "working"))
                                  for ring in self.running(node).findall("{*}rings/{*}ring")
                                  for side in ring if text(side, "link") == "ca"}, shares)
            self.ctl("status", "--check")

        self.start_counting("--objective", "equipment", "--ring-rate", "16=10", d={"module": "example-vendor"})
        assert_shares(30.25)
        self.ctl("link", "set", "ca", "--weight", "40", "--wait")
        assert_shares(40)
        self.write("net.csv", self.ctl("topology", "--csv"))
        writes = self.writes()
        self.stop_agent()
        shutil.rmtree(self.state)
        self.start_agent(*self.options)
        self.ctl("load", "net.csv", "--rings", "devices", "--wait")
        assert_shares(40)
        self.assertEqual(self.writes(), writes)

    def test_misspelt_node_wipes_nothing_under_hold(self):
        writes = self.start_counting("--guard", "hold")
        self.write("typo.csv", (self.folder / "net.csv").read_text().replace(",d,", ",D,"))
        self.assertRegex(self.fails(1, "load", "typo.csv"), "(?s)'d'.*--force")
        self.ctl("status", "--check")

        self.stop_agent()
        self.write("ringd.conf", self.lab.config().replace('node = "d"', 'node = "D"'))
        self.start_agent(*self.options)
        self.eventually(lambda: self.device("D").get("state", "").endswith("HELD"), "the write is held")
        self.fails_check()
        self.assertEqual(self.writes(), writes)
        self.assert_devices_match()

    def test_device_that_restarts_empty_is_noticed_with_no_reconciling(self):
        self.start("--reconcile-interval", "3600")
        self.ctl("pause")
        self.lab.devices["a"].restart(wipe=True)
        self.eventually(lambda: self.device("a")["state"].endswith("HELD"), "a has been read again")
        self.assertEqual(self.exposed("RING_INCOMPLETE"), {"ab", "bc", "ca"})
        self.assertIn("out of sync", self.fails_check())
        self.ctl("resume", "--wait")
        self.ctl("status", "--check")
        self.assert_devices_match()

    def test_ring_stays_until_its_devices_have_restored(self):
        self.start(settings="wait-to-restore = 6\n")
        old = self.ring_of("ab")
        self.ctl("link", "down", "ab")
        start = time.monotonic()
        self.ctl("link", "up", "ab")
        self.ctl("link", "add", "bc2", "b", "c", "--weight", "1")
        self.ctl("link", "set", "ca", "--weight", "90")
        self.eventually(lambda: self.rings("a")[old]["capacity"] == 90, "the ring is resized")
        self.assertGreaterEqual(time.monotonic() - start, 6)

    def test_cut_during_a_push_names_the_ring_in_service_and_builds_none_over_the_link(self):
        self.start()
        old = self.ring_of("ab")
        with self.connect("d") as operator, operator.locked("candidate"):
            self.ctl("link", "add", "bd", "b", "d", "--weight", "1")
            self.stalls("link", "remove", "cd")
            cut = next(link for link in ("bc", "ca") for ring in self.json("design")["rings"]
                       if {"bd", link} <= set(ring["links"]))
            self.ctl("link", "down", cut)
            self.assertIn(old, self.json("status")["degraded_rings"])
        self.eventually(lambda: not self.device("d")["state"].endswith(("FAILED", "PENDING")), "d is tried again")
        self.assertEqual([ring for ring, part in self.rings("c").items()
                          if cut in (part["east"]["link"], part["west"]["link"])], [old])
        self.assertEqual(self.json("status")["lost_links"], [])

    def test_check_does_not_flap_while_healthy_devices_are_read(self):
        self.start("--reconcile-interval", "0.1", special={"a": LOGGING})
        goal = self.lab.devices["a"].log().count("agt_rpc: <get-config>") + 30
        while self.lab.devices["a"].log().count("agt_rpc: <get-config>") < goal:
            self.ctl("status", "--check")
            self.assertEqual(self.json("status")["exposed_links"], [])


if __name__ == "__main__":
    unittest.main(warnings="ignore")  # ncclient uses deprecated calls.
