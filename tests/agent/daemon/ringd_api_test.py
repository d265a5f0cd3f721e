"""The gRPC API of the real ringd."""
import json
import queue
import signal
import sqlite3
import unittest

import grpc
from google.protobuf import json_format

from api_client import SOURCE, Stub, api, eventually, set_weight
from ringd_case import TRIANGLE, RingdCase


def as_json(message):
    return json_format.MessageToDict(message, including_default_value_fields=True, preserving_proto_field_name=True)


class ApiTest(RingdCase):
    def test_messages_print_as_the_documented_json(self):
        agent = self.start()
        agent.load([*TRIANGLE, {"id": "spur", "source": "a", "target": "d", "weight": 0}])
        design = as_json(agent.wait())
        self.assertEqual((design["version"], design["cost"], design["optimal"]), ("1", 3, True))
        self.assertEqual((design["rings"][0]["id"], design["rings"][0]["degraded"]), ("R1", False))
        self.assertEqual(design["unprotected"], [{"link": "spur", "reason": "BRIDGE"}])
        self.assertEqual(design["stats"]["columns_reused"], 0)
        spur = as_json(agent.topology())["links"][3]
        self.assertEqual((spur["weight"], spur["length_km"], spur["length_known"]), (0, 0, False))

    def test_adm_config_equals_the_file(self):
        agent = self.start_loaded()
        config = agent.stub.GetAdmConfig(api.GetAdmConfigRequest(node="b")).config
        self.assertEqual(as_json(config), json.loads((agent.state / "adm/b.json").read_text()))
        self.assertIn("'z'", self.refusal("NOT_FOUND", agent.stub.GetAdmConfig, api.GetAdmConfigRequest(node="z")))

    def test_stream_answers_each_batch_in_order_and_outlives_refusals(self):
        agent = self.start_loaded()
        batches = [set_weight("ab", -1 if i % 10 == 5 else 10 + i, request_id=f"r{i}") for i in range(300)]
        batches.append(batches[0])
        acks = list(agent.stub.StreamChanges(api.StreamChangesRequest(batch=batch) for batch in batches))
        self.assertEqual([ack.request_id for ack in acks], [batch.request_id for batch in batches])
        self.assertEqual([ack.result.topology_version for ack in acks if ack.code == 0], [*range(2, 272), 2])
        self.assertEqual((acks[5].code, acks[-1].result.duplicate), (3, True))
        self.assertIn("'ab' has weight -1", acks[5].message)
        agent.stop(signal.SIGKILL)
        self.assertEqual(self.start().wait().cost, 309)

    def test_stream_answers_before_the_next_batch_is_sent(self):
        agent = self.start_loaded()
        outbox = queue.Queue()
        acks = agent.stub.StreamChanges(iter(outbox.get, None))
        for version in (2, 3):
            outbox.put(api.StreamChangesRequest(batch=set_weight("ab", version)))
            self.assertEqual(next(acks).result.topology_version, version)
        outbox.put(None)
        self.assertEqual(list(acks), [])

    def test_refusals_have_their_codes_and_change_nothing(self):
        agent = self.start_loaded()
        stub = agent.stub
        stub.ApplyChanges(set_weight("ab", 1, request_id="used"))
        for code, call, request in (
                ("INVALID_ARGUMENT", stub.ApplyChanges, set_weight("ab", float("inf"))),
                ("ABORTED", stub.ApplyChanges, set_weight("ab", 5, expected_version=9)),
                ("ALREADY_EXISTS", stub.ApplyChanges, set_weight("ab", 5, request_id="used")),
                ("INVALID_ARGUMENT", stub.ReplaceTopology, api.ReplaceTopologyRequest(topology={"links": TRIANGLE})),
                ("INVALID_ARGUMENT", stub.Preview, api.PreviewRequest()),
                ("INVALID_ARGUMENT", stub.Preview, api.PreviewRequest(replan={}, time_limit_seconds=float("nan"))),
                ("INVALID_ARGUMENT", stub.Preview, api.PreviewRequest(apply_changes=set_weight("zz", 1))),
                ("INVALID_ARGUMENT", stub.WaitForPush, api.WaitForPushRequest(topology_version=2)),
                ("NOT_FOUND", stub.GetDesign, api.GetDesignRequest(version=2**64 - 1)),
                ("NOT_FOUND", stub.DiffDesigns, api.DiffDesignsRequest(from_version=7)),
                ("NOT_FOUND", stub.RollbackDesign, api.RollbackDesignRequest()),
                ("NOT_FOUND", stub.ApproveDesign, api.ApproveDesignRequest(version=2))):
            with self.subTest(request=request):
                self.refusal(code, call, request)
        self.assertEqual((agent.topology().version, len(agent.history())), (1, 1))

    def test_a_long_list_of_faults_still_reaches_the_client(self):
        agent = self.start()
        batch = api.ApplyChangesRequest(changes=[{"link_up": f"東京-{i}"} for i in range(5000)])
        message = self.refusal("INVALID_ARGUMENT", agent.stub.ApplyChanges, batch)
        self.assertIn("'東京-0'", message)
        self.assertRegex(message, r"and \d+ more lines$")

    def test_watch_sends_each_design_and_a_proposal_again_when_approved(self):
        agent = self.start("--require-approval")
        watch = agent.stub.WatchDesigns(api.WatchDesignsRequest())
        self.assertEqual(next(watch).design.version, 0)
        agent.load(TRIANGLE)
        self.assertTrue(next(watch).design.pending_approval)
        agent.stub.ApproveDesign(api.ApproveDesignRequest(version=1))
        seen = next(watch)
        self.assertEqual((seen.design.version, seen.design.pending_approval), (1, False))
        self.assertEqual(seen.diff.touched_nodes, ["a", "b", "c"])

    def test_a_watcher_that_does_not_read_skips_designs_and_holds_nothing_up(self):
        agent = self.start()
        names = [f"{i:0500}" for i in range(40)]  # Long ids, so that a few designs fill the connection.
        agent.load({"id": name, "source": name, "target": names[i - 1]} for i, name in enumerate(names))
        with grpc.insecure_channel(agent.address, [("grpc.http2.bdp_probe", 0)]) as channel:
            watch = Stub(channel).WatchDesigns(api.WatchDesignsRequest())
            next(watch)
            for _ in range(60):
                newest = agent.stub.Replan(api.ReplanRequest()).design.version
            received = 1
            while next(watch).design.version < newest:
                received += 1
        self.assertLess(received, 40)

    def test_history_and_diff_follow_the_designs_within_the_limit(self):
        agent = self.start_loaded("--history-limit", 3)
        for weight in (4, 5, 6):
            agent.stub.ApplyChanges(set_weight("ab", weight))
            agent.wait()
        self.assertEqual([(entry.version, entry.cost, entry.triggers[0].summary) for entry in agent.history()],
                         [(4, 6, "link set ab"), (3, 5, "link set ab"), (2, 4, "link set ab")])
        for request, costs in (({}, (5, 6)), ({"from_version": 4, "to_version": 2}, (6, 4))):
            diff = agent.stub.DiffDesigns(api.DiffDesignsRequest(**request)).diff
            self.assertEqual((diff.from_cost, diff.to_cost, len(diff.added_rings)), (*costs, 0))
        old = agent.stub.GetDesign(api.GetDesignRequest(version=3, with_topology=True))
        self.assertEqual((old.topology.links[0].weight, old.previous_version), (5, 2))

    def test_backup_restores_into_an_empty_folder(self):
        agent = self.start_loaded()
        other = self.new_folder()
        (other / "state").mkdir()
        (other / "state/state.db").write_bytes(b"".join(piece.data for piece in agent.stub.Backup(api.BackupRequest())))
        restored = self.start(folder=other)
        self.assertEqual((restored.wait(), restored.topology()), (agent.wait(), agent.topology()))
        self.assertEqual((other / "state/adm/a.json").read_text(), (agent.state / "adm/a.json").read_text())

    def test_health_and_reflection_answer(self):
        channel = self.start().channel
        check = channel.unary_unary("/grpc.health.v1.Health/Check")
        serving = b"\x08\x01"
        self.assertEqual((check(b""), check(b"\x0a\x18ringsmith.v1.RingService")), (serving, serving))
        reflect = channel.stream_stream("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
        list_services, describe = b"\x3a\x00", b"\x22\x18ringsmith.v1.RingService"
        services, descriptors = reflect(iter([list_services, describe]))
        self.assertIn(b"ringsmith.v1.RingService", services)
        self.assertIn(b"StreamChanges", descriptors)

    def restore(self, dump):
        (self.folder / "state").mkdir()
        database = sqlite3.connect(self.folder / "state/state.db")
        database.executescript((SOURCE / "tests/agent/daemon" / dump).read_text())
        database.close()

    def test_state_of_schema_version_2_still_opens(self):
        self.restore("state_v2.sql")
        agent = self.start("--objective", "equipment", "--ring-rate", "16=10", "--max-ring-km", 100)
        status = agent.status()
        self.assertEqual((status.pause.actor, [(cut.link, cut.marks) for cut in status.cuts]),
                         ("root", [("cd", ["operator"])]))
        first = agent.stub.GetDesign(api.GetDesignRequest(version=1)).design
        self.assertEqual([(ring.id, ring.label, ring.working) for ring in first.rings],
                         [("R1", "West", [16, 2, 3]), ("R2", "East", [4, 5, 6]), ("R3", "", [4, 0, 0])])
        self.assertEqual((first.rules.rates[0].price, first.bill.by_rate[0].count), (10, 9))
        history = {entry.version: entry for entry in agent.history()}
        self.assertEqual((history[4].rejected_by, history[3].triggers[0].changes.items[0].new_value), ("root", "900"))
        self.assertEqual([(ring.pinned, ring.degraded, ring.broken_rule) for ring in agent.stub.GetDesign(
            api.GetDesignRequest(version=5)).design.rings],
            [(False, False, "MAX_RING_KM"), (True, True, ""), (False, False, "MAX_RING_KM")])

    def test_state_of_the_first_release_still_opens(self):
        self.restore("state_v1.sql")
        agent = self.start("--require-approval", "--max-ring-nodes", 16)
        link = agent.topology().links[0]
        self.assertEqual((link.id, link.weight, link.length_km, link.srlgs, link.source_port, link.down),
                         ("ab", 1.5, 10, ["duct"], "1/1", True))
        self.assertEqual(agent.topology().nodes[0].location.y, 59.9)
        self.assertEqual([(entry.version, entry.cost, entry.approved_by) for entry in agent.history()],
                         [(3, 11, ""), (2, 9, ""), (1, 9, "root")])
        self.assertEqual((agent.status().intended_version, agent.status().degraded_rings), (2, ["R2"]))
        self.assertTrue(agent.stub.ApplyChanges(set_weight("de", 8, request_id="raise-de")).result.duplicate)

        agent.stub.ApproveDesign(api.ApproveDesignRequest(version=3))
        self.assertEqual([(ring.id, ring.capacity) for ring in agent.wait().rings], [("R1", 8), ("R2", 3)])
        self.assertGreater(agent.stub.Replan(api.ReplanRequest()).design.stats.columns_reused, 0)
        eventually((agent.state / "adm/c.json").exists, "the ADM file is written")


if __name__ == "__main__":
    unittest.main()
