#!/usr/bin/python3
"""Reference values by brute force: list every ring, then solve the covering MIP with HiGHS (SciPy).

usage: reference.py FILE.csv [--max-ring-nodes N] [--objective max|sum] [--seconds S] [--cuts]
Prints one row: network, objective, limit, nodes, links, rings, unprotected, LP, LP with cuts, cost, bound,
status, seconds (listing and MIP). It gives up past --cap rings.
--cuts also reports the LP with the level cuts of docs/solver.md, and gives those cuts to the MIP.
"""
import argparse
import atexit
import csv
import functools
import math
import pathlib
import shutil
import subprocess
import tempfile
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

HERE = pathlib.Path(__file__).parent


@functools.cache
def enumerator():
    """Compiles the lister of rings. Call it once before starting a clock."""
    folder = tempfile.mkdtemp(prefix="ringsmith-reference.")
    atexit.register(shutil.rmtree, folder)
    subprocess.run(["g++", "-O2", "-std=c++17", HERE / "enumerate_rings.cc", "-o", f"{folder}/list"], check=True)
    return f"{folder}/list"


def incidence(rings, links):
    """The matrix with a 1 where a link (row) is on a ring (column)."""
    flat = np.concatenate(rings)
    starts = np.cumsum([0] + [len(ring) for ring in rings])
    return sparse.csc_matrix((np.ones(len(flat)), flat, starts), (links, len(rings))).tocsr()


def rings_of(rows, max_nodes, cap):
    ids = {}
    ends = [(ids.setdefault(r["source"], len(ids)), ids.setdefault(r["target"], len(ids))) for r in rows]
    text = f"{len(ids)} {len(rows)} {max_nodes or len(ids)} 1e18 {cap}\n"
    text += "".join(f"{u} {v} 1\n" for u, v in ends)
    try:
        out = subprocess.run([enumerator()], input=text, text=True, capture_output=True, timeout=30)
    except subprocess.TimeoutExpired:
        return ends, len(ids), None
    if out.returncode:
        return ends, len(ids), None
    return ends, len(ids), [list(map(int, line.split())) for line in out.stdout.splitlines()]


def level_cuts(A, ends, n, w, cost, coverable, x):
    """Violated cuts: rings of cost >= t cross a node set's boundary an even number of times."""
    sets = [{v} for v in range(n)] + [set(e) for e in {tuple(sorted(e)) for e in ends}]
    found = []
    for inside in sets:
        edge = [e for e, (u, v) in enumerate(ends) if coverable[e] and (u in inside) != (v in inside)]
        if not edge:
            continue
        half = np.asarray(A[edge].sum(0)).ravel() / 2
        for t in {w[e] for e in edge}:
            need = math.ceil(sum(w[e] >= t for e in edge) / 2)
            row = half * (cost >= t)
            if row @ x < need - 1e-6:
                found.append((sparse.csr_matrix(row), need))
    return found


def main():
    p = argparse.ArgumentParser()
    p.add_argument("file")
    p.add_argument("--max-ring-nodes", type=int, default=0)
    p.add_argument("--objective", default="max")
    p.add_argument("--seconds", type=float, default=60)
    p.add_argument("--cap", type=int, default=120000)
    p.add_argument("--cuts", action="store_true")
    a = p.parse_args()
    rows = list(csv.DictReader(open(a.file, encoding="utf-8")))
    w = np.array([float(r["weight"]) for r in rows])
    enumerator()
    start = time.time()
    ends, n, rings = rings_of(rows, a.max_ring_nodes, a.cap)
    head = [pathlib.Path(a.file).stem, a.objective, a.max_ring_nodes, n, len(rows)]
    if not rings:
        return print(*head, "too many rings" if rings is None else "no ring", sep="\t")
    A = incidence(rings, len(rows))
    cost = np.array([w[r].max() if a.objective == "max" else w[r].sum() for r in rings])
    coverable = A.getnnz(1) > 0
    M, b = A[coverable], np.ones(coverable.sum())
    listed = time.time() - start
    lp = linprog(cost, -M, -b, method="highs")
    plain = lp.fun
    while a.cuts and (new := level_cuts(A, ends, n, w, cost, coverable, lp.x)):
        M, b = sparse.vstack([M] + [r for r, _ in new]), np.append(b, [k for _, k in new])
        lp = linprog(cost, -M, -b, method="highs")
    start = time.time()
    mip = milp(cost, constraints=LinearConstraint(M, b), integrality=np.ones(len(cost)), bounds=Bounds(0, 1),
               options={"time_limit": a.seconds, "mip_rel_gap": 0})
    print(*head, len(rings), int((~coverable).sum()), f"{plain:.2f}", f"{lp.fun:.2f}",
          round(mip.fun, 6) if mip.fun is not None else "-",
          f"{mip.mip_dual_bound:.2f}" if mip.mip_dual_bound is not None else "-",
          "optimal" if mip.status == 0 else "open", f"{listed + time.time() - start:.2f}", sep="\t", flush=True)


if __name__ == "__main__":
    main()
