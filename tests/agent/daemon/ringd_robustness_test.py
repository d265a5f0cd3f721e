"""ringd beside a second agent, under signals, on a failing disk and at its limits."""
import contextlib
import queue
import resource
import signal
import sqlite3
import subprocess
import unittest
from pathlib import Path

import grpc

from api_client import api, eventually, set_weight, topology_of
from ringd_case import RingdCase, grid

SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


class RobustnessTest(RingdCase):
    def test_second_agent_fails_on_the_same_folder_socket_or_port(self):
        agent = self.start_loaded("--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0")
        other = self.new_folder()
        for state, listen, metrics, message in (
                (agent.state, f"unix:{other}/socket", "off", "in use by another ringd"),
                (other, agent.address, "off", "it is in use"),
                (other, agent.ready["listen"].split()[1], "off", "the port is in use"),
                (other, f"unix:{other}/socket", agent.ready["metrics"], "cannot serve metrics"),
                (other, f"unix:{agent.log_path}", "off", "is not a socket")):
            self.assertIn(message,
                          self.run_ringd(1, "--state-dir", state, "--listen", listen, "--metrics-listen", metrics))
        self.assertTrue((self.folder / "socket").is_socket())
        self.assertEqual(agent.status().link_count, 3)

    def test_sigterm_ends_streams_waits_and_solves_and_loses_nothing(self):
        agent = self.start("--time-limit", 3600)
        outbox = queue.Queue()
        self.addCleanup(outbox.put, None)
        changes = agent.stub.StreamChanges(iter(outbox.get, None))
        watch = agent.stub.WatchDesigns(api.WatchDesignsRequest())
        next(watch)
        agent.load(grid(30))
        waiting = [agent.stub.WaitForPush.future(api.WaitForPushRequest()),
                   agent.stub.Replan.future(api.ReplanRequest()),
                   agent.stub.Preview.future(api.PreviewRequest(replan={}))]
        outbox.put(api.StreamChangesRequest(batch=set_weight("e0", 77)))
        self.assertEqual(next(changes).code, 0)
        self.assertTrue(agent.status().planning)

        agent.process.terminate()
        self.assertEqual({call.code() for call in waiting}, {grpc.StatusCode.UNAVAILABLE})
        self.assertEqual(agent.stop(), 0)
        self.assertFalse((self.folder / "socket").exists())
        restarted = self.start("--time-limit", 3600)
        self.assertEqual((restarted.topology().links[0].weight, len(restarted.history())), (77, 0))

    def check_refuses_then_recovers(self, agent, code, message, mend):
        self.assertIn(message, self.refusal(code, agent.stub.ApplyChanges, set_weight("ab", 9, request_id="once")))
        self.refusal(code, agent.stub.Replan, api.ReplanRequest())
        self.assertIn(message, agent.status().storage_error)
        self.assertEqual((agent.topology().links[0].weight, agent.wait().version), (1, 1))
        check = agent.channel.unary_unary("/grpc.health.v1.Health/Check")
        eventually(lambda: check(b"") == NOT_SERVING, "the agent calls itself unhealthy")
        mend()
        eventually(lambda: check(b"") == SERVING, "it finds by itself that it can write again")
        result = agent.stub.ApplyChanges(set_weight("ab", 9, request_id="once")).result
        self.assertEqual((result.topology_version, result.duplicate, agent.wait().cost), (2, False, 9))
        self.assertEqual(agent.status().storage_error, "")

    def test_disk_that_takes_no_writes_refuses_updates_and_loses_nothing(self):
        agent = self.start_loaded()

        def limit_files(size):
            resource.prlimit(agent.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

        limit_files(0)
        self.check_refuses_then_recovers(agent, "UNAVAILABLE", "is writable",
                                         lambda: limit_files(resource.RLIM_INFINITY))
        agent.stop(signal.SIGKILL)
        self.assertEqual(self.start().topology().links[0].weight, 9)

    def test_locked_database_is_not_blamed_on_the_disk(self):
        agent = self.start_loaded()
        other = sqlite3.connect(agent.state / "state.db", isolation_level=None)
        other.execute("BEGIN IMMEDIATE")
        self.check_refuses_then_recovers(agent, "UNAVAILABLE", "another program has locked it", other.close)

    def with_own_mount(self, mount):
        """A wrapper under which the state folder is mounted so, for ringd alone."""
        (self.folder / "state").mkdir(exist_ok=True)
        wrapper = ["unshare", "--map-root-user", "--mount", "sh", "-c", f'{mount} "$0" && exec "$@"',
                   str(self.folder / "state")]
        if subprocess.run([*wrapper, "true"], capture_output=True).returncode != 0:
            self.skipTest("this user cannot make a mount namespace")
        return wrapper

    def test_full_disk_refuses_updates_and_loses_nothing(self):
        agent = self.start_loaded(wrapper=self.with_own_mount("mount -t tmpfs -o size=2m none"))
        filler = Path(f"/proc/{agent.process.pid}/root{agent.state}/filler")
        with self.assertRaises(OSError):
            filler.write_bytes(bytes(2 << 20))
        self.check_refuses_then_recovers(agent, "RESOURCE_EXHAUSTED", "the disk is full", filler.unlink)

    def test_agent_starts_on_a_full_disk_and_recovers(self):
        first = self.start_loaded(folder=self.new_folder())
        first.stop()
        fill = 'cp -a "$1"/. "$0" && ! cat /dev/zero > "$0/filler" 2> /dev/null'
        agent = self.start(wrapper=self.with_own_mount(
            f'mount -t tmpfs -o size=2m none "$0" && sh -c \'{fill}\' "$0" {first.state} && test -d'))
        filler = Path(f"/proc/{agent.process.pid}/root{agent.state}/filler")
        self.check_refuses_then_recovers(agent, "RESOURCE_EXHAUSTED", "the disk is full", filler.unlink)

    def test_read_only_disk_at_start_is_reported(self):
        self.start_loaded().stop()
        with self.assertRaisesRegex(RuntimeError, "state.db .* is writable"):
            self.start(wrapper=self.with_own_mount('mount --bind -o ro "$0"'))
        self.assertEqual(self.start().wait().cost, 3)

    def test_corrupt_database_is_reported_and_left_alone(self):
        agent = self.start_loaded()
        agent.stop()
        database = agent.state / "state.db"
        damaged = database.read_bytes()[:5000]
        database.write_bytes(damaged)
        self.assertIn("is corrupt", self.run_ringd(1, "--state-dir", agent.state, "--metrics-listen", "off"))
        self.assertEqual(database.read_bytes(), damaged)

    def test_message_and_topology_past_the_limits_are_refused(self):
        agent = self.start_loaded()
        self.refusal("RESOURCE_EXHAUSTED", agent.stub.ApplyChanges, set_weight("x" * (64 << 20), 1))
        request = api.ReplaceTopologyRequest(topology={"links": [{}] * 100_001})
        self.assertIn("limit is 100000", self.refusal("RESOURCE_EXHAUSTED", agent.stub.ReplaceTopology, request))
        self.assertEqual(agent.topology().version, 1)

    def test_watchers_past_the_limit_are_refused_while_updates_go_on(self):
        agent = self.start()
        watches = [agent.stub.WatchDesigns(api.WatchDesignsRequest()) for _ in range(128)]
        for watch in watches:
            next(watch)
        self.assertIn("limit is 128",
                      self.refusal("RESOURCE_EXHAUSTED", agent.stub.WatchDesigns, api.WatchDesignsRequest()))
        batch = {"changes": [{"add_node": {"id": "a"}}]}
        [ack] = agent.stub.StreamChanges(iter([api.StreamChangesRequest(batch=batch)]))
        self.assertEqual((ack.result.topology_version, agent.wait().version), (1, 1))
        watches.pop().cancel()

        def can_watch():
            with contextlib.suppress(grpc.RpcError):
                return next(agent.stub.WatchDesigns(api.WatchDesignsRequest()))

        eventually(can_watch, "the closed stream's place is free")

    def test_dry_runs_past_the_limit_are_refused_and_abandoned_ones_end(self):
        agent = self.start("--time-limit", 3600)
        endless = api.PreviewRequest(replace_topology={"topology": topology_of(grid(30))})
        calls = [agent.stub.Preview.future(endless) for _ in range(19)]
        refused = eventually(lambda: [call for call in calls if call.done()], "one is refused")
        self.assertIn("limit is 18", refused[0].details())
        for call in calls:
            call.cancel()
        eventually(lambda: agent.stub.Preview.future(api.PreviewRequest(replan={})).exception() is None,
                   "a dry run gets its turn")


if __name__ == "__main__":
    unittest.main()
