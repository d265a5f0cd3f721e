"""Devices of other makers, imitated: how they log in, describe themselves, lock and commit."""
import json
import re
import shutil
import signal
import sqlite3
import time
import unittest

from imitated_device import MODERN, YANG, Refusal, many_modules, own_module, tangled
from imitated_ssh import PASSWORD, rsa_key
from imitation_case import VENDOR, ImitationTest

OLD_COMMIT = ("candidate:1.0", "confirmed-commit:1.0", "validate:1.0")
ADM = own_module("ringsmith-adm")
RELEASED_ADM = {name: re.sub(r'(?s)leaf working {.*?";\n    }|revision 2026-12-21 {.*?}', "", text)
                for name, text in ADM.items()}


def refuse(session):
    raise Refusal("resource-denied")


def fetched(device):
    return {request.findtext("{*}identifier") for name, request in device.requests if name == "get-schema"}


class ModulesTest(ImitationTest):
    def test_only_the_templates_modules_are_loaded_even_if_they_are_tangled(self):
        self.imitate(a={"modules": ADM | many_modules(900)}, b={"modules": tangled(ADM)})
        self.start()
        self.assert_rings_on()
        self.assertEqual(fetched(self.a), {"ringsmith-adm"})
        self.assertEqual(fetched(self.b), tangled(ADM).keys())

    def test_modules_that_are_not_advertised_or_not_served(self):
        self.imitate(a={"advertises_modules": False, "serves_modules": False}, b={"advertises_modules": False},
                     c={"serves_modules": False})
        self.start(load=False)
        message = self.stalls("load", "net.csv")
        self.assertRegex(message, "ADM 'a': .*none of its modules has.*schema-dir")
        self.assertRegex(message, "ADM 'c': .*module 'ringsmith-adm'.*schema-dir")
        self.assertNotIn("ADM 'b'", message)

        for folder in ("yang/conf", "yin"):
            (self.folder / folder).mkdir(parents=True)
        for name, text in (tangled(ADM) | many_modules(20)).items():
            self.write(f"yang/conf/{name}@2020-01-01.yang", text)
        yin = self.run_program("yanglint", "-f", "yin", YANG / "ringsmith-adm.yang").stdout
        self.write("yin/ringsmith-adm.yin", yin)
        self.start(a="schema-dir = yang", c="schema-dir = yin")
        self.assert_rings_on()

    def test_deviations_count_and_wrong_lists_of_features_do_not(self):
        narrow = ('module narrow { namespace "urn:narrow"; prefix n; import ringsmith-adm { prefix adm; } deviation '
                  '"/adm:rings/adm:ring/adm:capacity" { deviate replace { type decimal64 { fraction-digits 3; '
                  'range "0..50"; } } } }')
        self.imitate(a={"modules": ADM | {"narrow": narrow}, "parameters": "&deviations=absent,narrow"},
                     b={"parameters": "&features=unheard-of"})
        self.start()
        self.assert_rings_on()
        self.assertRegex(self.stalls("link", "set", "ab", "--weight", "51"), "ADM 'a': .*not allowed by the device")

    def test_released_module_works_until_there_are_shares(self):
        self.imitate(a={"modules": RELEASED_ADM})
        self.start()
        self.assert_rings_on()
        self.assertRegex(self.check("a"), "ok +template .*'equipment' would need shares.*2026-12-21")
        self.assertNotIn("shares", self.check("b"))

        writes = self.a.writes()
        self.start("--objective", "equipment", "--ring-rate", "4=1", load=False)
        self.wait_for_error("a", "its model has no 'working'")
        self.assertEqual(self.a.writes(), writes)
        self.a.habits.modules = ADM
        self.a.ssh.drop_all()
        self.assert_rings_on()

    def test_leaves_that_other_modules_add_are_no_drift(self):
        self.imitate()
        self.start()
        with self.a.mutex:
            ring = self.a.stores["running"][0][0]
            ring.append(ring.makeelement("{urn:other}filled-in", {}))
        writes = self.a.writes()
        self.start()
        self.assertEqual((self.device("a")["drift_count"], self.a.writes()), (0, writes))


