#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include <cfm/bonds/cash_flow_table.hpp>
#include <cfm/core/sample_design.hpp>
#include <cfm/core/table.hpp>

// Scenarios as the engine reads them: through linear combinations and weighted sums, which a
// model can give far faster than its prices one by one. Throughout, slot t - 1 is grid date t.
namespace cfm::detail {

/// The quantities read on each date, and their order: a price for each bond, then those of a
/// resale price for each bond, the one-step cash price and the liability that are switched on.
struct Fields {
  std::size_t bonds = 0;
  bool resale = false;
  bool cash = false;
  bool liability = false;

  [[nodiscard]] std::size_t resale_at(std::size_t j) const noexcept { return bonds + j; }
  [[nodiscard]] std::size_t cash_at() const noexcept { return resale ? 2 * bonds : bonds; }
  [[nodiscard]] std::size_t liability_at() const noexcept { return cash_at() + (cash ? 1 : 0); }
  [[nodiscard]] std::size_t width() const noexcept { return liability_at() + (liability ? 1 : 0); }
};

/// Coefficients on the fields, in the form that one source evaluates fastest.
class Combination {
 public:
  virtual ~Combination() = default;
};

/// A cursor over a source. It is cheap to make, and serves one thread.
class ScenarioReader {
 public:
  virtual ~ScenarioReader() = default;
  /// Moves to scenario k. Any order is allowed.
  virtual void select(std::size_t k) = 0;
  /// out[t - 1] = the sum over fields of coefficient times value, for every date t.
  virtual void combine(const Combination& combination, std::span<double> out) = 0;
  /// Adds weights[t - 1] times each field of date t to the running sums.
  virtual void add(std::span<const double> weights) = 0;
  /// Writes the running sums, steps by width, and sets them back to zero.
  virtual void take_sums(std::span<double> out) = 0;
};

/// A view of scenarios, which must outlive it. Its members may be called from several threads.
class ScenarioSource {
 public:
  virtual ~ScenarioSource() = default;
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t steps() const = 0;
  [[nodiscard]] virtual Fields fields() const = 0;
  /// Scenario k's weight: finite, not negative, and not normalised.
  [[nodiscard]] virtual double weight(std::size_t k) const = 0;
  /// Prepares coefficients, steps by width, for ScenarioReader::combine.
  [[nodiscard]] virtual std::unique_ptr<Combination> prepare(const Table& coefficients) const = 0;
  [[nodiscard]] virtual std::unique_ptr<ScenarioReader> reader() const = 0;

  /// Today's discount curve, or an empty function if the scenarios have none.
  [[nodiscard]] virtual std::function<double(double)> curve() const = 0;
  /// Today's price of 1 paid at the first grid date, if the scenarios know it.
  [[nodiscard]] virtual std::optional<double> cash_today() const = 0;
  /// Which scenarios depend on each other, for standard errors.
  [[nodiscard]] virtual SampleDesign design() const { return {}; }
  /// Years between dates, if the scenarios know it.
  [[nodiscard]] virtual std::optional<double> step() const { return std::nullopt; }
  /// The bonds that were priced, if the scenarios know them.
  [[nodiscard]] virtual const CashFlowTable* table() const { return nullptr; }
};

}  // namespace cfm::detail
