#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include <cfm/core/limits.hpp>

namespace cfm::detail {

/// A transportation problem with many sources and few sinks, solved by successive shortest paths
/// over the sinks (Ahuja, Magnanti and Orlin, "Network Flows", 1993, section 9.7).
///
/// Each source sends all its supply along its arcs, for the greatest total value. Sink 0 takes
/// whatever the others do not. Demand that the arcs cannot meet is left unmet.
class Transport {
 public:
  struct Arc {
    std::uint32_t sink = 0;
    double value = 0.0;
    double flow = 0.0;
  };

  explicit Transport(std::span<const double> demands)
      : surplus_(demands.size()), tolls_(demands.size()), users_(demands.size()) {
    for (std::size_t sink = 1; sink < demands.size(); ++sink) {
      surplus_[sink] = -demands[sink];
      surplus_[0] += demands[sink];
    }
  }

  /// Adds a source, which starts on its most valuable arc.
  void add_source(double supply, std::span<const Arc> arcs) {
    std::size_t best = arcs_.size();
    for (const Arc& arc : arcs) {
      arcs_.push_back(arc);
      source_of_.push_back(starts_.size() - 1);
      if (arc.value > arcs_[best].value) best = arcs_.size() - 1;
    }
    starts_.push_back(arcs_.size());
    surplus_[0] -= supply;
    move_flow(best, supply);
  }

  void solve() {
    for (std::size_t turn = 1; turn <= surplus_.size(); ++turn) {
      const std::size_t sink = turn % surplus_.size();
      // The cap guards against rounding; a guess is all that is wanted.
      for (std::size_t left = arcs_.size(); left > 0 && surplus_[sink] > negligible; --left) {
        if (!relieve(sink)) break;
      }
    }
  }

  [[nodiscard]] std::span<const Arc> arcs(std::size_t source) const {
    return std::span(arcs_).subspan(starts_[source], starts_[source + 1] - starts_[source]);
  }
  /// An arc's value less its sink's toll. A source uses only the arcs on which this is greatest.
  [[nodiscard]] double net(const Arc& arc) const noexcept { return arc.value - tolls_[arc.sink]; }

 private:
  static constexpr double negligible = 1e-13;

  /// One step of a path: a source moves flow from one of its arcs to another.
  struct Step {
    double distance = infinity;
    std::size_t from = 0;
    std::size_t to = 0;
    bool settled = false;
  };

  void move_flow(std::size_t at, double amount) {
    Arc& arc = arcs_[at];
    if (arc.flow == 0.0) users_[arc.sink].push_back(at);
    arc.flow += amount;
    surplus_[arc.sink] += amount;
    if (arc.flow == 0.0) std::erase(users_[arc.sink], at);
  }

  /// Sends surplus from a sink to the nearest one that is short, by Dijkstra's method.
  bool relieve(std::size_t start) {
    using Reached = std::pair<double, std::size_t>;
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> queue;
    steps_.assign(surplus_.size(), {});
    steps_[start].distance = 0.0;
    for (queue.emplace(0.0, start); !queue.empty();) {
      const auto [distance, sink] = queue.top();
      queue.pop();
      if (std::exchange(steps_[sink].settled, true)) continue;
      if (surplus_[sink] < -negligible) {
        augment(start, sink);
        return true;
      }
      for (const std::size_t from : users_[sink]) {
        const std::size_t source = source_of_[from];
        const double base = distance + net(arcs_[from]);
        for (std::size_t to = starts_[source]; to < starts_[source + 1]; ++to) {
          Step& step = steps_[arcs_[to].sink];
          const double reached = base - net(arcs_[to]);
          if (reached >= step.distance || step.settled) continue;
          step = {reached, from, to};
          queue.emplace(reached, arcs_[to].sink);
        }
      }
    }
    return false;
  }

  void augment(std::size_t start, std::size_t end) {
    for (std::size_t sink = 0; sink < steps_.size(); ++sink) {
      if (steps_[sink].settled) tolls_[sink] += steps_[end].distance - steps_[sink].distance;
    }
    double amount = (std::min)(surplus_[start], -surplus_[end]);
    for (std::size_t sink = end; sink != start; sink = arcs_[steps_[sink].from].sink) {
      amount = (std::min)(amount, arcs_[steps_[sink].from].flow);
    }
    for (std::size_t sink = end; sink != start; sink = arcs_[steps_[sink].from].sink) {
      move_flow(steps_[sink].to, amount);
      move_flow(steps_[sink].from, -amount);
    }
  }

  std::vector<Arc> arcs_;
  std::vector<std::size_t> source_of_;
  std::vector<std::size_t> starts_{0};
  std::vector<double> surplus_;
  std::vector<double> tolls_;
  /// For each sink, the arcs that bring it flow.
  std::vector<std::vector<std::size_t>> users_;
  std::vector<Step> steps_;
};

}  // namespace cfm::detail
