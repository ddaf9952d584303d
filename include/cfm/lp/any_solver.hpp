#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include <cfm/core/limits.hpp>
#include <cfm/lp/limit_watch.hpp>
#include <cfm/lp/linear_program.hpp>
#include <cfm/lp/solution.hpp>
#include <cfm/lp/solve_options.hpp>
#include <cfm/lp/solver.hpp>

namespace cfm {

class AnySolver;

namespace detail {

/// The address of this variable stands for the type S, with no need for run-time type information.
template <class S>
inline char type_tag = 0;

/// A solver, or a reference wrapper of one.
template <class S>
concept SolverOrReference = Solver<std::remove_reference_t<std::unwrap_reference_t<S>>>;

/// A solver with its type erased. The defaults are those of a solver that cannot warm-start.
class ErasedSolver {
 public:
  virtual ~ErasedSolver() = default;

  [[nodiscard]] virtual std::unique_ptr<ErasedSolver> clone() const = 0;
  [[nodiscard]] virtual const char* tag() const = 0;
  [[nodiscard]] virtual bool warm_starts() const = 0;
  [[nodiscard]] virtual bool solves_integers() const = 0;
  virtual Solution solve(const LinearProgram& program) = 0;
  virtual Solution solve_with(const LinearProgram& program, const SolveOptions& options) = 0;
  virtual void set_limits(const Limits& limits) = 0;

  virtual void load(const LinearProgram& /*program*/) {}
  virtual void add_row(const Row& /*row*/, std::span<const Entry> /*entries*/) {}
  virtual void add_column(const Column& /*column*/, std::span<const Entry> /*entries*/) {}
  virtual void set_row_bounds(std::size_t /*i*/, double /*lower*/, double /*upper*/) {}
  virtual void set_column_bounds(std::size_t /*j*/, double /*lower*/, double /*upper*/) {}
  virtual void set_basis(const Basis& /*basis*/) {}
  [[nodiscard]] virtual Basis basis() { return {}; }
  virtual Solution resolve(const LinearProgram& edited) { return solve(edited); }
};

/// Erases S, a solver or a reference wrapper of one.
template <class S>
std::unique_ptr<ErasedSolver> erase_solver(std::shared_ptr<S> solver);

/// Forwards what every solver has.
template <class S>
class ErasedColdSolver : public ErasedSolver {
 public:
  using Target = std::remove_reference_t<std::unwrap_reference_t<S>>;

  explicit ErasedColdSolver(std::shared_ptr<S> solver) : solver_(std::move(solver)) {}

  [[nodiscard]] std::unique_ptr<ErasedSolver> clone() const override {
    if constexpr (std::is_copy_constructible_v<S>) {
      return erase_solver(std::make_shared<S>(*solver_));
    } else {
      return erase_solver(solver_);
    }
  }

  [[nodiscard]] const char* tag() const override { return &type_tag<S>; }

  [[nodiscard]] bool warm_starts() const override {
    if constexpr (std::same_as<Target, AnySolver>) {
      return target().warm_starts();
    } else {
      return WarmStartSolver<Target>;
    }
  }

  [[nodiscard]] bool solves_integers() const override {
    if constexpr (std::same_as<Target, AnySolver>) {
      return target().solves_integers();
    } else {
      return IntegerSolver<Target>;
    }
  }

  Solution solve(const LinearProgram& program) override {
    if (const auto stop = LimitWatch(unmet_limits_).reached("solve")) return {.status = *stop};
    return target().solve(program);
  }

  Solution solve_with(const LinearProgram& program, const SolveOptions& options) override {
    set_limits(options.limits);
    if constexpr (requires(Target& solver) { solver.solve(program, options).status; }) {
      return target().solve(program, options);
    } else {
      return solve(program);
    }
  }

  void set_limits(const Limits& limits) override {
    if constexpr (LimitedSolver<Target>) {
      target().set_limits(limits);
    } else {
      unmet_limits_ = limits;
    }
  }

 protected:
  [[nodiscard]] Target& target() const { return *solver_; }

 private:
  std::shared_ptr<S> solver_;
  Limits unmet_limits_;
};

/// Forwards the edits as well.
template <class S>
class ErasedWarmSolver final : public ErasedColdSolver<S> {
 public:
  using ErasedColdSolver<S>::ErasedColdSolver;