class TransactionsTest(ImitationTest):
    def test_each_device_gets_what_its_urns_offer_however_it_words_its_replies(self):
        self.imitate(a={"capabilities": OLD_COMMIT, "chunks": False, "quirky_replies": True},
                     b={"capabilities": ("writable-running:1.0", "rollback-on-error:1.0"), "quirky_replies": True},
                     c={"capabilities": ("candidate:1.0",)})
        self.start()
        self.replace_the_ring()
        self.assert_rings_on()
        self.assertIn("validate", self.a.names())
        self.assertTrue(any(request.find("{*}confirmed") is not None for _, request in self.a.requests))
        self.assertEqual(set(self.b.writes()), {"edit-config"})
        self.assertEqual([len(device.ssh.logins) for device in self.devices.values()], [1, 1, 1])

        self.a.hooks["validate"] = refuse
        self.assertIn("refused validate: resource-denied", self.stalls("link", "set", "ca", "--weight", "20"))
        self.assertEqual(len(self.a.ssh.logins), 1)

    def test_old_confirmed_commit_is_undone_whether_or_not_the_device_rolls_back_at_close(self):
        self.imitate(a={"capabilities": OLD_COMMIT}, b={"capabilities": OLD_COMMIT, "rolls_back_at_close": False})
        self.start(load=False)

        def refuse_last(session):
            self.eventually(lambda: self.a.timer and self.b.timer, "the others have committed")
            self.c.hooks["lock"] = refuse
            refuse(session)

        self.c.hooks["commit"] = refuse_last
        self.assertIn("ADM 'c'", self.stalls("load", "net.csv"))
        self.eventually(lambda: not (self.a.keys() or self.b.keys() or self.b.timer), "the ring is withdrawn for good")
        self.assertEqual(self.a.rollbacks, 1)
        self.c.hooks.clear()
        self.assert_rings_on()

    def test_old_confirmed_commit_of_a_killed_agent_does_not_roll_back_later(self):
        self.imitate(a={"capabilities": OLD_COMMIT, "rolls_back_at_close": False})
        self.start(load=False)
        _, released = self.hold(self.c, "commit")
        self.ctl("load", "net.csv")
        self.eventually(lambda: self.a.timer, "a has committed")
        self.stop_agent(signal.SIGKILL)
        released.set()
        self.start(load=False)
        self.assert_rings_on()
        self.assertIsNone(self.a.timer)

    def test_old_confirmation_that_comes_too_late_is_noticed(self):
        self.imitate(a={"capabilities": OLD_COMMIT})
        self.a.hooks["commit"] = lambda session: None if self.a.rollbacks else self.a.roll_back()
        self.start(load=False)
        self.ctl("load", "net.csv")
        self.eventually(lambda: "did not keep what was written" in self.log(), "the rollback is noticed")
        self.assert_rings_on()

    def test_slow_commit_and_slow_login_make_nobody_roll_back(self):
        self.imitate(a={"commit_seconds": 12}, b={"login_seconds": 7.5})
        self.start(shared="confirm-timeout = 2")
        self.assert_rings_on(self.a, self.b, self.c)
        self.assertEqual([(d.rollbacks, len(d.ssh.logins)) for d in self.devices.values()], [(0, 1)] * 3)

    def test_commit_that_is_too_slow_is_blamed_on_its_own_device(self):
        self.imitate(a={"commit_seconds": 5})
        self.start("--device-timeout", "3", load=False, shared="confirm-timeout = 1\ncommit-timeout = 1")
        message = self.stalls("load", "net.csv")
        self.assertRegex(message, "ADM 'a': .*no answer within 3s to commit.*commit-timeout")
        self.assertNotRegex(message, "ADM '[bc]'")

    def test_running_is_locked_beside_the_candidate_where_it_is_writable(self):
        self.imitate(a={"capabilities": (*MODERN, "writable-running:1.0")})
        locks = {}
        for node, device in self.devices.items():
            device.hooks["commit"] = lambda session, n=node, d=device: locks.update({n: set(d.locks)})
        self.start()
        self.assertEqual((locks["a"], locks["b"]), ({"candidate", "running"}, {"candidate"}))
        self.a.locks["running"] = self.a.open_session().id
        self.assertIn("held by session 2", self.stalls("link", "set", "ab", "--weight", "20"))
        self.eventually(lambda: "candidate" not in self.a.locks, "the other lock is given back")


