#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/io/csv/encoding.hpp>
#include <cfm/time/date.hpp>

// Text and numbers as the report shows them.
namespace cfm::detail::report {

/// Any bytes as UTF-8 that is harmless in an element or a quoted attribute. Bytes that are not
/// UTF-8 are read as Windows-1252, and control characters other than a line feed become spaces.
[[nodiscard]] inline std::string escaped(std::string_view text) {
  std::string decoded;
  csv::decode_line(text, decoded);
  std::string html;
  for (const char c : decoded) {
    if (c == '&') {
      html += "&amp;";
    } else if (c == '<') {
      html += "&lt;";
    } else if (c == '>') {
      html += "&gt;";
    } else if (c == '"') {
      html += "&quot;";
    } else {
      html += (static_cast<unsigned char>(c) < ' ' && c != '\n') || c == '\x7F' ? ' ' : c;
    }
  }
  return html;
}

/// The value with so many decimals and commas between thousands. One that does not exist is a dash.
[[nodiscard]] inline std::string number(double value, int decimals) {
  if (!std::isfinite(value)) return "\xE2\x80\x93";
  return std::abs(value) < 1e18 ? money_text(value, decimals) : rounded_text(value, 6);
}

[[nodiscard]] inline std::string whole_number(std::size_t value) {
  return number(static_cast<double>(value), 0);
}

/// "1 bond" or "1,000 bonds".
[[nodiscard]] inline std::string count_of(std::size_t count, std::string_view noun) {
  return concat(whole_number(count), ' ', noun, count == 1 ? "" : "s");
}

/// A fraction as a percentage with so many decimals.
[[nodiscard]] inline std::string percent(double fraction, int decimals) {
  return number(100.0 * fraction, decimals) + (std::isfinite(100.0 * fraction) ? "%" : "");
}

/// A fraction that the user gave as a percentage, such as 99.5%.
[[nodiscard]] inline std::string percent(double fraction) {
  return std::abs(fraction) < 1e6 ? rounded_text(100.0 * fraction, 8) + '%' : percent(fraction, 0);
}

/// Writes amounts of money with two decimals, or with more if the whole problem is small.
class Money {
 public:
  /// `scale` is a large amount of the problem, which should show five digits.
  explicit Money(double scale) {
    if (!std::isfinite(scale) || scale == 0.0) return;
    decimals_ = std::clamp(4 - static_cast<int>(std::floor(std::log10(std::abs(scale)))), 2, 12);
  }

  [[nodiscard]] std::string operator()(double amount) const { return number(amount, decimals_); }

 private:
  int decimals_ = 2;
};

/// A moment as its date if today's is known, and otherwise as years.
[[nodiscard]] inline std::string moment(double years, std::optional<Date> today) {
  return today ? time_text(years, today) : rounded_text(years, 5);
}

/// The heading of a column of moments.
[[nodiscard]] inline std::string moment_heading(std::string_view noun, std::optional<Date> today) {
  return concat(noun, today ? "" : " (years)");
}

/// Plain text in rows. Columns after the first `text_columns` are numbers.
struct TextTable {
  std::vector<std::string> headings{};
  std::vector<std::vector<std::string>> rows{};
  /// A last row that is set apart, such as totals.
  std::vector<std::string> footer{};
  std::size_t text_columns = 1;
};

[[nodiscard]] inline std::string table_html(const TextTable& table) {
  std::string html = concat("<div class=\"scroll\"><table",
                            table.headings.size() <= 2 ? " class=\"narrow\">\n" : ">\n");
  const auto add_row = [&](std::string_view start, std::string_view cell,
                           const std::vector<std::string>& texts) {
    html += start;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      html += concat('<', cell, i < table.text_columns ? " class=\"text\">" : ">",
                     escaped(texts[i]), "</", cell, '>');
    }
    html += "</tr>\n";
  };
  add_row("<thead><tr>", "th", table.headings);
  html += "</thead><tbody>\n";
  for (const std::vector<std::string>& row : table.rows) add_row("<tr>", "td", row);
  if (!table.footer.empty()) add_row("<tr class=\"total\">", "td", table.footer);
  return html + "</tbody></table></div>\n";
}

}  // namespace cfm::detail::report
