"""`cfm dedicate`, `cfm lp` and `cfm fit`, on problems that plain arithmetic solves."""

import math

from harness import DATA, DESK, PAPER_CURVE, TWO_DEBTS, ProgramTest, rows_of, solvers


class Dedicate(ProgramTest):
    def cost(self, *flags, **files):
        return self.json("dedicate", *self.files(**files), *flags)["cost"]

    def test_every_solver_buys_the_matching_zeros(self):
        for solver in solvers():
            with self.subTest(solver=solver):
                result = self.json("dedicate", *self.files(), "--solver", solver)
                self.assertEqual(result["status"], "optimal")
                self.assert_close(result["cost"], 10 * 95 + 20 * 90)
                self.assert_close(result["holdings"]["B"], 20)
                for factor, expected in zip(
                    result["discount_factors"], [1, 0.95, 0.9], strict=True
                ):
                    self.assert_close(factor, expected)

    def test_text_for_people(self):
        self.assertIn("Cost: 2,750.00", self.cfm("dedicate", *self.files()).stdout)

    def test_carrying_and_borrowing(self):
        self.assert_close(self.cost("--carry", "0.1"), 1000 / 1.1 + 2000 / 1.21)
        dear = "name,maturity,coupon,price\nB,2,0,81\n"
        # Borrowing today at 20% to buy at 11.1% is no arbitrage, and dearer than cash.
        self.assert_close(self.cost("--borrow", "0.2", bonds=dear), 1000 * 1.2 * 0.81 + 20 * 81)

    def test_rules(self):
        # Each unit of B that is ruled out is replaced by one of A, which costs 5 more.
        self.write("held.csv", "name,units\nB,4\n")
        for flags, expected in [
            (("--max-holding", "B=15"), 2750 + 5 * 5),
            (("--max-holding", "B=900:money"), 2750 + 10 * 5),
            (("--min-holding", "A=12"), 2750 + 2 * 5),
            (("--max-group", "Issuer:South=18"), 2750 + 2 * 5),
            (("--min-group", "issuer=14"), 2750 + 4 * 5),
            (("--rule", "2*A - B >= 6"), 2750 + 2 * 5),
            (("--rule", "A - B = 0"), 2750 + 5 * 5),
            (("--trading-cost", "0.01"), 2750 * 1.01),
            (("--trading-cost", "B=0.01"), 2750 + 18),
            (("--held", "held.csv"), 2750 - 4 * 90),
            (("--lot", "3", "--no-carry"), 12 * 95 + 21 * 90),
            (("--haircut", "0.02"), 2750 / 0.98),
        ]:
            with self.subTest(flags=flags):
                self.assert_close(self.cost(*flags), expected)

    def test_a_curve_prices_bonds_that_have_no_price(self):
        bonds = "name,maturity,coupon\nA,1,0\nB,2,0\n"
        result = self.json("dedicate", *self.files(bonds), "--nelson-siegel", "0.05,0,0,1")
        self.assert_close(result["cost"], 1000 * math.exp(-0.05) + 2000 * math.exp(-0.1))
        self.assert_close(result["present_value"], result["cost"])

    def test_prices_far_from_the_curve_are_noted(self):
        words = ("dedicate", *self.files(), "--nelson-siegel")
        self.assertEqual(self.json(*words, "0.05,0,0,1")["notes"], [])
        self.assertIn('"B" costs 90.00', self.json(*words, "0.15,0,0,1")["notes"][0])

    def test_no_solution_is_explained(self):
        files = self.files(liabilities=TWO_DEBTS + "0.5,70\n")
        result = self.json("dedicate", *files, "--no-carry", status=1)
        self.assertEqual(result["status"], "infeasible")
        self.assertEqual(result["diagnosis"]["first_unfunded"]["time"], 0.5)
        self.assert_close(result["diagnosis"]["least_extra_cash"], 70)
        result = self.json("dedicate", *self.files(), "--borrow", "0.01", status=1)
        self.assertEqual(result["status"], "unbounded")
        self.assertTrue(result["diagnosis"]["arbitrage"])

    def test_the_buy_list_and_the_ledger_add_up(self):
        result = self.json("dedicate", *DESK, "--buy-list", "buy.csv", "--ledger", "ledger.csv")
        bought = sum(float(row["cost"]) for row in rows_of(self.folder / "buy.csv"))
        self.assert_close(bought + result["cash"], result["cost"])
        ledger = rows_of(self.folder / "ledger.csv")
        self.assertEqual([row["time"] for row in ledger], result["dates"])
        dues = [float(row["due"]) for row in ledger]
        value = sum(d * f for d, f in zip(dues, result["discount_factors"], strict=True))
        self.assert_close(value, result["cost"])

    def test_flags_settle_what_a_file_leaves_open(self):
        bonds = "name,maturity,coupon,Mine\nA,01/02/2026,0,95\n"
        words = ["dedicate", *self.files(bonds, "time,amount\n2026-03-01,100\n")]
        words += ["--column", "price=Mine"]
        self.refused([*words, "--date-order", "day-first"], "--settle")
        self.refused([*words, "--settle", "2025-01-02"], "--date-order")
        result = self.json(*words, "--settle", "2025-01-02", "--date-order", "day-first")
        self.assert_close(result["cost"], 95)


class Program(ProgramTest):
    # Minimize -x - y subject to 2x + 2y <= 3.
    MPS = "NAME\nROWS\n N c\n L r\nCOLUMNS\n x c -1 r 2\n y c -1 r 2\nRHS\n b r 3\n{}ENDATA\n"

    def solve(self, bounds="", *flags, status=0):
        return self.json("lp", self.write("a.mps", self.MPS.format(bounds)), *flags, status=status)

    def test_every_solver(self):
        for solver in solvers():
            with self.subTest(solver=solver):
                result = self.solve("", "--solver", solver, "--values", "--duals")
                self.assert_close(result["objective"], -1.5)
                self.assert_close(sum(result["values"].values()), 1.5)
                self.assert_close(result["duals"]["r"], -0.5)

    def test_other_outcomes(self):
        self.assert_close(self.solve("BOUNDS\n BV b x\n BV b y\n")["objective"], -1)
        result = self.solve("BOUNDS\n LO b x 2\n", "--values", status=1)
        self.assertEqual((result["status"], list(result["ray"])), ("infeasible", ["r"]))
        self.assertNotIn("objective", result)
        self.assertEqual(self.solve("", "--time-limit", "0", status=1)["status"], "time_limit")

    def test_a_malformed_file_is_refused_with_its_line(self):
        self.refused(["lp", self.write("a.mps", self.MPS.format("SURPRISE\n"))], "10", "SURPRISE")


class Fit(ProgramTest):
    def test_the_papers_curve_comes_back_from_its_prices(self):
        level, slope, _, decay = map(float, PAPER_CURVE[1].split(","))
        for form in ("nelson-siegel", "svensson"):
            result = self.json("fit", "--bonds", DATA / "paper_bonds.csv", "--form", form)
            for t, factor in zip(result["times"], result["discount_factors"], strict=True):
                exponent = level * t + slope * (1 - math.exp(-decay * t)) / decay
                self.assert_close(factor, math.exp(-exponent), 1e-6)
