#pragma once

#include <cfm/core/error.hpp>
#include <cfm/core/executor.hpp>
#include <cfm/core/files.hpp>
#include <cfm/core/limits.hpp>
#include <cfm/core/parse.hpp>
#include <cfm/core/text.hpp>
#include <cfm/io/csv/bond_words.hpp>
#include <cfm/io/csv/dates.hpp>
#include <cfm/time/date.hpp>

// All that this program takes from outside the library's public interface: its ways of reading and
// writing text, so that flags are spelt like files and messages read alike, and a few small tools.
// None of it computes a result. A program of your own should use its own, as these may change in
// any release.
namespace cli {

using cfm::detail::concat;
using cfm::detail::refuse;

using cfm::detail::fixed_text;
using cfm::detail::money_text;
using cfm::detail::rounded_text;
using cfm::detail::time_text;

using cfm::detail::parse_double;
using cfm::detail::csv::day_count_named;
using cfm::detail::csv::read_date;

using cfm::detail::block_count;
using cfm::detail::Draft;
using cfm::detail::Stopwatch;

}  // namespace cli
