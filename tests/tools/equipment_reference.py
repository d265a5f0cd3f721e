#!/usr/bin/python3
"""The equipment objective by brute force: list every ring, offer it at every rate, and solve with HiGHS (SciPy).

usage: equipment_reference.py FILE.csv --ring-rate CAPACITY=PRICE... [--km-price P] [--max-ring-nodes N] [--seconds S]
Prints one row: network, limit, rings listed, LP, cost, bound, status, seconds.
"""
import argparse
import csv
import pathlib
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from reference import enumerator, incidence, rings_of


def solve(rows, rates, km_price, max_nodes, seconds):
    """Returns the number of rings, the LP's value and SciPy's result, or None if there are no rings or too many."""
    rings = rings_of(rows, max_nodes, 60000)[2]
    if not rings:
        return None
    weight = np.array([float(row["weight"]) for row in rows])
    km = np.array([float(row.get("length_km") or 0) for row in rows])
    on = incidence(rings, len(rows))
    # A ring carries this share of a link's load. A link without load still needs one ring.
    shares = [np.minimum(1, capacity / np.maximum(weight, 1e-300)) for capacity, _ in rates]
    carried = sparse.hstack([sparse.diags(share) @ on for share in shares]).tocsr()[on.getnnz(1) > 0]
    cost = np.concatenate([[price * len(r) + km_price * km[r].sum() for r in rings] for _, price in rates])
    need = np.ones(carried.shape[0])
    plain = linprog(cost, -carried, -need, method="highs").fun
    return len(rings), plain, milp(cost, constraints=LinearConstraint(carried, need), integrality=np.ones(len(cost)),
                                   bounds=Bounds(0, np.inf), options={"time_limit": seconds, "mip_rel_gap": 0})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--ring-rate", action="append", required=True)
    parser.add_argument("--km-price", type=float, default=0)
    parser.add_argument("--max-ring-nodes", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=20)
    args = parser.parse_args()
    rates = [tuple(map(float, rate.split("="))) for rate in args.ring_rate]
    enumerator()
    start = time.time()
    found = solve(list(csv.DictReader(open(args.file, encoding="utf-8"))), rates, args.km_price, args.max_ring_nodes,
                  args.seconds)
    row = [pathlib.Path(args.file).stem, args.max_ring_nodes]
    if found:
        count, plain, mip = found
        row += [count, f"{plain:.2f}", "-" if mip.fun is None else round(mip.fun, 4),
                "-" if mip.mip_dual_bound is None else f"{mip.mip_dual_bound:.2f}",
                "optimal" if mip.status == 0 else "open"]
    else:
        row += ["-", "-", "-", "-", "no rings, or too many"]
    print(*row, f"{time.time() - start:.1f}", sep="\t")
