#!/usr/bin/python3
"""Derives the 49 benchmark networks, as CSV, from their published files. See docs/benchmarks.md for where to get those.

The files may lie anywhere below the given folders, under the names that they were published with.

A link's length is the great circle between its ends. Where the coordinates are those of a drawing, it is the straight
line, scaled to a median of 100 km; where an end has none, it is the median of the others.

A link's weight is its load when each demand takes its shortest path, scaled to at most 80 and rounded up. SNDlib has
its own demands; elsewhere each pair of nodes has one unit. Of parallel links the first takes the load. The least
weight is 1.

example: tests/bench/derive_networks.py sndlib InternetTopologyZoo oopt-gnpy XLRON --output ../shared/data/csv
"""
import argparse
import csv
import itertools
import json
import math
import re
import statistics
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Optional

import networkx

SNDLIB = ("abilene atlanta brain cost266 dfn-bwin dfn-gwin di-yuan france geant germany50 giul39 india35 janos-us "
          "janos-us-ca newyork nobel-eu nobel-germany nobel-us norway pdh pioro40 polska sun ta1 ta2 zib54").split()
DRAWINGS = "atlanta di-yuan france giul39 india35 newyork norway pioro40 sun ta1 ta2 zib54".split()
ZOO = ("AttMpls BtNorthAmerica Cogentco Colt Deltacom Dfn Globenet GtsCe Highwinds Iij Interoute Kdl Ntt TataNld Tinet "
       "Tw Uninett2011 UsCarrier Uunet").split()
# The published file has only numbers for its nodes.
COST239_CITIES = "London Paris Brussels Amsterdam Luxembourg Zurich Milan Copenhagen Berlin Prague Vienna".split()
EARTH_RADIUS_KM = 6371.0088
LEAST_KM = 0.1
MEDIAN_KM_OF_DRAWING = 100
HEAVIEST = 80

Point = tuple[float, float]  # Longitude and latitude, or x and y.
Pair = tuple[str, str]


@dataclass
class Network:
    places: dict[str, Optional[Point]]
    links: list[Pair]
    demands: Optional[list[tuple[str, str, float]]] = None
    drawing: bool = False


def paired(arcs: Iterable[Pair]) -> list[Pair]:
    """An arc and one in the opposite direction make one link."""
    links = []
    unanswered: Counter[Pair] = Counter()
    for source, target in arcs:
        if unanswered[target, source]:
            unanswered[target, source] -= 1
        else:
            unanswered[source, target] += 1
            links.append((source, target))
    return links


def read_sndlib(path: Path) -> Network:
    text = path.read_text(encoding="utf-8")

    def rows(section: str) -> list[list[str]]:
        body = re.findall(rf"^{section} \($(.*?)^\)", text, re.M | re.S)[0]
        return [re.findall(r"[^\s()]+", line) for line in body.splitlines() if line.strip()]

    return Network({row[0]: (float(row[1]), float(row[2])) for row in rows("NODES")},
                   paired((row[1], row[2]) for row in rows("LINKS")),
                   [(row[1], row[2], float(row[4])) for row in rows("DEMANDS")], path.stem in DRAWINGS)


def read_zoo(path: Path) -> Network:
    text = path.read_text(encoding="utf-8")

    def blocks(kind: str) -> list[dict[str, str]]:
        return [{key: value.strip('"') for key, value in re.findall(r"^\s+(\w+) (.*)$", body, re.M)}
                for body in re.findall(rf"^  {kind} \[$(.*?)^  \]", text, re.M | re.S)]

    nodes = blocks("node")
    labels = {node["id"]: re.sub(r"[^A-Za-z0-9._-]+", "_", node["label"]).strip("_") or "node" for node in nodes}
    uses = Counter(labels.values())
    names = {number: label if uses[label] == 1 else f"{label}_{number}" for number, label in labels.items()}
    return Network({names[node["id"]]: (float(node["Longitude"]), float(node["Latitude"]))
                    if "Longitude" in node else None for node in nodes},
                   [(names[edge["source"]], names[edge["target"]]) for edge in blocks("edge")
                    if edge["source"] != edge["target"]])


