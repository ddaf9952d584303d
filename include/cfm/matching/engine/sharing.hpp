#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <cfm/matching/engine/group_excess.hpp>
#include <cfm/matching/engine/head.hpp>
#include <cfm/matching/engine/partition.hpp>
#include <cfm/matching/engine/selection.hpp>
#include <cfm/matching/engine/transport.hpp>
#include <cfm/matching/engine/working_set.hpp>

namespace cfm::detail {

/// Guesses the master's basis for new groups, which saves the simplex a pivot for each.
///
/// The duals say what part of the tail each date takes, and they change little when the groups do.
/// Handing out the groups' tail shares so that each date gets its part, for the greatest total
/// excess, is a transportation problem. The pieces that it uses are the tight ones, and those that
/// it nearly uses get a row.
class TailSharing {
 public:
  /// `parts[t]` is date t's part of the tail, and `excess` is at the plan that it belongs to.
  TailSharing(const Partition& partition, const GroupExcess& excess, std::span<const double> parts,
              double tail)
      : partition_(partition), excess_(excess), parts_(parts), groups_(partition.size()) {
    for (std::size_t g = 0; g < partition.size(); ++g) {
      room_.push_back(tail_share(partition.weight(g), tail));
    }
  }

  [[nodiscard]] std::vector<Pieces> pieces() && {
    Transport transport = transport_problem();
    transport.solve();
    take_flows(transport);
    for (std::uint32_t t = 1; t < parts_.size(); ++t) {
      if (excess_.is_flat(t)) fill_flat_date(t);
    }
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      if (room_[g] > 0.0 || groups_[g].empty()) want_piece(groups_[g], 0)->tight = true;
    }
    for (const auto& [g, date] : near_) want_piece(groups_[g], date);
    return std::move(groups_);
  }

 private:
  /// Calls take(g) for the groups with room, by falling value(g), until it returns false.
  template <class Value, class Take>
  void in_order(Value value, Take take) {
    const auto less = [](const Entry& a, const Entry& b) { return a.value < b.value; };
    queue_.clear();
    for (std::size_t g = 0; g < room_.size(); ++g) {
      if (room_[g] > 0.0) queue_.push_back({g, value(g)});
    }
    std::make_heap(queue_.begin(), queue_.end(), less);
    for (; !queue_.empty() && take(queue_.front().index); queue_.pop_back()) {
      std::pop_heap(queue_.begin(), queue_.end(), less);
    }
  }

  /// A group has arcs to its two greatest pieces, and to the dates on which it is among the
  /// dearest.
  [[nodiscard]] Transport transport_problem() {
    const std::size_t steps = parts_.size() - 1;
    std::vector<std::vector<Transport::Arc>> arcs(room_.size(), {{}});
    const auto connect = [&](std::size_t g, std::uint32_t t) {
      const auto same = [t](const Transport::Arc& arc) { return arc.sink == t; };
      if (std::none_of(arcs[g].begin(), arcs[g].end(), same)) arcs[g].push_back({t, excess_(g, t)});
    };
    std::vector<double> demands(parts_.size());
    for (std::uint32_t t = 1; t <= steps; ++t) {
      if (excess_.is_flat(t)) continue;
      demands[t] = parts_[t];
      double wanted = TUNE(ARCS, 4) * parts_[t];
      int spare = static_cast<int>(TUNE(SPARE, 6));
      in_order([&](std::size_t g) { return excess_(g, t); },
               [&](std::size_t g) {
                 connect(g, t);
                 return (wanted -= room_[g]) > 0.0 || --spare > 0;
               });
    }
    Transport transport(demands);
    for (std::size_t g = 0; g < room_.size(); ++g) {
      if (excess_.best(g) > 0 && !excess_.is_flat(excess_.best(g))) connect(g, excess_.best(g));
      connect(g, runner_up(excess_, g, excess_.best(g), steps));
      transport.add_source(room_[g], arcs[g]);
    }
    return transport;
  }

