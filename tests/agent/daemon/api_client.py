"""Runs a real ringd and talks to it through stubs that are generated from proto/ on import."""
import atexit
import importlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Sequence

import grpc

SOURCE = Path(__file__).resolve().parents[3]
RINGD = Path(os.environ.get("RINGSMITH_BIN_DIR", SOURCE / "build/bin")) / "ringd"
PATIENCE_SECONDS = 120


def generate_stubs() -> None:
    folder = tempfile.mkdtemp(prefix="ringsmith-stubs.")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    subprocess.run(["protoc", f"-I{SOURCE}/proto", f"--python_out={folder}", f"--grpc_out={folder}",
                    f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}",
                    *(SOURCE / "proto/ringsmith/v1").glob("*.proto")], check=True)
    sys.path.insert(0, folder)


generate_stubs()
api: Any = importlib.import_module("ringsmith.v1.service_pb2")
Stub: Any = importlib.import_module("ringsmith.v1.service_pb2_grpc").RingServiceStub


def eventually(condition: Callable[[], Any], what: str) -> Any:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.002)
    return result


def topology_of(links: Iterable[dict]) -> dict:
    links = list(links)
    nodes = dict.fromkeys(link[end] for link in links for end in ("source", "target"))
    return {"nodes": [{"id": node} for node in nodes], "links": links}


def set_weight(link: str, weight: float, **fields: Any) -> Any:
    return api.ApplyChangesRequest(changes=[{"set_link": {"id": link, "weight": weight}}], **fields)


class Ringd:
    """One agent, with its state, log and socket in `folder`. `wrapper` is a command that runs it."""

    def __init__(self, folder: Path, *flags: Any, wrapper: Sequence[str] = (), env: Optional[dict] = None) -> None:
        self.state = folder / "state"
        self.address = f"unix:{folder}/socket"
        self.log_path = folder / "log"
        metrics = () if "--metrics-listen" in flags else ("--metrics-listen", "off")
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [*wrapper, RINGD, "--state-dir", self.state, "--listen", self.address, "--log-format", "json",
                 *metrics, *map(str, flags)], stderr=log, env=env)
        self.ready = eventually(self._ready_event, "ringd is ready")
        # A pool of its own, or the channel would wait out the backoff of one to an earlier agent.
        self.channel = grpc.insecure_channel(self.address, [("grpc.use_local_subchannel_pool", 1),
                                                            ("grpc.max_receive_message_length", 64 << 20)])
        self.stub = Stub(self.channel)

    def _ready_event(self) -> Optional[dict]:
        if self.process.poll() is not None:
            raise RuntimeError(self.log_path.read_text())
        return next(iter(self.events("ready")), None)

    def events(self, name: str) -> list[dict]:
        lines = self.log_path.read_text().split("\n")[:-1]
        events = [json.loads(line) for line in lines if line.startswith("{")]
        return [event for event in events if event["event"] == name]

    def stop(self, how: int = signal.SIGTERM) -> int:
        self.process.send_signal(how)
        status = self.process.wait(PATIENCE_SECONDS)
        self.channel.close()
        return status

    def load(self, links: Iterable[dict]) -> Any:
        return self.stub.ReplaceTopology(api.ReplaceTopologyRequest(topology=topology_of(links))).result

    def wait(self) -> Any:
        return self.stub.WaitForPush(api.WaitForPushRequest(), timeout=PATIENCE_SECONDS).design

    def status(self) -> Any:
        return self.stub.GetStatus(api.GetStatusRequest()).status

    def topology(self) -> Any:
        return self.stub.GetTopology(api.GetTopologyRequest()).topology

    def history(self) -> Any:
        return self.stub.ListHistory(api.ListHistoryRequest()).entries
