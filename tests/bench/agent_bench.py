#!/usr/bin/python3
"""Benchmarks the real ringd. See docs/benchmarks.md for the figures, and for where to get the public networks.

example: tests/bench/agent_bench.py latency throughput
"""
import argparse
import contextlib
import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterable, Iterator, Optional

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "agent/daemon"))

import grpc  # noqa: E402
from api_client import RINGD, SOURCE, Ringd, Stub, api, set_weight  # noqa: E402

DATA = Path(os.environ.get("RINGSMITH_SHARED_DIR", SOURCE / "../shared")) / "data"
CHANGES_PER_NETWORK = 12
RATE_PER_SECOND = 1000
SOAK_UPDATES = 100_000
REPAIR_NETWORKS = ("germany50", "ta2", "jpn48", "coronet-conus", "cost266", "nobel-eu")


def links_of(lines: Iterable[str]) -> list[dict]:
    return [{"id": row["id"], "source": row["source"], "target": row["target"], "weight": float(row["weight"])}
            for row in csv.DictReader(lines)]


def read_links(network: str) -> list[dict]:
    path = DATA / f"csv/{network}.csv"
    if not path.is_file():
        sys.exit(f"{path} is missing; derive the public networks as docs/benchmarks.md says")
    return links_of(path.read_text(encoding="utf-8").splitlines())


def generated_links(count: int) -> list[dict]:
    maker = RINGD.parent.parent / "tests/bin/make_network"
    return links_of(subprocess.check_output([str(maker), "gabriel", str(count)], text=True).splitlines())