class LocksTest(ImitationTest):
    def test_lock_of_our_own_dead_session_is_broken(self):
        self.imitate(a={"keeps_dead_sessions": True}, b={"keeps_dead_sessions": True, "lists_sessions": True})
        self.start(load=False)
        _, released = self.hold(self.c, "validate")
        self.ctl("load", "net.csv")
        self.eventually(lambda: "validate" in self.a.names() and "validate" in self.b.names(), "a and b are locked")
        self.stop_agent(signal.SIGKILL)
        released.set()
        self.start(load=False)
        self.assert_rings_on()

        def lose_the_line(session):
            del self.a.hooks["edit-config"]
            self.a.ssh.drop_all()

        self.a.hooks["edit-config"] = lose_the_line
        self.ctl("link", "set", "ab", "--weight", "15")
        self.assert_rings_on()
        self.assertEqual([device.names().count("kill-session") for device in (self.a, self.b)], [2, 1])

    def test_strangers_session_with_our_old_id_is_left_alone(self):
        self.imitate(b={"lists_sessions": True})
        self.start()
        self.stop_agent()
        for device in (self.a, self.b):
            device.reboot()
            device.locks["candidate"] = device.open_session().id
        self.start(load=False)
        for node in "ab":
            self.wait_for_error(node, "held by session 1")
        self.assertNotIn("kill-session", self.a.names() + self.b.names())


class MemoryTest(ImitationTest):
    def test_saved_rings_survive_a_reboot_and_an_old_one_that_comes_back_is_removed(self):
        startup = {"capabilities": (*MODERN, "startup:1.0")}
        self.imitate(a=startup, b=startup | VENDOR)
        self.start(a="save-to-startup = true", b="template = plain.mustache")
        self.b.copy("running", "startup")
        old = self.b.keys()
        self.replace_the_ring()
        self.assertFalse(old & self.b.keys())
        self.assertEqual(self.a.keys("startup"), self.ring_ids())
        self.assertNotIn("copy-config", self.b.names())

        self.stop_agent()
        self.a.reboot()
        self.b.reboot()
        self.start(load=False, a="save-to-startup = true", b="template = plain.mustache")
        self.assert_rings_on()
        self.assertEqual([self.device(node)["drift_count"] for node in "ab"], [0, 1])

    def test_save_that_fails_is_shown_and_made_up_for(self):
        self.imitate(a={"capabilities": (*MODERN, "startup:1.0")})
        self.a.hooks["copy-config"] = refuse
        self.start(load=False, shared="save-to-startup = true")
        self.ctl("load", "net.csv")
        self.wait_for_error("a", "cannot save to startup")
        self.stop_agent()
        self.a.hooks.clear()
        self.start(load=False, shared="save-to-startup = true")
        self.assert_rings_on()
        self.assertEqual(self.a.keys("startup"), self.ring_ids())

    def test_backup_alone_restores_what_is_known_of_a_vendors_entries(self):
        self.imitate(a=VENDOR, b=VENDOR, c=VENDOR)
        self.start(shared="template = plain.mustache")
        self.ctl("backup", "backup.db")
        self.stop_agent()
        shutil.rmtree(self.state)
        self.state.mkdir()
        shutil.copy(self.folder / "backup.db", self.state / "state.db")
        with sqlite3.connect(self.state / "state.db") as database:
            self.assertIn("device/a", "".join(database.iterdump()))
        self.start(load=False, shared="template = plain.mustache")
        self.replace_the_ring()
        self.assert_rings_on()

    def test_notes_in_a_released_state_folder_are_taken_over(self):
        self.imitate(a=VENDOR)
        self.start(a="template = plain.mustache")
        note = json.dumps(self.json("adm", "a"))
        self.stop_agent()
        shutil.rmtree(self.state)
        (self.state / "netconf").mkdir(parents=True)
        (self.state / "netconf/a.json").write_text(note)
        self.start(a="template = plain.mustache")
        self.assert_rings_on()
        self.assertNotIn("1", self.a.keys())


