#include "values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "text_tools.hpp"

namespace cli {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

double as_probability(double value) {
  if (value <= 0.0 || value >= 1.0) refuse("strictly between 0 and 1");
  return value;
}

/// Sets one end of a limit from AMOUNT[:MEASURE].
template <class Limit>
Limit with_end(Limit limit, std::string_view text, End end) {
  const std::size_t colon = text.find(':');
  (end == End::least ? limit.least : limit.greatest) = not_negative(text.substr(0, colon));
  if (colon == nowhere) return limit;
  limit.measure = chosen<cfm::Measure>({{":units", cfm::Measure::units},
                                        {":money", cfm::Measure::money},
                                        {":share", cfm::Measure::share_of_cost}},
                                       text.substr(colon));
  return limit;
}

/// [COEFFICIENT*]BOND
cfm::RuleTerm rule_term(std::string_view text, double sign) {
  const std::size_t star = text.find('*');
  const std::optional<double> factor = parse_double(trimmed(text.substr(0, star)));
  if (star == nowhere || !factor) return {std::string(trimmed(text)), sign};
  return {std::string(trimmed(text.substr(star + 1))), sign * *factor};
}

}  // namespace

double number(std::string_view text) {
  if (const std::optional<double> value = parse_double(trimmed(text))) return *value;
  refuse(text.ends_with('%') ? "a fraction without a percent sign: 0.04 is 4%" : "a finite number");
}

double positive(std::string_view text) {
  const double value = number(text);
  if (value <= 0.0) refuse("positive");
  return value;
}

double not_negative(std::string_view text) {
  const double value = number(text);
  if (value < 0.0) refuse("at least 0");
  return value;
}

double probability(std::string_view text) { return as_probability(number(text)); }

double years(std::string_view text) {
  const std::size_t slash = text.find('/');
  const double above = not_negative(text.substr(0, slash));
  return slash == nowhere ? above : above / positive(text.substr(slash + 1));
}

std::uint64_t whole(std::string_view text) {
  std::uint64_t exact = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
  if (error == std::errc() && end == text.data() + text.size()) return exact;
  const double value = parse_double(text).value_or(-1.0);
  if (value < 0.0 || value > 0x1p53 || value != std::floor(value)) {
    refuse("a whole number from 0 to 2^64 - 1");
  }
  return static_cast<std::uint64_t>(value);
}

std::int64_t signed_whole(std::string_view text) {
  return static_cast<std::int64_t>(std::min<std::uint64_t>(whole(text), INT64_MAX));
}

std::size_t count(std::string_view text) {
  const double value = parse_double(text).value_or(0.0);
  if (value < 1.0 || value > 4e9 || value != std::floor(value)) {
    refuse("a whole number from 1 to 4000000000");
  }
  return static_cast<std::size_t>(value);
}

std::size_t bytes(std::string_view text) {
  if (text.ends_with('B') || text.ends_with('b')) text.remove_suffix(1);
  const std::size_t unit = text.empty() ? nowhere : std::string_view("KkMmGgTt").find(text.back());
  const std::optional<double> size = parse_double(trimmed(text.substr(0, text.size() - 1)));
  if (unit == nowhere || size.value_or(0.0) <= 0.0) refuse("a size such as 500MB or 2GB");
  const std::size_t thousands = 1 + unit / 2;
  const double value = *size * std::pow(1000.0, static_cast<double>(thousands));
  return static_cast<std::size_t>(std::min(value, static_cast<double>(SIZE_MAX / 2)));
}

cfm::Date date(std::string_view text) {
  const auto [day_first, month_first, two_digit_year] = read_date(text);
  if ((!day_first && !month_first) || (day_first && month_first && day_first != month_first)) {
    refuse("a date that reads one way only, such as 2024-09-10");
  }
  return day_first ? *day_first : *month_first;
}

std::vector<double> numbers(std::string_view text) {
  std::vector<double> values;
  for (std::size_t comma = 0; comma != nowhere; text.remove_prefix(comma + 1)) {
    comma = text.find(',');
    const std::optional<double> value = parse_double(trimmed(text.substr(0, comma)));
    if (!value) refuse("finite numbers between commas");
    values.push_back(*value);
  }
  return values;
}

std::vector<double> probabilities(std::string_view text) {
  std::vector<double> values = numbers(text);
  for (const double value : values) as_probability(value);
  return values;
}

std::pair<std::string, std::string> named(std::string_view text) {
  const std::size_t sign = text.rfind('=');
  if (sign == nowhere) return {"", std::string(text)};
  if (sign == 0) refuse("a value alone, or a name, = and a value");
  return {std::string(text.substr(0, sign)), std::string(text.substr(sign + 1))};
}

cfm::HoldingLimit holding_limit(std::string_view text, End end) {
  const auto [bond, amount] = named(text);
  return with_end(cfm::HoldingLimit{.bond = bond}, amount, end);
}

cfm::GroupLimit group_limit(std::string_view text, End end) {
  const auto [group, amount] = named(text);
  if (group.empty()) refuse("COLUMN=AMOUNT or COLUMN:VALUE=AMOUNT");
  const std::size_t colon = group.find(':');
  std::string column = group.substr(0, colon);  // The bond reader puts headings in lower case.
  for (char& c : column) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return with_end(cfm::GroupLimit{.attribute = column,
                                  .value = colon == nowhere ? "" : group.substr(colon + 1)},
                  amount, end);
}

cfm::LinearRule linear_rule(std::string_view text) {
  const auto [left, right] = named(text);
  const std::optional<double> bound = parse_double(trimmed(right));
  if (left.empty() || !bound) refuse("like \"A + 2*B - C <= 500\", with <=, >= or =");
  cfm::LinearRule rule{.name = std::string(text)};
  if (!left.ends_with('<')) rule.least = *bound;
  if (!left.ends_with('>')) rule.greatest = *bound;

  std::string_view sum = left;
  if (sum.ends_with('<') || sum.ends_with('>')) sum.remove_suffix(1);
  // Only a sign between blanks parts two terms, as names hold signs too: "4.25% 2031-06-30".
  for (double sign = 1.0;;) {
    const std::size_t next = std::min(sum.find(" + "), sum.find(" - "));
    rule.terms.push_back(rule_term(sum.substr(0, next), sign));
    if (next == nowhere) return rule;
    sign = sum[next + 1] == '-' ? -1.0 : 1.0;
    sum.remove_prefix(next + 3);
  }
}

}  // namespace cli
