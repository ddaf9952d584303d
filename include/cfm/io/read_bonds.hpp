#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/core/error.hpp>
#include <cfm/io/bond_file.hpp>
#include <cfm/io/csv/bond_words.hpp>
#include <cfm/io/csv/bonds_by_payments.hpp>
#include <cfm/io/csv/bonds_by_terms.hpp>
#include <cfm/io/csv/fields.hpp>
#include <cfm/io/csv/layout.hpp>
#include <cfm/io/csv/sheet.hpp>
#include <cfm/io/input.hpp>
#include <cfm/io/read_options.hpp>

namespace cfm {
namespace detail::csv {

/// Accepts bonds by their terms or by their payments, and frees the other layout's columns.
inline bool accept_bond_header(Header& header) {
  if (header.has(field::price)) header.release(field::dirty_price);
  if (!header.has(field::maturity) || !header.has(field::coupon)) {
    if (!header.has(field::name) || !header.has(field::time) || !header.has(field::amount)) {
      return false;
    }
    header.release(field::coupon);
    return !header.has(field::maturity);
  }
  header.release(field::time);
  header.release(field::amount);
  if (is_fedinvest(header)) {
    // Its other prices show the decimal mark, and that no row has been cut short.
    for (const std::size_t column : header.unused()) {
      if (is_among("sell endofday", header.key(column))) header.take(column, Content::amount);
    }
  }
  return true;
}

[[nodiscard]] inline Layout bond_layout() {
  using namespace field;
  return {.needs = "name, maturity, coupon and price (or, for payments, name, time and amount)",
          .fields = {name,           maturity,  coupon,           price, dirty_price,  frequency,
                     face,           day_count, ex_dividend_days, issue, first_coupon, haircut,
                     yearly_haircut, least,     greatest,         held,  cost,         lot,
                     field::time,    amount},
          .accepts = accept_bond_header,
          .implied_header = fedinvest_header};
}

/// "53 inflation-linked (TIPS), 1 matured", or "" if none was skipped.
[[nodiscard]] inline std::string skip_counts(const SkippedBonds& skipped) {
  std::vector<std::string> counts;
  const auto add = [&](std::size_t count, std::string_view reason) {
    if (count > 0) counts.push_back(concat(count, ' ', reason));
  };
  add(skipped.inflation_linked, "inflation-linked (TIPS)");
  add(skipped.floating_rate, "floating-rate");
  add(skipped.matured, "matured");
  add(skipped.not_offered, "not offered");
  return listed(counts);
}

[[nodiscard]] inline bool is_callable(const Bond& bond) {
  for (const auto& [name, value] : bond.attributes()) {
    if (is_among("calldate nextcalldate callable", key_of(name))) {
      return has_digit(value) || is_among("yes y true", key_of(value));
    }
  }
  return false;
}

/// Over 5 times face, or under 0.15 of it; without coupons, of its value at 10% a year.
[[nodiscard]] inline bool is_far_from_face(const Bond& bond) {
  const double ratio = bond.price().value_or(bond.face()) / bond.face();
  const double usual = bond.coupon_rate() > 0.0 ? 1.0 : std::exp(-0.1 * bond.maturity());
  return ratio < 0.15 * usual || ratio > 5.0;
}

/// Notes what is read as written, yet may not be what the user means.
inline void note_doubts(Sheet& sheet, const std::vector<Bond>& bonds) {
  const auto note_bonds = [&](std::string_view what, bool (*applies)(const Bond&)) {
    std::vector<std::string> names;
    for (const Bond& bond : bonds) {
      if (applies(bond)) names.push_back(in_quotes(bond.name()));
    }
    if (!names.empty()) sheet.note(what, ": ", listed(names, 3));
  };
  note_bonds("bonds without a price, to be priced on a curve",
             [](const Bond& bond) { return !bond.price(); });
  note_bonds("callable bonds, taken to run to maturity", is_callable);
  note_bonds("bonds named as inflation-linked or floating, taken to pay a fixed coupon",
             [](const Bond& bond) {
               return mentions(bond.name(),
                               "tips tii linker linked inflation frn floater floating");
             });
  if (sheet.header().has(field::maturity)) {
    note_bonds("prices far from face (a price is for one unit, whose face is 100 unless given)",
               is_far_from_face);
  }
  note_mixed_currencies(sheet);
}

}  // namespace detail::csv

/// Reads bonds: a row for each, with `name`, `maturity` (years or a date), `coupon` (percent a
/// year) and `price` (clean, for one unit); or FedInvest's price list; or a row for each payment,
/// with `name`, `time` and `amount`. docs/files.md lists the optional columns.
/// Throws std::invalid_argument, naming the file, line and value, for anything it cannot read.
[[nodiscard]] inline BondFile read_bonds(const Input& input, const ReadOptions& options = {},
                                         const BondDefaults& defaults = {}) {
  namespace csv = detail::csv;
  csv::Sheet sheet(input, options, csv::bond_layout());
  BondFile file;
  if (sheet.header().has(csv::field::maturity)) {
    csv::BondsByTerms(sheet, defaults).read(file);
  } else {
    csv::BondsByPayments(sheet, defaults).read(file);
  }
  const std::string skipped = csv::skip_counts(file.skipped);
  if (file.bonds.empty()) detail::refuse(sheet.name(), ": no bond is left; skipped ", skipped);
  if (csv::is_fedinvest(sheet.header())) sheet.note("recognised FedInvest's price list");
  if (!skipped.empty()) sheet.note("kept ", file.bonds.size(), " bonds; skipped ", skipped);
  if (!sheet.header().has(csv::field::name)) sheet.note("no column has names, so they are made up");
  csv::note_doubts(sheet, file.bonds);
  file.notes = sheet.take_notes();
  return file;
}

}  // namespace cfm
