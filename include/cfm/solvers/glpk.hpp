#pragma once

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <cfm/lp/solver.hpp>
#include <cfm/solvers/adapter_support.hpp>
#include <cfm/solvers/restarting_solver.hpp>

namespace cfm {
namespace detail {

/// One run of GLPK, which counts rows and columns from 1. Its duals have our signs when it
/// minimises. It has no rays to hand over, so those come from prove_no_optimum().
class GlpkRun {
 public:
  static Solution attempt(const LinearProgram& program, Approach approach, Basis& basis,
                          LimitWatch& watch) {
    GlpkRun run(program, watch);
    if (approach == Approach::usual) run.scale();
    if (!basis.rows.empty()) run.set_basis(basis);
    Solution solution{.status = run.simplex(approach == Approach::usual ? GLP_DUALP : GLP_PRIMAL)};
    basis = {};
    for (int j = 1; j <= run.arrays_.columns(); ++j) {
      solution.values.push_back(glp_get_col_prim(run.problem_, j));
      basis.columns.push_back(to_status(glp_get_col_stat(run.problem_, j)));
    }
    for (int i = 1; i <= run.arrays_.rows(); ++i) {
      solution.duals.push_back(run.arrays_.sign * glp_get_row_dual(run.problem_, i));
      basis.rows.push_back(to_status(glp_get_row_stat(run.problem_, i)));
    }
    return solution;
  }

  static Solution search(const LinearProgram& program, const SolveOptions& options,
                         LimitWatch& watch) {
    GlpkRun run(program, watch);
    run.scale();
    const Status root = run.simplex(GLP_DUALP);
    if (root == Status::optimal) return run.branch(options);
    return {.status = stopped_early(root) ? root : Status::imprecise, .bound = infinity};
  }

  GlpkRun(const GlpkRun&) = delete;
  GlpkRun& operator=(const GlpkRun&) = delete;
  ~GlpkRun() {
    glp_delete_prob(problem_);
    glp_term_out(terminal_);
  }

 private:
  GlpkRun(const LinearProgram& program, LimitWatch& watch)
      : arrays_(program, infinity), watch_(watch), interruption_(watch, "GLPK") {
    const ProgramArrays<int>& a = arrays_;
    if (a.rows() > 0) glp_add_rows(problem_, a.rows());
    glp_add_cols(problem_, a.columns());
    glp_set_obj_coef(problem_, 0, a.sign * program.offset());
    for (std::size_t i = 0; i < a.row_lower.size(); ++i) {
      glp_set_row_bnds(problem_, number(i), bound_type(a.row_lower[i], a.row_upper[i]),
                       a.row_lower[i], a.row_upper[i]);
    }
    for (std::size_t j = 0; j < a.costs.size(); ++j) {
      glp_set_col_bnds(problem_, number(j), bound_type(a.column_lower[j], a.column_upper[j]),
                       a.column_lower[j], a.column_upper[j]);
      glp_set_obj_coef(problem_, number(j), a.costs[j]);
      if (program.columns()[j].integer) glp_set_col_kind(problem_, number(j), GLP_IV);
      load_column(j);
    }
  }

  void load_column(std::size_t j) {
    // GLPK ends the process when its scaling underflows, which smaller entries can make it do.
    constexpr double negligible = 1e-50;
    std::vector<int> rows{0};
    std::vector<double> values{0.0};
    const auto end = static_cast<std::size_t>(arrays_.starts[j + 1]);
    for (auto at = static_cast<std::size_t>(arrays_.starts[j]); at < end; ++at) {
      if (std::abs(arrays_.values[at]) < negligible) continue;
      rows.push_back(arrays_.indices[at] + 1);
      values.push_back(arrays_.values[at]);
    }
    glp_set_mat_col(problem_, number(j), static_cast<int>(rows.size() - 1), rows.data(),
                    values.data());
  }

  void scale() { glp_scale_prob(problem_, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N); }

  void set_basis(const Basis& basis) {
    int index = 0;
    for (const BasisStatus status : basis.columns) {
      glp_set_col_stat(problem_, ++index, to_code(status));
    }
    index = 0;
    for (const BasisStatus status : basis.rows) {
      glp_set_row_stat(problem_, ++index, to_code(status));
    }
    if (glp_factorize(problem_) != 0) glp_std_basis(problem_);
  }

  /// GLPK's simplex has no callback and can stall for ever, so it runs in slices.
  Status simplex(int method) {
    constexpr int slices = 50;
    const std::int64_t slice = 1000 + std::int64_t{arrays_.rows()};
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = method;
    settings.tol_bnd = adapter_tolerance;
    settings.tol_dj = adapter_tolerance;
    for (int round = 0; round < slices; ++round) {
      if (const auto stop = watch_.reached("GLPK")) return *stop;
      settings.it_lim = capped_int((std::min)(slice, watch_.remaining().max_iterations));
      settings.tm_lim = milliseconds_left();
      const int code = glp_simplex(problem_, &settings);
      count_iterations();
      if (code == GLP_ETMLIM) return Status::time_limit;
      if (code != GLP_EITLIM) return code == 0 ? verdict() : Status::imprecise;
    }
    return Status::imprecise;
  }

