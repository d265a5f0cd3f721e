"""Plans the public networks, and has a checker that shares no code with the product judge each design."""
import csv
import importlib
import sys
import unittest

from harness import SHARED, SOURCE, ProductTest, needs_shared


@needs_shared
class PublicNetworksTest(ProductTest):
    def check_all(self, max_nodes):
        sys.path.insert(0, str(SOURCE / "tests/tools"))
        checker = importlib.import_module("check_design")
        with open(SHARED / "data/optima.tsv", encoding="utf-8") as file:
            known = {row["network"]: row for row in csv.DictReader(file, delimiter="\t")
                     if int(row["max_ring_nodes"]) == max_nodes}
        paths = sorted((SHARED / "data/csv").glob("*.csv"))
        self.assertCountEqual([path.stem for path in paths], known)
        for path in paths:
            with self.subTest(network=path.stem):
                design = self.json("plan", path, "--max-ring-nodes", str(max_nodes), "--time-limit", "0.2")
                self.assertEqual(list(checker.faults(design, checker.read_links(path), max_nodes=max_nodes)), [])
                if (row := known[path.stem])["best_cost"] != "-":
                    self.assertGreaterEqual(design["cost"], float(row["lower_bound"]) - 1e-6)
                    self.assertLessEqual(design["lower_bound"], float(row["best_cost"]) + 1e-6)

    def test_without_a_limit(self):
        self.check_all(0)

    def test_with_rings_of_16_nodes(self):
        self.check_all(16)


if __name__ == "__main__":
    unittest.main()