  void load(const LinearProgram& program) override { this->target().load(program); }
  void add_row(const Row& row, std::span<const Entry> entries) override {
    this->target().add_row(row, entries);
  }
  void add_column(const Column& column, std::span<const Entry> entries) override {
    this->target().add_column(column, entries);
  }
  void set_row_bounds(std::size_t i, double lower, double upper) override {
    this->target().set_row_bounds(i, lower, upper);
  }
  void set_column_bounds(std::size_t j, double lower, double upper) override {
    this->target().set_column_bounds(j, lower, upper);
  }
  void set_basis(const Basis& basis) override { this->target().set_basis(basis); }
  [[nodiscard]] Basis basis() override { return this->target().basis(); }
  Solution resolve(const LinearProgram& /*edited*/) override { return this->target().resolve(); }
};

template <class S>
std::unique_ptr<ErasedSolver> erase_solver(std::shared_ptr<S> solver) {
  if constexpr (WarmStartSolver<typename ErasedColdSolver<S>::Target>) {
    return std::make_unique<ErasedWarmSolver<S>>(std::move(solver));
  } else {
    return std::make_unique<ErasedColdSolver<S>>(std::move(solver));
  }
}

}  // namespace detail

/// Any solver, as the library's functions take it: a WarmStartSolver and LimitedSolver whatever
/// it wraps. If the wrapped solver takes no edits, resolve() solves the edited program afresh; if
/// it takes no limits, they are tested before each solve.
///
/// A copy holds a copy of the solver. Copies share one that came by std::ref or cannot be copied.
class AnySolver {
 public:
  /// Takes a solver by value. Pass std::ref(solver) to have your own object used.
  template <class S>
    requires(!std::same_as<S, AnySolver>)
  AnySolver(S solver) {
    static_assert(detail::SolverOrReference<S>,
                  "this type is no cfm::Solver: it needs a member function "
                  "cfm::Solution solve(const cfm::LinearProgram& program)");
    if constexpr (detail::SolverOrReference<S>) {
      solver_ = detail::erase_solver(std::make_shared<S>(std::move(solver)));
    }
  }

  /// Copies the solver and its program.
  AnySolver(const AnySolver& other) : solver_(other.solver_->clone()), program_(other.program_) {}
  /// Copies the solver and its program.
  AnySolver& operator=(const AnySolver& other) { return *this = AnySolver(other); }
  /// Takes over the solver; the source can then only be assigned to or destroyed.
  AnySolver(AnySolver&&) noexcept = default;
  /// Takes over the solver; the source can then only be assigned to or destroyed.
  AnySolver& operator=(AnySolver&&) noexcept = default;
  ~AnySolver() = default;

  /// Replaces the program and solves it. The answer is the wrapped solver's, unchecked.
  Solution solve(const LinearProgram& program) {
    program_ = program;
    return solver_->solve(program_);
  }

  /// Sets the limits and solves. The gap and the node limit reach a wrapped solver that has a
  /// solve(program, options) of its own.
  Solution solve(const LinearProgram& program, const SolveOptions& options) {
    program_ = program;
    return solver_->solve_with(program_, options);
  }

  /// Replaces the program and forgets the basis.
  void load(const LinearProgram& program) {
    program_ = program;
    solver_->load(program_);
  }

  /// Adds a constraint and returns its index.
  std::size_t add_row(const Row& row, std::span<const Entry> entries) {
    const std::size_t i = program_.add_row(row, entries);
    solver_->add_row(row, program_.entries(i));
    return i;
  }

  /// Adds a variable and returns its index.
  std::size_t add_column(const Column& column, std::span<const Entry> entries) {
    const std::size_t j = program_.add_column(column, entries);
    solver_->add_column(column, entries);
    return j;
  }

  /// Changes the bounds of row i.
  void set_row_bounds(std::size_t i, double lower, double upper) {
    program_.set_row_bounds(i, lower, upper);
    solver_->set_row_bounds(i, lower, upper);
  }

  /// Changes the bounds of column j.
  void set_column_bounds(std::size_t j, double lower, double upper) {
    program_.set_column_bounds(j, lower, upper);
    solver_->set_column_bounds(j, lower, upper);
  }

  /// Hints at where the next resolve() should start. An empty basis is ignored.
  void set_basis(const Basis& basis) {
    if (!basis.columns.empty() || !basis.rows.empty()) solver_->set_basis(basis);
  }
  /// The last basis; empty unless warm_starts().
  [[nodiscard]] Basis basis() const { return solver_->basis(); }
  /// Solves the program as edited.
  Solution resolve() { return solver_->resolve(program_); }
  /// Sets the limits of each later solve.
  void set_limits(const Limits& limits) { solver_->set_limits(limits); }

  /// The program last given, with all edits.
  [[nodiscard]] const LinearProgram& program() const noexcept { return program_; }
  /// Whether the wrapped solver is an S, taken by value.
  template <class S>
  [[nodiscard]] bool holds() const {
    return solver_->tag() == &detail::type_tag<S>;
  }
  /// Whether the wrapped solver is a WarmStartSolver.
  [[nodiscard]] bool warm_starts() const { return solver_->warm_starts(); }
  /// Whether the wrapped solver is an IntegerSolver.
  [[nodiscard]] bool solves_integers() const { return solver_->solves_integers(); }

 private:
  std::unique_ptr<detail::ErasedSolver> solver_;
  LinearProgram program_;
};
static_assert(WarmStartSolver<AnySolver> && LimitedSolver<AnySolver>);

}  // namespace cfm
