"""Whatever a device sends, the agent lives, says what is wrong, and recovers with the device."""
import unittest

from imitated_device import MONITORING, own_module
from imitation_case import ImitationTest

ADM = own_module("ringsmith-adm")["ringsmith-adm"]


def rings(content):
    return lambda session: f'<data><rings xmlns="urn:ringsmith:yang:adm">{content}</rings></data>'


def raw(data, times=1):
    def send(session):
        for _ in range(times):
            session.pipe.channel.sendall(data)

    return send


def flood_stderr(session):
    while True:
        session.pipe.channel.sendall_stderr(b"x" * 32000)


def with_body(body):
    return {"ringsmith-adm": f"{ADM.rstrip()[:-1]} {body} }}"}


class UnrulyTest(ImitationTest):
    def test_replies(self):
        self.imitate()
        self.start("--device-timeout", "30")
        for hook, words in (
                (raw(b"\n#4294967295\n"), "a message of over 16 MiB"),
                (raw(b"\n#30000\n" + b"x" * 30000, 600), "a message of over 16 MiB"),
                (raw(b"Login incorrect\n"), "not framed in chunks"),
                (flood_stderr, "MiB, and no answer"),
                (lambda session: "<data><a></data>", "not well-formed"),
                (lambda session: "<ok/>", "has no data"),
                (rings("<a>" * 100_000 + "</a>" * 100_000), "more than 64 levels"),
                (rings("<ring/>" * 30_000), "more than 20000 elements"),
                (rings(f'<ring>{"<position>1</position>" * 15_000}</ring>' * 9), "several lists"),
                (rings(f'<ring>{"<a/>" * 1000}</ring>' * 1000), "more than 500000 tags"),
                (rings("".join(f"<ring><id>R{i}</id></ring>" for i in range(1, 5000))), "more than 4096 rings")):
            with self.subTest(words):
                self.a.hooks["get-config"] = hook
                self.run_program("ringctl", "replan", status=None)
                self.wait_for_error("a", words)
                self.a.hooks.clear()
                self.run_program("ringctl", "replan", status=None)
                self.assert_rings_on()

    def test_modules(self):
        unfolding = "grouping g0 { leaf l { type string; } }" + "".join(
            f"grouping g{i + 1} {{ container a {{ uses g{i}; }} container b {{ uses g{i}; }} }}" for i in range(40))
        chain = "typedef t0 { type string; }" + "".join(
            f"typedef t{i + 1} {{ type union {{ type t{i}; }} }}" for i in range(60_000))
        self.imitate()
        self.start(load=False)
        for modules, words in ((with_body(unfolding + " uses g40;"), "takes (over 64 MiB|too long)"),
                               (with_body(chain + " leaf l { type t60000; }"), "libyang (crashes|takes)"),
                               (with_body("leaf l { type missing; }"), "cannot load the module.*missing"),
                               ({"ringsmith-adm": ADM.replace("module ringsmith-adm", "module ../x")}, "another text")):
            with self.subTest(words):
                self.a.habits.modules = modules
                self.assertRegex(self.check("a", status=1), "FAILED +template .*" + words)

        def endless_imports(session):
            name = self.a.requests[-1][1].findtext("{*}identifier")
            return f'<data xmlns="{MONITORING}">module {name} {{ import {name}x; }}</data>'

        self.a.habits.modules = own_module("ringsmith-adm")
        self.a.hooks["get-schema"] = endless_imports
        self.assertIn("too many", self.check("a", status=1))
        self.a.hooks.clear()
        self.ctl("load", "net.csv", "--wait")
        self.assert_rings_on()


if __name__ == "__main__":
    unittest.main()
