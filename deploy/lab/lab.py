#!/usr/bin/python3 -B
"""Starts a NETCONF server on loopback for each node of a network, and an agent that drives them.

It runs until Ctrl-C, or runs COMMAND with ringctl pointed at that agent, and leaves nothing behind.
"""
import argparse
import contextlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from netconf_lab import SOURCE, START_SECONDS, Lab, LabError, end

BIN = Path(shutil.which("ringd") or SOURCE / "build/bin/ringd").absolute().parent
NSFNET = SOURCE / "deploy/examples/nsfnet.json"
MAX_DEVICES = 200


def ringctl(environment: dict[str, str], *arguments: str) -> str:
    done = subprocess.run([BIN / "ringctl", *arguments], env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        raise LabError(done.stderr.strip())
    return done.stdout


def lay_fibres(lab: Lab, links: list[dict[str, str]]) -> None:
    """Gives each link new ports, and writes the command `fibre LINK down|up` into the lab's folder."""
    cases = ""
    for number, link in enumerate(links, 1):
        link.update(source_port=f"f{number}a", target_port=f"f{number}z")
        lab.lay_fibre(link["source"], link["source_port"], link["target"], link["target_port"])
        enter = shlex.join(lab.devices[link["source"]].enter())
        cases += f'  {shlex.quote(link["id"])}) exec {enter} ip link set {link["source_port"]} "$2" ;;\n'
    script = lab.folder / "fibre"
    script.write_text(f'#!/bin/sh\n[ "$2" = up ] || [ "$2" = down ] && case $1 in\n{cases}esac\n'
                      'echo "usage: fibre LINK down|up, with an id from ringctl topology" >&2\nexit 2\n', "utf-8")
    script.chmod(0o700)


@contextlib.contextmanager
def running_lab(network: Path, fibres: bool = False) -> Iterator[tuple[Lab, dict[str, str]]]:
    """Yields once the first design is on the devices, with the environment in which ringctl finds the agent."""
    if not (BIN / "ringctl").exists():
        raise LabError(f"there is no ringctl in {BIN}; build it with deploy/build.sh")
    environment = dict(os.environ, PATH=f"{BIN}:{os.environ['PATH']}")
    topology = json.loads(ringctl(environment, "convert", str(network), "--json"))
    nodes = topology["nodes"]
    if len(nodes) > MAX_DEVICES:
        raise LabError(f"{network} has {len(nodes)} nodes; the lab takes up to {MAX_DEVICES}")
    with contextlib.closing(Lab()) as lab:
        for node in nodes:
            lab.add(node["id"])
        if fibres:
            lay_fibres(lab, topology["links"])
            environment["PATH"] = f"{lab.folder}:{environment['PATH']}"
            network = lab.folder / "network.json"
            network.write_text(json.dumps(topology))
        lab.start()
        config, log, address = lab.folder / "ringd.conf", lab.folder / "ringd.log", f"unix:{lab.folder}/ringd.sock"
        config.write_text("guard = hold\n\n" + lab.config(), encoding="utf-8")
        environment["RINGSMITH_SERVER"] = address
        with log.open("wb") as file:
            agent = subprocess.Popen(["setpriv", "--pdeathsig=KILL", str(BIN / "ringd"), "--config", str(config),
                                      "--state-dir", f"{lab.folder}/state", "--listen", address,
                                      "--metrics-listen", "off"], stderr=file, start_new_session=True)
        try:
            deadline = time.monotonic() + START_SECONDS
            while subprocess.run([BIN / "ringctl", "status"], env=environment, capture_output=True).returncode != 0:
                if agent.poll() is not None or time.monotonic() > deadline:
                    raise LabError(f"ringd did not start:\n{log.read_text(errors='replace')}")
                time.sleep(0.05)
            ringctl(environment, "load", str(network), "--wait")
            yield lab, environment
        finally:
            end(agent)


def greet(lab: Lab, environment: dict[str, str]) -> None:
    print(ringctl(environment, "status"))
    for device in lab.devices.values():
        print(f"127.0.0.1:{device.port:<6} netconfd pid {device.netconfd and device.netconfd.pid:<8} {device.node}")
    print(f"\nThe agent's config and log, and the key of user 'adm', are in {lab.folder}. In another terminal:\n"
          f"  export PATH={BIN}:{lab.folder}:$PATH RINGSMITH_SERVER={environment['RINGSMITH_SERVER']}\n"
          "  ringctl design\n"
          "Ctrl-C stops the lab.", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="example: deploy/lab/lab.py -- ringctl status")
    parser.add_argument("--network", type=Path, default=NSFNET, metavar="FILE", help="default: the NSFNET example")
    parser.add_argument("--fibres", action="store_true",
                        help="join the servers by kernel interfaces, which 'fibre LINK down' cuts; needs root")
    parser.add_argument("command", nargs="*", metavar="COMMAND")
    arguments = parser.parse_args()
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        with running_lab(arguments.network, arguments.fibres) as (lab, environment):
            if arguments.command:
                return subprocess.run(arguments.command, env=environment).returncode
            greet(lab, environment)
            signal.pause()
    except KeyboardInterrupt:
        pass
    except (LabError, OSError, subprocess.CalledProcessError) as error:
        print(f"lab: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
