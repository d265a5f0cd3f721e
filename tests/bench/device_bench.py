#!/usr/bin/python3 -B
"""Measures what a device with 900 modules costs the agent, and how soon the lab's agent sees a cut (as root)."""
import contextlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
sys.path += [str(SOURCE / "deploy/lab"), str(SOURCE / "tests/agent/push")]
from imitated_device import ImitatedDevice, many_modules, own_module  # noqa: E402
from lab import BIN, ringctl, running_lab  # noqa: E402
from netconf_lab import end, make_key  # noqa: E402

MODULES = 900
CUTS = 20


def drive(count: int, netconf: bool) -> tuple[float, float]:
    """Seconds from the start of ringd until a ring is on `count` nodes, and its private memory then, in MB."""
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        modules = own_module("ringsmith-adm") | many_modules(MODULES - 1)
        devices = [stack.enter_context(contextlib.closing(ImitatedDevice(modules=modules)))
                   for _ in range(count if netconf else 0)]
        make_key(folder / "key")
        (folder / "hosts").write_text("".join(device.ssh.known_hosts_line + "\n" for device in devices))
        (folder / "conf").write_text("[device]\nuser = adm\nkey-file = key\nknown-hosts = hosts\n" + "".join(
            f"[device.n{i}]\naddress = 127.0.0.1:{device.ssh.port}\n" for i, device in enumerate(devices)))
        (folder / "net.csv").write_text("source,target,weight\n" + "".join(
            f"n{i},n{(i + 1) % count},1\n" for i in range(count)))
        environment = dict(os.environ, RINGSMITH_SERVER=f"unix:{folder}/socket")

        start = time.perf_counter()
        agent = subprocess.Popen([str(BIN / "ringd"), "--config", "conf", "--state-dir", "state", "--metrics-listen",
                                  "off", "--listen", f"unix:{folder}/socket"], cwd=folder, stderr=subprocess.DEVNULL)
        stack.callback(end, agent)
        while not (folder / "socket").exists() and agent.poll() is None:
            time.sleep(0.005)
        ringctl(environment, "load", f"{folder}/net.csv", "--wait")
        seconds = time.perf_counter() - start
        status = Path(f"/proc/{agent.pid}/status").read_text()
    return seconds, int(status.split("RssAnon:")[1].split()[0]) / 1000


def time_modules() -> None:
    for count in (3, 16):
        runs = [(drive(count, netconf=True), drive(count, netconf=False)) for _ in range(5)]
        seconds = statistics.median(devices[0] for devices, _ in runs)
        megabytes = statistics.median(devices[1] - files[1] for devices, files in runs) / count
        print(f"{count} devices of {MODULES} modules: ready in {seconds:.2f} s, {megabytes:.2f} MB each", flush=True)


def time_cuts() -> None:
    with running_lab(SOURCE / "deploy/examples/metro.csv", fibres=True) as (lab, environment):
        def switch(link: str, state: str) -> float:
            start = time.perf_counter()
            subprocess.run([lab.folder / "fibre", link, state], check=True)
            while bool(json.loads(ringctl(environment, "--json", "status"))["degraded_rings"]) != (state == "down"):
                time.sleep(0.02)
            return time.perf_counter() - start

        dice = random.Random(1)
        rings = json.loads(ringctl(environment, "--json", "design"))["rings"]
        links = [link for ring in rings for link in ring["links"]]
        times = []
        for link in dice.choices(links, k=CUTS):
            time.sleep(dice.uniform(0, 2))
            times.append(switch(link, "down"))
            switch(link, "up")
        print(f"{CUTS} cuts among {len(lab.devices)} servers: in status after {statistics.median(times):.2f} s, "
              f"at worst {max(times):.2f} s")


if __name__ == "__main__":
    time_modules()
    time_cuts()
