#!/usr/bin/python3
"""Benchmarks `ringctl follow` with the real ringd and a local server. See docs/benchmarks.md for the figures.

example: tests/bench/follow_bench.py latency day
"""
import argparse
import contextlib
import functools
import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Iterator

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "agent/follow"))

from agent_bench import generated_links, running  # noqa: E402
from api_client import RINGD, Ringd, eventually  # noqa: E402
from controller import Controller, Exchange, Fibre, tapi_links, tapi_nodes  # noqa: E402

LINKS = 1000
INTERVAL_SECONDS = 1
NEW_FIBRES = 20
POLLS_OF_A_DAY = 8640  # At the default interval.
POLLS_BETWEEN_CHANGES = 30


def export(fibres: list[Fibre]) -> bytes:
    """As T-API, with each direction listed."""
    return json.dumps({"topology": [{"uuid": "t", "link": tapi_links(fibres), "node": tapi_nodes(fibres)}]}).encode()


@contextlib.contextmanager
def following(interval: float) -> Iterator[tuple[Controller, Ringd, subprocess.Popen]]:
    fibres = [Fibre(i, link["source"], link["target"], link["weight"]) for i, link in enumerate(generated_links(LINKS))]
    first = export(fibres)
    with Controller(fibres) as controller, running([], "--max-ring-nodes", 16) as agent:
        controller.fault = lambda exchange: exchange.send(first)
        command = [str(RINGD.with_name("ringctl")), "follow", controller.origin, "--server", agent.address]
        subprocess.run([*command, "--once"], check=True, capture_output=True)
        agent.wait()
        with subprocess.Popen([*command, "--interval", str(interval)], stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as follower:
            try:
                yield controller, agent, follower
            finally:
                follower.terminate()


def shortcut(number: int, fibres: list[Fibre], draw: random.Random) -> Fibre:
    """A new fibre between two nodes that have a neighbour in common."""
    while True:
        first, second = draw.sample(fibres, 2)
        ends = sorted({first.a, first.b} ^ {second.a, second.b})
        if len(ends) == 2:
            return Fibre(number, ends[0], ends[1], first.load)


def latency() -> None:
    """Each fibre appears just after a poll was answered, which is the worst moment."""
    draw = random.Random(1)
    with following(INTERVAL_SECONDS) as (controller, agent, _):
        fibres, seconds = controller.fibres, []
        for number in range(LINKS + 1000, LINKS + 1000 + NEW_FIBRES):
            fibres.append(shortcut(number, fibres, draw))
            body, polls = export(fibres), len(controller.requests)
            eventually(lambda: len(controller.requests) > polls, "a poll")
            began = time.perf_counter()
            time.sleep(0.01)
            controller.fault = functools.partial(Exchange.send, body=body)
            files = [agent.state / f"adm/{end}.json" for end in (fibres[-1].a, fibres[-1].b)]
            eventually(lambda: all(file.exists() and f'-{number}"' in file.read_text() for file in files), "the push")
            agent.wait()  # For the other nodes of its ring.
            seconds.append(time.perf_counter() - began - INTERVAL_SECONDS)
        print(f"{NEW_FIBRES} fibres in an export of {len(body) / 1e6:.1f} MB, beyond the interval: "
              f"least {min(seconds):.2f} s, median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s")


def resident_megabytes(process: Any) -> float:
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS")) * 1024 / 1e6


def day() -> None:
    """In turn, every five minutes of that day: a fibre vanishes, a poll fails, and the fibre returns."""
    with following(0.001) as (controller, agent, follower):
        fibres = controller.fibres
        whole = export(fibres)
        cuts = [export(fibres[:i] + fibres[i + 1:]) for i in range(0, LINKS, LINKS // 10)]

        def answer(exchange: Exchange) -> bool:
            step, within = divmod(len(controller.requests), POLLS_BETWEEN_CHANGES)
            if step % 3 == 1 and within == 0:
                return exchange.send({}, 503)
            return exchange.send(whole if step % 3 == 2 else cuts[step // 3 % len(cuts)])

        controller.requests.clear()
        controller.fault = answer
        print("hour  follower, MB  agent, MB")
        for hour in (1, 6, 12, 18, 24):
            while len(controller.requests) < POLLS_OF_A_DAY * hour // 24:
                if follower.poll() is not None:
                    sys.exit("the follower has ended")
                time.sleep(0.05)
            print(f"{hour:4}  {resident_megabytes(follower):12.1f}  {resident_megabytes(agent.process):9.1f}")


def main() -> None:
    benchmarks = {"latency": latency, "day": day}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="+", choices=benchmarks)
    for name in parser.parse_args().names:
        benchmarks[name]()


if __name__ == "__main__":
    main()