  [[nodiscard]] Status verdict() const {
    if (glp_get_status(problem_) == GLP_OPT) return Status::optimal;
    if (glp_get_prim_stat(problem_) == GLP_NOFEAS) return Status::infeasible;
    return glp_get_dual_stat(problem_) == GLP_NOFEAS ? Status::unbounded : Status::imprecise;
  }

  Solution branch(const SolveOptions& options) {
    glp_iocp settings;
    glp_init_iocp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.br_tech = GLP_BR_PCH;
    settings.tol_int = 1e-7;
    settings.tol_obj = adapter_tolerance;
    settings.mip_gap = options.relative_gap;
    settings.tm_lim = milliseconds_left();
    settings.cb_func = &GlpkRun::on_event;
    settings.cb_info = this;
    max_nodes_ = options.max_nodes;
    iterations_left_ = watch_.remaining().max_iterations;
    const int code = glp_intopt(problem_, &settings);
    count_iterations();

    const int found = glp_mip_status(problem_);
    Solution solution{.status = interruption_.status().value_or(limit_), .nodes = nodes_};
    if (code == GLP_ETMLIM) solution.status = Status::time_limit;
    if (code == GLP_EMIPGAP || found == GLP_OPT) solution.status = Status::optimal;
    if (code == 0 && found == GLP_NOFEAS) solution.status = Status::infeasible;
    if (found == GLP_OPT || found == GLP_FEAS) {
      for (int j = 1; j <= arrays_.columns(); ++j) {
        solution.values.push_back(glp_mip_col_val(problem_, j));
      }
      if (found == GLP_OPT) bound_ = infinity;
      bound_ = (std::min)(bound_, glp_mip_obj_val(problem_));
    }
    solution.bound = arrays_.sign * bound_;
    return solution;
  }

  static void on_event(glp_tree* tree, void* self) {
    GlpkRun& run = *static_cast<GlpkRun*>(self);
    if (const int best = glp_ios_best_node(tree); best != 0) {
      const double bound = glp_ios_node_bound(tree, best);
      if (std::abs(bound) < largest_ordinary_number) run.bound_ = bound;
    }
    if (glp_ios_reason(tree) != GLP_ISELECT) return;
    if (run.nodes_ >= run.max_nodes_) run.limit_ = Status::node_limit;
    if (glp_get_it_cnt(run.problem_) >= run.iterations_left_) run.limit_ = Status::iteration_limit;
    if (stopped_early(run.limit_) || run.interruption_.wanted(run.nodes_)) {
      glp_ios_terminate(tree);
    } else {
      ++run.nodes_;
    }
  }

  void count_iterations() {
    watch_.count(glp_get_it_cnt(problem_));
    glp_set_it_cnt(problem_, 0);
  }

  [[nodiscard]] int milliseconds_left() const {
    const double seconds = (std::min)(watch_.remaining().max_seconds, 1e9);
    return capped_int(static_cast<std::int64_t>(std::ceil(1000.0 * seconds)));
  }

  static int number(std::size_t index) noexcept { return static_cast<int>(index) + 1; }

  static int bound_type(double lower, double upper) noexcept {
    if (std::isinf(lower)) return std::isinf(upper) ? GLP_FR : GLP_UP;
    if (std::isinf(upper)) return GLP_LO;
    return lower == upper ? GLP_FX : GLP_DB;
  }

  /// GLPK itself turns GLP_NL into the status that a fixed or free variable needs.
  static int to_code(BasisStatus status) noexcept {
    if (status == BasisStatus::basic) return GLP_BS;
    return status == BasisStatus::at_upper ? GLP_NU : GLP_NL;
  }

  static BasisStatus to_status(int code) noexcept {
    if (code == GLP_BS) return BasisStatus::basic;
    return code == GLP_NU ? BasisStatus::at_upper : BasisStatus::at_lower;
  }

  ProgramArrays<int> arrays_;
  LimitWatch& watch_;
  Interruption interruption_;
  int terminal_ = glp_term_out(GLP_OFF);
  glp_prob* problem_ = glp_create_prob();
  Status limit_ = Status::imprecise;
  double bound_ = -infinity;
  std::int64_t nodes_ = 0;
  std::int64_t max_nodes_ = 0;
  std::int64_t iterations_left_ = 0;
};

}  // namespace detail

/// GLPK: its dual simplex, and its branch and bound for whole numbers. An answer that fails
/// check() is tried again with the primal simplex, unscaled. Link to `cfm::glpk`. GLPK is under
/// the GPL, which then applies to your program.
class GlpkSolver : public detail::RestartingSolver {
 public:
  /// Marks an IntegerSolver.
  static constexpr bool solves_integers = true;

  GlpkSolver() : RestartingSolver(&detail::GlpkRun::attempt, &detail::GlpkRun::search) {}
};
static_assert(WarmStartSolver<GlpkSolver> && LimitedSolver<GlpkSolver> &&
              IntegerSolver<GlpkSolver>);

}  // namespace cfm