def read_gnpy(path: Path) -> Network:
    """In the CORONET files, one fibre element leads from each ROADM to the next."""
    document = json.loads(path.read_text(encoding="utf-8"))
    roadms = {element["uid"]: element["metadata"]["location"] for element in document["elements"]
              if element["type"] == "Roadm"}
    following = {connection["from_node"]: connection["to_node"] for connection in document["connections"]}
    fibres = {element["uid"] for element in document["elements"] if element["type"] == "Fiber"}
    arcs = [(roadms[connection["from_node"]]["city"], roadms[following[connection["to_node"]]]["city"])
            for connection in document["connections"] if connection["to_node"] in fibres]
    return Network({place["city"]: (place["longitude"], place["latitude"]) for place in roadms.values()}, paired(arcs))


def read_xlron(path: Path) -> Network:
    document = json.loads(path.read_text(encoding="utf-8"))
    names = {node["id"]: node.get("name") or COST239_CITIES[node["id"] - 1] for node in document["nodes"]}
    return Network({names[node["id"]]: (node["longitude"], node["latitude"]) for node in document["nodes"]},
                   [(names[link["source"]], names[link["target"]]) for link in document["links"]])


# Each network's published file, and its reader.
SOURCES: dict[str, tuple[str, Callable[[Path], Network]]] = {
    **{name: (f"{name}.txt", read_sndlib) for name in SNDLIB},
    **{f"zoo-{name}": (f"{name}.gml", read_zoo) for name in ZOO},
    "coronet-conus": ("CORONET_CONUS_Topology.json", read_gnpy),
    "coronet-global": ("CORONET_Global_Topology.json", read_gnpy),
    "cost239": ("*cost239_deeprmsa_undirected.json", read_xlron),
    "jpn48": ("*japan48_undirected.json", read_xlron),
}


def great_circle(a: Point, b: Point) -> float:
    (east_a, north_a), (east_b, north_b) = map(math.radians, a), map(math.radians, b)
    haversine = (math.sin((north_b - north_a) / 2) ** 2
                 + math.cos(north_a) * math.cos(north_b) * math.sin((east_b - east_a) / 2) ** 2)
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))


def lengths_of(network: Network) -> list[float]:
    distance = math.dist if network.drawing else great_circle
    ends = [(network.places[source], network.places[target]) for source, target in network.links]
    lengths = [distance(a, b) if a and b else None for a, b in ends]
    median = statistics.median(length for length in lengths if length is not None)
    scale = MEDIAN_KM_OF_DRAWING / median if network.drawing else 1
    return [max(LEAST_KM, round(scale * (median if length is None else length), 1)) for length in lengths]


def weights_of(network: Network, lengths: list[float]) -> list[int]:
    """Paths are measured in whole units, so that no rounding error decides between two of equal length."""
    graph = networkx.Graph()
    graph.add_nodes_from(network.places)
    for index, (link, length) in enumerate(zip(network.links, lengths)):
        if not graph.has_edge(*link):
            graph.add_edge(*link, weight=round(length / LEAST_KM), index=index)
    paths = dict(networkx.all_pairs_dijkstra_path(graph))
    loads = [0.0] * len(lengths)
    for source, target, amount in network.demands or ((*pair, 1) for pair in itertools.combinations(graph, 2)):
        for hop in itertools.pairwise(paths[source].get(target, ())):
            loads[graph.edges[hop]["index"]] += amount
    most = max(loads)
    return [max(1, math.ceil(HEAVIEST * load / most)) for load in loads]


def write(network: Network, path: Path) -> None:
    lengths = lengths_of(network)
    weights = weights_of(network, lengths)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "source", "target", "weight", "length_km"])
        for number, (link, weight, length) in enumerate(zip(network.links, weights, lengths), 1):
            writer.writerow([f"L{number}", *link, weight, length])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER", help="where the published files are")
    parser.add_argument("--output", required=True, type=Path, metavar="FOLDER", help="where the CSV files go")
    arguments = parser.parse_args()
    found = {name: [path for folder in arguments.folders for path in sorted(folder.rglob(pattern))]
             for name, (pattern, _) in SOURCES.items()}
    if missing := [SOURCES[name][0] for name, paths in found.items() if not paths]:
        sys.exit(f"not found below the given folders: {', '.join(missing)}; docs/benchmarks.md says where to get them")
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name, (_, read) in SOURCES.items():
        try:
            write(read(found[name][0]), arguments.output / f"{name}.csv")
        except (LookupError, TypeError, ValueError) as error:
            sys.exit(f"{found[name][0]} is not the published file of {name} ({error!r}); get it again")
    print(f"wrote {len(SOURCES)} networks to {arguments.output}")


if __name__ == "__main__":
    main()