@contextlib.contextmanager
def running(links: list[dict], *flags: Any) -> Iterator[Ringd]:
    """An agent with default settings, but for `flags` and a metrics port of its own, once it has pushed `links`."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        agent = Ringd(Path(folder), "--metrics-listen", "127.0.0.1:0", *flags)
        try:
            if links:
                agent.load(links)
                agent.wait()
            yield agent
        finally:
            agent.stop()


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def megabytes(agent: Ringd, field: str) -> float:
    lines = Path(f"/proc/{agent.process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


def cpu_seconds(agent: Ringd) -> float:
    return sum(int(task.read_text().split()[0]) for task in Path(f"/proc/{agent.process.pid}/task").glob("*/schedstat")
               ) / 1e9


def changes(links: list[dict], count: int, draw: random.Random) -> Iterator[dict]:
    """In turn: adds a fibre, changes a load, and removes that fibre."""
    nodes = sorted({link[end] for link in links for end in ("source", "target")})
    for step in range(count // 3):
        source, target = draw.sample(nodes, 2)
        yield {"add_link": {"link": {"id": f"new{step}", "source": source, "target": target,
                                     "weight": draw.randint(1, 80)}}}
        yield {"set_link": {"id": draw.choice(links)["id"], "weight": draw.randint(1, 80)}}
        yield {"remove_link": f"new{step}"}


def push(agent: Ringd, change: dict) -> tuple[float, Any]:
    """The milliseconds from sending the change until it is on the ADM files, and the diff."""
    began = time.perf_counter()
    result = agent.stub.ApplyChanges(api.ApplyChangesRequest(changes=[change])).result
    pushed = agent.stub.WaitForPush(api.WaitForPushRequest(topology_version=result.topology_version, changes_only=True))
    return 1000 * (time.perf_counter() - began), pushed.diff if result.changed else None


def milliseconds_to_files(agent: Ringd, change: dict) -> Optional[float]:
    """None if the change needs no file written."""
    elapsed, diff = push(agent, change)
    return elapsed if diff and diff.touched_nodes else None


def new_fibres(links: list[dict], count: int, draw: random.Random) -> Iterator[dict]:
    """Each joins two nodes that are two links apart, and has the load of a random link."""
    neighbours: dict[str, set[str]] = {}
    for link in links:
        neighbours.setdefault(link["source"], set()).add(link["target"])
        neighbours.setdefault(link["target"], set()).add(link["source"])
    middles = sorted(node for node, around in neighbours.items() if len(around) > 1)
    for step in range(count):
        while True:
            source, target = draw.sample(sorted(neighbours[draw.choice(middles)]), 2)
            if target not in neighbours[source]:
                break
        neighbours[source].add(target)
        neighbours[target].add(source)
        yield {"add_link": {"link": {"id": f"new{step}", "source": source, "target": target,
                                     "weight": draw.choice(links)["weight"]}}}


def repair() -> None:
    """Six fibres in turn on each of six real networks, with 16-node rings and the background search running."""
    times, replaced, over_fresh = [], [], []
    for network in REPAIR_NETWORKS:
        links = read_links(network)
        with running(links, "--max-ring-nodes", 16) as agent:
            for change in new_fibres(links, 6, random.Random(1)):
                elapsed, diff = push(agent, change)
                times.append(elapsed)
                replaced.append(len(diff.removed_rings))
                links = [*links, change["add_link"]["link"]]
            costs = diff.to_cost, agent.stub.Replan(api.ReplanRequest()).design.cost
        with running(links, "--max-ring-nodes", 16) as agent:
            fresh = agent.status().cost
        over_fresh.append([100 * (cost / fresh - 1) for cost in costs])
        print(f"  {network:14} replaced {replaced[-6:]}, median {statistics.median(times[-6:]):.0f} ms, "
              f"cost {costs[0]:g}, after replan {costs[1]:g}, fresh {fresh:g}")
    repaired, replanned = zip(*over_fresh)
    print(f"repair: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms; rings replaced per fibre: "
          f"mean {statistics.mean(replaced):.2f}, most {max(replaced)}; cost over a fresh plan: mean "
          f"{statistics.mean(repaired):.1f}%, after replan {statistics.mean(replanned):.1f}% "
          f"(most {max(replanned):.1f}%)")


def large() -> None:
    """Generated networks, with 16-node rings and the background search running."""
    links = generated_links(10_000)
    with running(links, "--max-ring-nodes", 16) as agent:
        times = [push(agent, change)[0] for change in new_fibres(links, 9, random.Random(1))]
        print(f"large: a fibre on {len(links)} links: median {statistics.median(times):.0f} ms, "
              f"longest {max(times):.0f} ms; peak {megabytes(agent, 'VmHWM'):.0f} MB")
    links, draw = generated_links(90_000), random.Random(1)
    with running(links, "--max-ring-nodes", 16) as agent:
        print(f"large: the first design of {len(links)} links: peak {megabytes(agent, 'VmHWM'):.0f} MB")
        time.sleep(3)
        Path(f"/proc/{agent.process.pid}/clear_refs").write_text("5")  # Resets the peak.
        times = []
        for step in range(5):
            times.append(push(agent, {"set_link": {"id": draw.choice(links)["id"], "weight": 500 + step}})[0])
            time.sleep(3)
        print(f"large: a load change on them, one every 3 s: median {statistics.median(times):.0f} ms, "
              f"longest {max(times):.0f} ms; peak {megabytes(agent, 'VmHWM'):.0f} MB")


def latency() -> None:
    """From sending an update to the ADM files being written and synced."""
    everything: list[float] = []
    for network in sorted(path.stem for path in (DATA / "raw/sndlib-native").iterdir()):
        links = read_links(network)
        with running(links) as agent:
            timed = [milliseconds_to_files(agent, change)
                     for change in changes(links, CHANGES_PER_NETWORK, random.Random(1))]
        times = [each for each in timed if each is not None]
        print(f"  {network:14} {len(times):3} pushes, median {statistics.median(times):7.1f} ms")
        everything += times
    print(f"latency: {len(everything)} pushes, median {statistics.median(everything):.1f} ms, "
          f"90th percentile {percentile(everything, 0.9):.0f} ms, longest {max(everything):.0f} ms")


def stream_loads(agent: Ringd, links: list[dict], count: int, rate: float, label: str) -> float:
    """Sends that many single updates on one stream, each a real change. Returns how many a second were answered."""
    draw = random.Random(label)
    loads = {link.id: link.weight for link in agent.topology().links}
    began = time.perf_counter()

    def requests() -> Iterator[Any]:
        for number in range(count):
            time.sleep(max(0.0, began + number / rate - time.perf_counter()))
            link = draw.choice(links)["id"]
            loads[link] = (loads[link] + draw.randint(0, 78)) % 80 + 1
            yield api.StreamChangesRequest(batch=set_weight(link, loads[link], request_id=f"{label}-{number}"))

    if sum(ack.result.changed for ack in agent.stub.StreamChanges(requests())) != count:
        sys.exit("some updates were refused, or changed nothing")
    return count / (time.perf_counter() - began)


def ask_for_designs(address: str, seconds: float) -> None:
    """Runs in a process of its own, so that the sender's Python does not hold it up."""
    stub, times = Stub(grpc.insecure_channel(address)), []
    stub.GetDesign(api.GetDesignRequest())
    print("connected", flush=True)
    end = time.perf_counter() + seconds
    while (began := time.perf_counter()) < end:
        stub.GetDesign(api.GetDesignRequest())
        times.append(1000 * (time.perf_counter() - began))
        time.sleep(0.005)
    print(f"{len(times)} queries, median {statistics.median(times):.1f} ms, p99 {percentile(times, 0.99):.1f} ms")


