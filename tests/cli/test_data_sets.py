"""Published and market cases, from the folder that CFM_TEST_DATA names."""

import os
import unittest
from pathlib import Path

from harness import MODEL, PAPER, ProgramTest, rows_of

CASES = Path(os.environ.get("CFM_TEST_DATA", "")).resolve()
MARKET = CASES / "market"
TREASURY_CURVE = ("--curve", MARKET / "ust_par_2024-07_to_2025-07.csv", "--curve-date")
TREASURY_MODEL = (*TREASURY_CURVE, "2024-09-09", "--mean-reversion", "0.1", "--volatility", "0.01")
FEDINVEST = ("--bonds", MARKET / "fedinvest_2024-09-09.csv", "--settle", "2024-09-10")
FEDINVEST += ("--liabilities", MARKET / "liabilities_dated_2024.csv")


def files_in(folder):
    return ("--bonds", folder / "bonds.csv", "--liabilities", folder / "liabilities.csv")


@unittest.skipUnless(os.environ.get("CFM_TEST_DATA"), "CFM_TEST_DATA is not set")
class DataSets(ProgramTest):
    def test_textbook_cases(self):
        for row in rows_of(CASES / "textbook" / "expected.csv"):
            with self.subTest(**row):
                words = (
                    "dedicate",
                    *files_in(CASES / "textbook" / row["case"]),
                    *row["options"].split(),
                )
                if row["cost"] == "unbounded":
                    self.assertEqual(self.json(*words, status=1)["status"], "unbounded")
                else:
                    self.assert_close(self.json(*words)["cost"], float(row["cost"]))

    def test_the_papers_problem(self):
        folder = CASES / "paper"
        for row in rows_of(folder / "expected.csv"):
            with self.subTest(**row):
                source = (
                    ("--scenarios",)
                    if "scenarios" in row["scenarios"]
                    else (*MODEL, "--short-rates")
                )
                files, flags = files_in(folder), ()
                strategy, _, names = row["strategy"].partition(" in ")
                if strategy == "carry":
                    flags = ("--carry-cash",)
                elif strategy == "rebalance":
                    lines = (folder / "bonds.csv").read_text().splitlines(keepends=True)
                    kept = [
                        line for line in lines if line.split(",")[0] in ["name", *names.split("; ")]
                    ]
                    files = ("--bonds", self.write("bonds.csv", "".join(kept)), *files[2:])
                    flags = ("--rebalance",)
                flags += (*source, folder / row["scenarios"], "--confidence", row["confidence"])
                cost = self.json("match", *files, *flags)["cost"]
                self.assert_close(cost, float(row["cost"]), 1e-6 if names else 1e-7)

    def test_the_fedinvest_dedication(self):
        result = self.json("dedicate", *FEDINVEST)
        self.assertAlmostEqual(result["cost"], 114_525_299.06, delta=0.01)
        self.assertEqual(len(result["holdings"]), 364)
        self.assertIn("skipped", " ".join(result["notes"]))

    def test_the_papers_liabilities_on_the_treasury_curve(self):
        lines = PAPER[1].read_text().splitlines()
        bonds = self.write("bonds.csv", "\n".join(line.rpartition(",")[0] for line in lines))
        words = ("match", "--bonds", bonds, *PAPER[2:], "--confidence", "0.9", "--paths", "1000")
        result = self.json(*words, *TREASURY_MODEL)
        self.assertAlmostEqual(result["present_value"], 1982.6, delta=0.1)
        # Another implementation gave 2121 to 2139 on eight seeds; this is twice that range.
        self.assertAlmostEqual(result["cost"], 2130, delta=18)
        self.refused([*words, *TREASURY_CURVE, "2024-09-08", *TREASURY_MODEL[4:]], "2024-09-08")