  /// Notes the pieces in use, and the few that come nearest to joining and to leaving each date.
  void take_flows(const Transport& transport) {
    std::vector<std::vector<Entry>> nearest(2 * parts_.size());
    std::vector<std::pair<std::size_t, std::uint32_t>> unused;
    for (std::size_t g = 0; g < room_.size(); ++g) {
      Transport::Arc used;
      for (const Transport::Arc& arc : transport.arcs(g)) {
        if (arc.sink == 0) room_[g] = arc.flow;
        if (arc.flow > used.flow) used = arc;
        if (arc.flow > 0.0 && arc.sink > 0) want_piece(groups_[g], arc.sink)->tight = true;
      }
      for (const Transport::Arc& arc : transport.arcs(g)) {
        if (arc.flow > 0.0) continue;
        const Entry candidate{unused.size(), transport.net(arc) - transport.net(used)};
        unused.emplace_back(g, arc.sink);
        if (arc.sink > 0) nearest[2 * std::size_t{arc.sink}].push_back(candidate);
        if (used.sink > 0) nearest[2 * std::size_t{used.sink} + 1].push_back(candidate);
      }
    }
    for (std::vector<Entry>& candidates : nearest) {
      keep_greatest(candidates, static_cast<std::size_t>(TUNE(NR, 2)));
      for (const Entry& candidate : candidates) near_.push_back(unused[candidate.index]);
    }
  }

  /// All groups tie on a date without purchases. The dearest make the best case against buying.
  void fill_flat_date(std::uint32_t t) {
    double wanted = parts_[t];
    int spare = static_cast<int>(TUNE(FL, 1));
    in_order([&](std::size_t g) { return partition_.mean(g, t, 0); },
             [&](std::size_t g) {
               if (wanted <= 0.0) {
                 near_.emplace_back(g, t);
                 return --spare > 0;
               }
               const double part = (std::min)(wanted, room_[g]);
               wanted -= part;
               room_[g] -= part;
               want_piece(groups_[g], t)->tight = true;
               if (TUNE(FZ, 0) > 0) near_.emplace_back(g, 0);
               return true;
             });
  }

  const Partition& partition_;
  const GroupExcess& excess_;
  std::span<const double> parts_;
  /// The part of each group's tail share that no date has yet.
  std::vector<double> room_;
  std::vector<Pieces> groups_;
  std::vector<std::pair<std::size_t, std::uint32_t>> near_;
  std::vector<Entry> queue_;
};

/// Takes purchases out of the basis until there are as many as there are groups on a threshold.
/// A purchase moves money from its date to its last payment, and the largest that join all dates
/// without a cycle (Kruskal's tree) make a well-conditioned basis, so the others go first.
inline void thin_basis(WorkingSet& working, const Head& head, const Problem& problem,
                       const Portfolio& portfolio) {
  if (working.frame.columns.empty()) return;
  struct Purchase {
    double money;
    std::size_t date, bond;
  };
  std::vector<Purchase> basic;
  const std::size_t bonds = portfolio.later.columns();
  for (std::size_t j = 0; j < portfolio.today.size(); ++j) {
    if (working.frame.columns[head.holdings.bonds[j].column] != BasisStatus::basic) continue;
    basic.push_back({portfolio.today[j] * problem.market.today().flows(j).back().amount, 0, j});
  }
  for (std::size_t at = 0; at < working.offers.size(); ++at) {
    if (working.offers[at] != Offer::basic) continue;
    const double amount = problem.market.later().flows(at % bonds).back().amount;
    basic.push_back({portfolio.later.values()[at] * amount, 1 + at / bonds, at % bonds});
  }
  std::stable_sort(basic.begin(), basic.end(),
                   [](const Purchase& a, const Purchase& b) { return a.money > b.money; });
  std::ptrdiff_t surplus = static_cast<std::ptrdiff_t>(basic.size());
  for (const Pieces& pieces : working.groups) {
    surplus -=
        std::count_if(pieces.begin(), pieces.end(), [](const Piece& p) { return p.tight; }) - 1;
  }
  std::vector<std::size_t> root(problem.steps() + 1);
  std::iota(root.begin(), root.end(), 0);
  const auto find = [&](std::size_t t) {
    while (root[t] != t) t = root[t] = root[root[t]];
    return t;
  };
  std::vector<Purchase> spare;
  for (const Purchase& p : basic) {
    const auto& table = p.date == 0 ? problem.market.today() : problem.market.later();
    const std::size_t end = p.date + table.flows(p.bond).back().step;
    const std::size_t a = find(p.date), b = find(end > problem.steps() ? 0 : end);
    if (a == b || TUNE(KR, 1) == 2) spare.push_back(p);
    root[a] = b;
  }
  TRACE("surplus %td spare %zu\n", surplus, spare.size());
  for (; surplus > 0 && !spare.empty(); --surplus, spare.pop_back()) {
    const Purchase& p = spare.back();
    if (p.date == 0)
      working.frame.columns[head.holdings.bonds[p.bond].column] = BasisStatus::at_lower;
    else
      working.offers[(p.date - 1) * bonds + p.bond] = Offer::not_bought;
  }
}

}  // namespace cfm::detail