def throughput() -> None:
    links, seconds = read_links("germany50"), 10
    with running(links) as agent:
        with subprocess.Popen([sys.executable, __file__, "--ask", agent.address, str(seconds)], text=True,
                              stdout=subprocess.PIPE) as asker:
            assert asker.stdout
            asker.stdout.readline()
            paced = stream_loads(agent, links, seconds * RATE_PER_SECOND, RATE_PER_SECOND, "paced")
            print(f"throughput: {paced:.0f} updates/s at a pace of {RATE_PER_SECOND}, with "
                  f"{agent.status().design_version - 1} replans; design: {asker.stdout.read().strip()}")
        print(f"throughput: {stream_loads(agent, links, 20_000, float('inf'), 'unpaced'):.0f} updates/s unpaced")


def restart_milliseconds(agent: Ringd) -> tuple[float, float]:
    """To stop at SIGTERM, and from the next start to the first answer."""
    began = time.perf_counter()
    agent.stop()
    stopped = time.perf_counter()
    again = Ringd(agent.state.parent, "--metrics-listen", "127.0.0.1:0")
    again.status()
    vars(agent).update(vars(again))
    return 1000 * (stopped - began), 1000 * (time.perf_counter() - stopped)


def report_idle(agent: Ringd, what: str) -> None:
    while agent.status().searching:
        time.sleep(0.5)
    time.sleep(1)
    before, seconds = cpu_seconds(agent), 10
    time.sleep(seconds)
    print(f"light: idle {what}: {megabytes(agent, 'VmRSS'):.1f} MB resident, of which "
          f"{megabytes(agent, 'RssAnon'):.1f} MB its own; {100 * (cpu_seconds(agent) - before) / seconds:.2f}% CPU")


def light() -> None:
    links = read_links("germany50")
    with running([]) as agent:
        agent.status()
        report_idle(agent, "and empty")
    with running(links) as agent:
        for change in changes(links, 30, random.Random(1)):
            milliseconds_to_files(agent, change)
        print(f"light: peak on germany50 over 30 changes: {megabytes(agent, 'VmHWM'):.1f} MB")
        report_idle(agent, "after them")
        stops, starts = zip(*(restart_milliseconds(agent) for _ in range(9)))
        print(f"light: ready with that state: median {statistics.median(starts):.0f} ms, longest {max(starts):.0f} ms")

        watch = agent.stub.WatchDesigns(api.WatchDesignsRequest())
        next(watch)
        agent.load(read_links("zoo-Kdl"))
        time.sleep(0.5)
        print(f"light: stop when idle {max(stops):.0f} ms; during a solve, with a stream open, "
              f"{restart_milliseconds(agent)[0]:.0f} ms")


def soak() -> None:
    """With a watcher that never reads. The network is small, so that replans fill the history early."""
    links, step = read_links("nobel-eu"), SOAK_UPDATES // 10
    with running(links) as agent:
        watch = agent.stub.WatchDesigns(api.WatchDesignsRequest())
        for done in range(step, SOAK_UPDATES + 1, step):
            for burst in range(step // 200):
                stream_loads(agent, links, 200, float("inf"), f"{done}.{burst}")
                agent.wait()
            database = sum(path.stat().st_size for path in agent.state.glob("state.db*")) / 1e6
            print(f"soak: {done:7} updates, {agent.status().design_version:4} designs, "
                  f"{megabytes(agent, 'VmRSS'):.1f} MB resident, database with its log {database:.1f} MB")
        watch.cancel()


def main() -> None:
    parts = {part.__name__: part for part in (repair, large, latency, throughput, light, soak)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--ask", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.ask:
        return ask_for_designs(arguments.ask[0], float(arguments.ask[1]))
    if unknown := set(arguments.part) - set(parts):
        parser.error(f"unknown part {unknown.pop()}")
    for name in arguments.part or parts:
        parts[name]()


if __name__ == "__main__":
    main()
