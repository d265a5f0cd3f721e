"""Pushes to real netconfd servers."""
import json
import shutil
import signal
import time
import unittest

from harness import METRO, SOURCE
from lab_case import ADM, NETCONF, ODD, VENDOR, LabTest, text
from netconf_lab import make_key


class NetconfTest(LabTest):
    def test_designs_reach_devices_with_and_without_confirmed_commit(self):
        self.start(special={"a": {"options": ["--target=running"]},
                            "d": {"options": ["--target=candidate", "--protocols=netconf1.0"]}})
        before = self.assert_devices_match()
        self.assertEqual(len(before["c"]), 2)
        self.assertEqual({device["driver"] for device in self.json("status")["devices"]}, {"netconf"})

        self.ctl("link", "add", "bd", "b", "d", "--weight", "1", "--wait")
        self.ctl("link", "remove", "bc", "--wait")
        self.ctl("link", "set", "ca", "--weight", "99.5", "--wait")
        self.assertNotEqual(self.assert_devices_match()["a"].keys(), before["a"].keys())
        self.ctl("link", "remove", "ab", "--wait")
        self.assertEqual(self.assert_devices_match()["a"], {})
        self.assertEqual([device["drift_count"] for device in self.json("status")["devices"]], [0] * 5)
        self.assertEqual(self.adm_files(), {})

    def test_drift_is_reported_and_repaired(self):
        self.start("--reconcile-interval", "0.3")
        ring = next(iter(self.rings("a")))
        self.edit("a", f'<rings xmlns="{ADM}"><ring><id>{ring}</id><wait-to-restore>7</wait-to-restore></ring></rings>')
        self.lab.devices["d"].restart(wipe=True)
        side = "<link>x</link><neighbor>y</neighbor><owner>true</owner>"
        members = "".join(f"<ring-map><position>{i}</position><node>y{i}</node></ring-map>" for i in range(2))
        self.edit("b", f'<rings xmlns="{ADM}"><ring><id>R99</id><position>0</position><capacity>1</capacity>'
                       f"<east>{side}</east><west>{side}</west>{members}</ring></rings>")

        self.assertIn("wait-to-restore is '7'", self.wait_for_drift("a"))
        self.assertIn("is missing", self.wait_for_drift("d"))
        self.assertIn("R99 does not belong", self.wait_for_drift("b"))
        self.assert_devices_match()
        self.assertEqual(text(self.running("a"), "rings/ring/wait-to-restore"), "300")

        self.stop_agent()
        self.lab.devices[ODD].restart(wipe=True)
        self.start_agent(*self.options)
        self.assertIn("is missing", self.wait_for_drift(ODD))
        self.assert_devices_match([ODD])

    def test_agent_that_lost_its_state_replaces_the_live_rings_under_new_ids(self):
        self.start()
        live = self.rings("c").keys()
        self.stop_agent()
        shutil.rmtree(self.state)
        self.start_agent(*self.options)
        self.ctl("load", "net.csv", "--wait")
        self.assertEqual(len(live), 2)
        self.assertEqual(self.assert_devices_match()["c"].keys() & live, set())

    def test_locked_device_fails_the_wait_and_the_old_rings_keep_protecting(self):
        self.start()
        before = self.assert_devices_match()
        with self.connect("d") as operator, operator.locked("candidate"):
            message = self.stalls("link", "add", "bd", "b", "d", "--weight", "1")
            self.assertRegex(message, rf"ADM 'd': .*refused lock.*session {operator.session_id}")
            self.assertNotIn("ADM 'b'", message)
            status = self.json("status")
            self.assertLess(int(status["applied_version"]), int(status["intended_version"]))
            for node in ("b", "c", "d"):
                self.assertLessEqual(before[node].keys(), self.rings(node).keys())
            self.assertEqual(self.rings("b").keys(), before["b"].keys())
        self.wait_until_in_sync()
        self.assert_devices_match()

    def test_commit_that_does_not_read_back_is_undone_on_all_nodes(self):
        self.start()
        before = self.assert_devices_match()
        # netconfd accepts this id, and stores it without the space.
        self.assertIn("did not keep what was written", self.stalls("link", "add", "bd ", "b", "d", "--weight", "1"))
        # Read only between the agent's tries: during one, netconfd has been seen to garble its reply.
        self.ctl("pause")
        self.eventually(lambda: all(device["state"] != "DEVICE_STATE_PENDING"
                                    for device in self.json("status")["devices"]), "the last try has ended")
        self.eventually(lambda: all(self.rings(node).keys() == before[node].keys() for node in "bcd"), "it is undone")
        self.ctl("link", "remove", "bd ")
        self.ctl("resume", "--wait")
        self.assert_devices_match()

    def test_silent_device_delays_only_its_own_rings_and_not_the_shutdown(self):
        self.start()
        self.stop_agent()
        self.start_agent(*self.options, "--device-timeout", "3600")
        self.wait_until_in_sync()
        self.lab.devices["d"].set_silent(True)
        self.ctl("link", "set", "de", "--weight", "50")
        self.ctl("link", "add", "ab2", "a", "b", "--weight", "1")
        self.eventually(lambda: "ab2" in json.dumps(self.rings("a")), "the new fibre has a ring")
        self.stop_agent()

        self.start_agent(*self.options, "--device-timeout", "1.5")
        self.eventually(lambda: "no answer within 1.5s" in (self.device("d") or {}).get("last_error", ""), "d is late")
        self.assertIn("ADM 'd'", self.stalls("link", "set", "de", "--weight", "60"))
        self.lab.devices["d"].set_silent(False)
        self.wait_until_in_sync()
        self.assert_devices_match()

    def test_commit_left_unconfirmed_by_a_killed_agent_is_cancelled(self):
        self.start()
        self.stop_agent(signal.SIGKILL)
        with self.connect("c") as session:
            session.edit_config(target="candidate", config=f'<config xmlns="{NETCONF}"><rings xmlns="{ADM}" '
                                                           f'xmlns:nc="{NETCONF}" nc:operation="delete"/></config>')
            session.commit(confirmed=True, timeout="3600", persist="ringsmith")
        self.assertEqual(self.rings("c"), {})
        self.start_agent(*self.options)
        self.wait_until_in_sync()
        self.assertEqual(self.device("c")["drift_count"], 0)
        self.assert_devices_match(["c"])

    def test_agent_killed_in_mid_push_finishes_it(self):
        self.start()
        for i in range(8):
            self.wait_until_in_sync()
            self.ctl("link", *(("remove", f"x{i - 1}") if i % 2 else ("add", f"x{i}", "b", "d")))
            time.sleep(0.012 * i)
            self.stop_agent(signal.SIGKILL)
            self.start_agent(*self.options)
        self.ctl("replan", "--wait")
        self.assert_devices_match()

    def test_vendor_model_is_written_through_its_template_around_the_operators_entries(self):
        self.start(special={node: {"module": "example-vendor"} for node in ("b", "c", "d", ODD)}, load=False)
        shelf = f'<shelf xmlns="{VENDOR}">{{}}</shelf>'
        self.edit("c", shelf.format("<location>hut 7</location><protection><group><name>R1</name></group>"
                                    "<squelch-table><index>900</index><member>mine</member></squelch-table>"
                                    "</protection>"))
        self.ctl("load", "net.csv", "--wait")

        def check():
            data, expected = self.running("c"), self.expected_rings("c", self.json("design"))
            groups = {text(group, "name"): group for group in data.iter(f"{{{VENDOR}}}group")}
            tables = {text(table, "index"): [member.text for member in table.findall("{*}member")]
                      for table in data.findall(".//{*}squelch-table")}
            self.assertEqual(text(data, "shelf/location"), "hut 7")
            self.assertEqual(set(groups), {"R1", *(f"ringsmith-{ring}" for ring in expected)})
            self.assertEqual(tables, {"900": ["mine"], **{ring[1:]: list(values["ring_map"].values())
                                                          for ring, values in expected.items()}})
            for ring, values in expected.items():
                group = groups[f"ringsmith-{ring}"]
                self.assertEqual(int(text(group, "channels")), -(-values["capacity"] // 1))
                self.assertEqual({text(span, "direction"): (text(span, "far-end"), text(span, "role") == "working")
                                  for span in group.findall("{*}span")},
                                 {"clockwise": (values["east"]["neighbor"], values["east"]["owner"]),
                                  "counter-clockwise": (values["west"]["neighbor"], values["west"]["owner"])})
            return next(iter(expected))

        check()
        self.stop_agent(signal.SIGKILL)
        self.start_agent(*self.options)
        self.ctl("link", "add", "bd", "b", "d", "--wait")
        self.ctl("link", "remove", "bc", "--wait")
        ring = check()
        self.assertEqual(self.device("c")["drift_count"], 0)

        self.edit("c", shelf.format(f"<protection><group><name>ringsmith-{ring}</name><channels>3</channels>"
                                    "</group></protection>"))
        self.ctl("replan", "--wait")
        self.assertIn("channels is '3'", self.wait_for_drift("c"))
        check()
        self.assertRegex(self.stalls("link", "set", "ca", "--weight", "5000"), "ADM '.*5000.*channels")

    def test_operators_entry_under_our_key_is_not_overwritten(self):
        self.start(special={"c": {"module": "example-vendor"}}, load=False)
        self.edit("c", f'<shelf xmlns="{VENDOR}"><protection><squelch-table><index>1</index><member>mine</member>'
                       "</squelch-table></protection></shelf>")
        self.assertIn("which the agent did not write", self.stalls("load", "net.csv"))
        self.assertIn("mine", [member.text for member in self.running("c").iter("{*}member")])

    def test_wrong_keys_and_models_are_refused_and_secrets_stay_secret(self):
        self.start(special={ODD: {"module": "example-vendor"}}, load=False)
        self.stop_agent()
        devices, passphrase = self.lab.devices, "correct horse battery"
        stranger = make_key(self.folder / "stranger")
        hosts = [line for line in self.lab.known_hosts.read_text().splitlines() if devices["a"].host_key not in line]
        self.lab.known_hosts.write_text("\n".join(hosts).replace(devices["b"].host_key, stranger) + "\n")
        with (self.lab.servers / "authorized_keys").open("a") as keys:
            keys.write(make_key(self.folder / "locked", passphrase) + "\n")
        self.write("phrase", passphrase + "\n")
        config = "".join(line for line in self.lab.config().splitlines(True) if not line.startswith("template"))
        self.write("ringd.conf", config.replace('"c"\n', '"c"\nkey-file = stranger\n')
                   .replace('"d"\n', '"d"\nkey-file = locked\npassphrase-file = phrase\n'))
        self.start_agent(*self.options)

        message = self.stalls("load", "net.csv")
        self.assertRegex(message, "ADM 'a': .*unknown host key SHA256:")
        self.assertRegex(message, "ADM 'b': .*host key has changed")
        self.assertRegex(message, "ADM 'c': .*does not let user 'adm' in")
        self.assertRegex(message, "Zürich.*does not fit the device's model")
        self.assertEqual(self.device("d")["last_error"], "")
        for node in ("a", "b"):
            self.assertNotIn("publickey", devices[node].log())

        outputs = [message.encode(), self.ctl("--json", "status").encode(), (self.folder / "ringd.log").read_bytes(),
                   *(path.read_bytes() for path in self.state.rglob("*") if path.is_file())]
        key_lines = [key.read_text().splitlines()[4] for key in (self.folder / "locked", self.lab.key)]
        for secret in (passphrase, *key_lines):
            self.assertFalse(any(secret.encode() in output for output in outputs))

    def test_lab_command_runs_a_command_and_leaves_nothing(self):
        done = self.run_program(SOURCE / "deploy/lab/lab.py", "--network", METRO, "--",
                                "sh", "-c", "echo $RINGSMITH_SERVER >&2; ringctl --json status")
        self.assertEqual({(device["driver"], device["state"]) for device in json.loads(done.stdout)["devices"]},
                         {("netconf", "DEVICE_STATE_IN_SYNC")})
        folder = done.stderr.strip().removeprefix("unix:").removesuffix("/ringd.sock")
        self.run_program("test", "-e", folder, status=1)
        self.eventually(lambda: self.run_program("pgrep", "-f", folder, status=None).returncode == 1, "all has ended")


if __name__ == "__main__":
    unittest.main(warnings="ignore")  # ncclient uses deprecated calls.