class LoginTest(ImitationTest):
    def test_passwords_and_old_algorithms_are_used_only_where_they_are_set(self):
        self.imitate(a={"login": "password"}, b={"login": "keyboard-interactive"}, c={"old_ssh": True})
        self.write("wrong", "guess\n")
        self.start(load=False, b="password-file = wrong")
        message = self.stalls("load", "net.csv")
        self.assertRegex(message, "ADM 'a': .*set 'password-file'")
        self.assertRegex(message, "ADM 'b': .*check 'user' and 'password-file'")
        self.assertRegex(message, "ADM 'c': .*set legacy-ssh = true")

        rsa_key().write_private_key_file(self.folder / "rsa")
        self.start(a="key-file =\npassword-file = password", b="password-file = password",
                   c="legacy-ssh = true\nkey-file = rsa")
        self.assert_rings_on()
        outputs = [self.log().encode(), self.check("a").encode(),
                   *(path.read_bytes() for path in self.state.rglob("*") if path.is_file())]
        self.assertFalse(any(PASSWORD.encode() in output for output in outputs))

    def test_revoked_key_is_refused_though_it_is_listed(self):
        self.imitate(a={"login": "password"})
        with (self.folder / "known_hosts").open("a") as file:
            file.write(f"@revoked * {self.a.ssh.known_hosts_line.split(' ', 1)[1]} stolen\n")
        self.start(load=False, a="password-file = password")
        self.assertRegex(self.stalls("load", "net.csv"), "ADM 'a': .*is revoked")
        self.assertNotIn(self.a.ssh.key.get_base64(), self.check("a", status=1))
        self.assertEqual(self.a.ssh.logins, [])


class CheckTest(ImitationTest):
    def test_check_leads_from_a_new_device_to_a_working_one_and_changes_nothing(self):
        self.imitate(a=VENDOR | {"capabilities": (*OLD_COMMIT, "startup:1.0"), "login": "password"})
        self.write("known_hosts", "")
        self.a.ports = {"east": "up", "1/2": "down"}
        self.start(load=False)
        line = self.check("a", status=1).splitlines()[-1]
        self.assertEqual(line, self.a.ssh.known_hosts_line)
        self.write("known_hosts", line + "\n")
        self.assertRegex(self.check("a", status=1), "ok +host key.*\nFAILED +login .*'password-file'")

        self.start(load=False, a="password-file = password")
        self.assertRegex(self.check("a", status=1), "FAILED +template .*set 'template'")
        self.write("typo.mustache", (self.folder / "plain.mustache").read_text().replace("far-end", "farend"))
        self.start(load=False, a="password-file = password\ntemplate = typo.mustache")
        self.assertRegex(self.check("a", status=1), "FAILED +template .*none of its modules has .*farend")

        self.start(load=False, a="password-file = password\ntemplate = plain.mustache\nport-state = ietf-interfaces")
        locks = self.a.names().count("lock")
        self.assertRegex(self.check("a"), "confirmed-commit 1.0.*\n.*validate, confirmed commit.*\n.*save-to-startup"
                                          ".*\n.*fits 'example-vendor'.*\n.*'1/2'")
        self.assertEqual((self.a.writes(), self.a.names().count("lock")), ([], locks))
        self.stalls("load", "net.csv")
        self.assertRegex(self.check("a", status=1), "FAILED +ports +link 'ca' has the unknown port 'west'")

    def test_check_of_a_device_that_is_away_and_of_a_file(self):
        self.imitate(b={"capabilities": ()})
        self.start(load=False, c="driver = file")
        self.a.hooks["hello"] = lambda session: "<login/>"
        self.assertRegex(self.check("a", status=1), "FAILED +capabilities .*in place of a NETCONF hello")
        self.assertRegex(self.check("b", status=1), "FAILED +transaction .*neither")
        self.stalls("load", "net.csv")
        self.assertIn("adm/c.json", self.check("c"))
        self.assertIn("'d'", self.fails(1, "device", "check", "d"))


