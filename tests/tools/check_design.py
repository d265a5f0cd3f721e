#!/usr/bin/python3
"""Checks a design (JSON, on standard input) against a topology CSV; shares no code with the product.

usage: ringctl plan FILE.csv --json | check_design.py FILE.csv [--objective sum] [--max-ring-nodes N] [--max-ring-km KM]
All links are taken to be up. Where SRLGs, or both limits at once, apply, it does not judge whether an unprotected link
had to be.
"""
import argparse
import csv
import json
import math
import sys

import networkx as nx


def read_links(path):
    with open(path, encoding="utf-8", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def risks(link):
    return [group for group in (link.get("srlgs") or "").split("|") if group]


def fits_some_ring(graph, link, max_nodes, max_km):
    ends, km = (link["source"], link["target"]), float(link.get("length_km") or 0)
    rest = nx.restricted_view(graph, [], [(*ends, link["id"])])
    if ends[0] == ends[1] or not nx.has_path(rest, *ends):
        return False
    if max_nodes:
        return nx.shortest_path_length(rest, *ends) + 1 <= max_nodes
    return not max_km or nx.shortest_path_length(rest, *ends, weight="km") + km <= max_km - 1e-6


def ring_faults(ring, links, max_nodes, max_km):
    nodes, used = ring["nodes"], [links[name] for name in ring["links"]]
    if len(nodes) < 2 or not len(nodes) == len(set(nodes)) == len(used) == len(set(ring["links"])):
        yield "is not an elementary cycle"
    elif any({link["source"], link["target"]} != {nodes[i], nodes[(i + 1) % len(nodes)]}
             for i, link in enumerate(used)):
        yield "has a link that does not join its neighbouring nodes"
    if max_nodes and len(nodes) > max_nodes:
        yield "has too many nodes"
    if max_km and sum(float(link.get("length_km") or 0) for link in used) > max_km + 1e-6:
        yield "is too long"
    groups = [group for link in used for group in risks(link)]
    if len(groups) != len(set(groups)):
        yield "holds two links of one SRLG"


def faults(design, links, objective="max", max_nodes=0, max_km=0):
    """Yields a sentence for each thing that is wrong with the design."""
    total, covered = 0, set()
    for ring in design["rings"]:
        if not ring["links"] or not set(ring["links"]) <= set(links):
            yield f"ring {ring['id']} is empty or names an unknown link"
            return
        yield from (f"ring {ring['id']} {fault}" for fault in ring_faults(ring, links, max_nodes, max_km))
        cost = (max if objective == "max" else sum)(float(links[name]["weight"]) for name in ring["links"])
        if not math.isclose(cost, ring["cost"], abs_tol=1e-6):
            yield f"ring {ring['id']} costs {cost}, not {ring['cost']}"
        total += cost
        covered |= set(ring["links"])
    if not math.isclose(total, design["cost"], abs_tol=1e-6):
        yield f"the design costs {total}, not {design['cost']}"
    if design["lower_bound"] > total + 1e-6:
        yield "the lower bound is above the cost"
    if design["optimal"] and design["lower_bound"] < total * (1 - 1e-6) - 1e-6:
        yield "it claims to be optimal with a gap left"
    uncovered = set(links) - covered
    if {entry["link"] for entry in design["unprotected"]} != uncovered:
        yield "the unprotected list differs from the links on no ring"
    if (max_nodes and max_km) or any(map(risks, links.values())):
        return
    graph = nx.MultiGraph()
    for name, link in links.items():
        graph.add_edge(link["source"], link["target"], key=name, km=float(link.get("length_km") or 0))
    yield from (f"link {name} could be protected" for name in sorted(uncovered)
                if fits_some_ring(graph, links[name], max_nodes, max_km))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--objective", choices=["max", "sum"], default="max")
    parser.add_argument("--max-ring-nodes", type=int, default=0)
    parser.add_argument("--max-ring-km", type=float, default=0)
    args = parser.parse_args()
    found = list(faults(json.load(sys.stdin), read_links(args.file), args.objective, args.max_ring_nodes,
                        args.max_ring_km))
    print("\n".join(found) or "valid")
    sys.exit(bool(found))
