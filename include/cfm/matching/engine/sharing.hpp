#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
    queue_.clear();
    for (std::size_t g = 0; g < room_.size(); ++g) {
      if (room_[g] > 0.0) queue_.push_back({g, value(g)});
    }
    from_greatest(queue_, [&](const Entry& group) { return take(group.index); });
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
      double wanted = 4.0 * parts_[t];
      int spare = 6;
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

  /// Notes the pieces in use, and for each date the few that come nearest to joining it, to leaving
  /// it for another date, and to leaving the tail.
  void take_flows(const Transport& transport) {
    const std::size_t dates = parts_.size();
    std::vector<std::vector<Entry>> nearest(3 * dates);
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
        if (arc.sink > 0) nearest[arc.sink].push_back(candidate);
        if (used.sink > 0) nearest[(arc.sink > 0 ? 1 : 2) * dates + used.sink].push_back(candidate);
      }
    }
    for (std::size_t at = 0; at < nearest.size(); ++at) {
      keep_greatest(nearest[at], at / dates == 1 ? 1 : 2);
      for (const Entry& candidate : nearest[at]) near_.push_back(unused[candidate.index]);
    }
  }

  /// All groups tie on a date without purchases. The dearest make the best case against buying.
  void fill_flat_date(std::uint32_t t) {
    double wanted = parts_[t];
    in_order([&](std::size_t g) { return partition_.mean(g, t, 0); },
             [&](std::size_t g) {
               if (wanted <= 0.0) {
                 near_.emplace_back(g, t);
                 return false;
               }
               const double part = (std::min)(wanted, room_[g]);
               wanted -= part;
               room_[g] -= part;
               want_piece(groups_[g], t)->tight = true;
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

}  // namespace cfm::detail
