"""A real agent, and a controller with five fibres: a square and one diagonal."""
import signal
import subprocess

from controller import ONOS, Controller, Fibre
from harness import DEADLINE_SECONDS, ProductTest


def square():
    return [Fibre(1, "a", "b"), Fibre(2, "b", "c"), Fibre(3, "c", "d"), Fibre(4, "d", "a"), Fibre(5, "a", "c")]


class FollowCase(ProductTest):
    def setUp(self):
        super().setUp()
        self.controller = self.enterContext(Controller(square()))
        self.fibres = self.controller.fibres
        self.start_agent()

    def once(self, path=ONOS, *options, status=0, name="nms"):
        """Polls once, and returns all that was printed."""
        done = self.run_program("ringctl", "follow", self.controller.origin + path, "--once", "--name", name, *options,
                                status=status)
        return done.stdout + done.stderr

    def follow(self, path=ONOS, *options):
        with (self.folder / "follower.log").open("ab") as log:
            return self.spawn("ringctl", "follow", self.controller.origin + path, "--interval", "0.05", "--name", "nms",
                              *options, stdout=log, stderr=subprocess.STDOUT)

    def stop(self, follower):
        """Returns its log."""
        follower.send_signal(signal.SIGTERM)
        self.assertEqual(follower.wait(DEADLINE_SECONDS), 0)
        return (self.folder / "follower.log").read_text()

    def links(self):
        """By their ends, such as "ab"."""
        links = self.json("topology")["links"]
        by_ends = {"".join(sorted((link["source"], link["target"]))): link for link in links}
        self.assertEqual(len(by_ends), len(links))
        return by_ends

    def down(self):
        return sorted(ends for ends, link in self.links().items() if link["down"])

    def source(self):
        return next(iter(self.json("status").get("sources", [])), {})

    def await_requests(self, count):
        goal = len(self.controller.requests) + count
        self.eventually(lambda: len(self.controller.requests) >= goal, f"the controller has had {count} more requests")

    def assert_refused(self, words, path=ONOS, *options):
        """The poll fails, changes nothing, and is an error of the source."""
        before = self.json("topology")
        printed = self.once(path, *options, status=1)
        self.assertIn(words, printed)
        self.assertEqual(self.json("topology"), before)
        self.assertIn(words, self.run_program("ringctl", "status", "--check", status=1).stdout)
        return printed