class PortsTest(ImitationTest):
    def polls(self, device):
        return device.names().count("get")

    def wait_for_polls(self, device):
        goal = self.polls(device) + 3
        self.eventually(lambda: self.polls(device) >= goal, "it has been polled")

    def test_each_source_holds_its_own_mark_and_silence_changes_none(self):
        self.imitate(a={"port_model": "rfc8343"}, b={"port_model": "openconfig"}, c={"port_model": "own"})
        self.a.ports = {"east": "up", "west": "up"}
        self.b.ports = {"east": "UP", "west": "UP"}
        self.c.ports = {"east": "x:lit", "west": "x:lit"}
        self.start(shared="port-poll = 1", a="port-state = ietf-interfaces", b="port-state = openconfig-interfaces",
                   c="port-state = /{urn:example:optics}optics/port[name]/rx/signal\nport-up = lit\nport-down = dark")
        writes = [device.writes() for device in self.devices.values()]
        self.a.ports["east"], self.b.ports["west"] = "down", "LOWER_LAYER_DOWN"
        self.eventually(lambda: self.marks() == {"ab": ["device:a", "device:b"]}, "both ends tell")
        self.assertRegex(self.ctl("history"), "device:[ab]")
        self.assertEqual(set(self.json("status")["degraded_rings"]), self.ring_ids())

        self.a.ports["east"], self.b.ports["west"] = "up", "TESTING"
        self.eventually(lambda: self.marks() == {"ab": ["device:b"]}, "a has cleared its mark")
        self.wait_for_polls(self.b)
        self.b.hooks["get"] = refuse
        self.eventually(lambda: "ADM 'b': cannot read its ports" in self.log(), "b is silent")
        self.assertEqual(self.marks(), {"ab": ["device:b"]})
        self.ctl("link", "up", "ab")
        self.assertEqual(self.down_links(), set())

        self.ctl("link", "down", "ca")
        self.c.ports["west"] = "x:dark"
        self.eventually(lambda: self.down_links() == {"bc", "ca"}, "c tells")
        self.c.ports["west"] = "x:lit"
        self.eventually(lambda: self.down_links() == {"ca"}, "only the operator's mark is left")
        self.assertEqual([device.writes() for device in self.devices.values()], writes)

    def test_any_notification_brings_a_poll_even_during_a_commit_and_after_a_reboot(self):
        self.imitate(a={"capabilities": (*MODERN, "notification:1.0", "interleave:1.0")},
                     b={"capabilities": (*MODERN, "notification:1.0")})
        for device in self.devices.values():
            device.ports = {"east": "up", "west": "up"}
        self.start(shared="port-state = ietf-interfaces\nport-poll = 3600")
        self.b.reboot()
        self.eventually(lambda: self.b.names().count("create-subscription") == 2, "b has a subscriber again")
        self.assert_rings_on()
        reached, _ = self.hold(self.a, "commit")
        self.ctl("link", "set", "ab", "--weight", "20")
        self.eventually(reached.is_set, "a commits")
        for device, down in ((self.a, {"ab"}), (self.b, {"ab", "bc"})):
            device.ports["east"] = "down"
            device.notify()
            self.eventually(lambda: self.down_links() == down, "the cut is seen")

        before, start = self.polls(self.a), time.monotonic()
        for _ in range(2000):
            self.a.notify()
        self.assertLessEqual(self.polls(self.a) - before, 2 + 5 * (time.monotonic() - start))


if __name__ == "__main__":
    unittest.main()
