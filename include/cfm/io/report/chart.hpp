#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cfm/core/text.hpp>
#include <cfm/io/report/axis.hpp>
#include <cfm/io/report/html.hpp>

// Charts as inline SVG.
namespace cfm::detail::report {

namespace colour {
inline constexpr std::string_view ink = "#1c2733";
inline constexpr std::string_view grey = "#a3adb8";
inline constexpr std::string_view blue = "#2166a5";
inline constexpr std::string_view middle_blue = "#7fb0dc";
inline constexpr std::string_view pale_blue = "#cfe2f3";
inline constexpr std::string_view orange = "#e69f00";
inline constexpr std::string_view green = "#009e73";
inline constexpr std::string_view red = "#c8431b";
inline constexpr std::string_view pale_red = "#f6d5c8";
/// For categories. Neighbours differ in lightness as well as in hue.
inline constexpr std::array<std::string_view, 11> categories{
    middle_blue, blue, "#8fd0b0", green,     "#ecd05e", "#b87400",
    "#f2a488",   red,  "#d9a3cb", "#8a3f85", "#2c2a6b"};
}  // namespace colour

/// How a series is drawn. The bars of a chart are stacked, upwards and downwards from zero.
enum class Mark { bars, band, line, dashes, dots };

struct Series {
  std::string label{};
  Mark mark = Mark::line;
  std::string_view colour{};
  /// One for each x of the chart; a line or a band may end early. Those not finite are left out.
  std::vector<double> values{};
  /// For a band, its lower edge.
  std::vector<double> from{};
};

struct Chart {
  /// What a screen reader says.
  std::string description{};
  std::string x_title{};
  std::string y_title{};
  /// Never falling, and not empty.
  std::vector<double> x{};
  /// If set, x is years from this date, and the axis shows the calendar.
  std::optional<Date> today{};
  /// Drawn in order, so that later ones lie on top.
  std::vector<Series> series{};
};

/// Draws one chart.
class ChartDrawing {
 public:
  explicit ChartDrawing(const Chart& chart) : chart_(chart), stacked_(chart.series) {
    stack_bars();
    fit_x();
    fit_y();
  }

  [[nodiscard]] std::string html() const {
    std::string svg = concat(legend(), R"(<svg class="chart" role="img" viewBox="0 0 )", width, ' ',
                             height, "\" aria-label=\"", escaped(chart_.description), "\">\n");
    svg += grid();
    for (const Series& series : stacked_) svg += shape(series.mark, series.colour, path(series));
    return svg + "</svg>\n";
  }

 private:
  static constexpr double width = 880.0;
  static constexpr double height = 280.0;
  static constexpr double left = 58.0;
  static constexpr double right = width - 18.0;
  static constexpr double top = 28.0;
  static constexpr double bottom = height - 42.0;

  /// Makes each bar run from `from` to `values`.
  void stack_bars() {
    std::vector<double> above(chart_.x.size());
    std::vector<double> below(chart_.x.size());
    for (Series& series : stacked_) {
      if (series.mark != Mark::bars) continue;
      has_bars_ = true;
      for (std::size_t i = 0; i < above.size(); ++i) {
        double& end = series.values[i] < 0.0 ? below[i] : above[i];
        series.from.push_back(end);
        if (drawable(series.values[i])) end += series.values[i];
        series.values[i] = end;
      }
    }
  }

  void fit_x() {
    const std::vector<double>& x = chart_.x;
    const double span = x.back() - x.front() > 1e-9 ? x.back() - x.front() : 1.0;
    const double gap = span / static_cast<double>((std::max)(x.size() - 1, std::size_t{1}));
    const double margin = has_bars_ || x.size() == 1 ? 0.6 * (std::min)(gap, span / 8.0) : 0.0;
    x_axis_ = time_axis(x.front() - margin, x.back() + margin, chart_.today);
    mean_room_ = (right - left) / static_cast<double>(x.size());
  }

  void fit_y() {
    double low = 0.0;
    double high = 0.0;
    for (const Series& series : stacked_) {
      for (const std::vector<double>* edge : {&series.values, &series.from}) {
        for (const double value : *edge) {
          if (!drawable(value)) continue;
          low = (std::min)(low, value);
          high = (std::max)(high, value);
        }
      }
    }
    y_axis_ = value_axis(low, high);
  }

  [[nodiscard]] double x_at(double x) const { return left + (right - left) * x_axis_.share(x); }
  [[nodiscard]] double y_at(double y) const { return bottom - (bottom - top) * y_axis_.share(y); }
  [[nodiscard]] static std::string point(double x, double y) {
    return concat(fixed_text(x, 1), ' ', fixed_text(y, 1));
  }
  [[nodiscard]] static std::string label(double x, double y, std::string_view kind,
                                         std::string_view text) {
    return concat("<text class=\"", kind, "\" x=\"", fixed_text(x, 1), "\" y=\"", fixed_text(y, 1),
                  "\">", escaped(text), "</text>\n");
  }

  [[nodiscard]] std::string grid() const {
    std::string svg = label(0.0, 12.0, "start", chart_.y_title) +
                      label((left + right) / 2.0, height - 4.0, "middle", chart_.x_title);
    std::string lines;
    for (const Tick& tick : y_axis_.ticks) {
      lines += concat('M', point(left, y_at(tick.value)), 'H', right);
      svg += label(left - 8.0, y_at(tick.value) + 4.0, "end", tick.label);
    }
    std::string axes = concat('M', point(left, y_at(0.0)), 'H', right);
    for (const Tick& tick : x_axis_.ticks) {
      axes += concat('M', point(x_at(tick.value), bottom), "v5");
      svg += label(x_at(tick.value), bottom + 19.0, "middle", tick.label);
    }
    return concat(svg, R"(<path class="grid" d=")", lines, "\"/>\n", R"(<path class="axis" d=")",
                  axes, "\"/>\n");
  }

  /// Bars are equally wide, except where one would touch its neighbour.
  [[nodiscard]] double bar_width(std::size_t i) const {
    const std::vector<double>& x = chart_.x;
    double room = mean_room_;
    if (i > 0) room = (std::min)(room, x_at(x[i]) - x_at(x[i - 1]));
    if (i + 1 < x.size()) room = (std::min)(room, x_at(x[i + 1]) - x_at(x[i]));
    return std::clamp(0.8 * room, 1.5, 44.0);
  }

  [[nodiscard]] std::string bars_path(const Series& series) const {
    std::string data;
    for (std::size_t i = 0; i < chart_.x.size(); ++i) {
      if (!drawable(series.values[i]) || !drawable(series.from[i])) continue;
      const double start = y_at(series.from[i]);
      const double end = y_at(series.values[i]);
      if (std::abs(end - start) < 0.05) continue;
      const double across = bar_width(i);
      data += concat('M', point(x_at(chart_.x[i]) - across / 2.0, start), 'V', fixed_text(end, 1),
                     'h', fixed_text(across, 1), 'V', fixed_text(start, 1), 'z');
    }
    return data;
  }

  [[nodiscard]] std::string path(const Series& series) const {
    if (series.mark == Mark::bars) return bars_path(series);
    std::string data;
    const auto add = [&](std::size_t i, double value) {
      if (!drawable(value)) return;
      // A segment of no length, with round ends, is a dot.
      const bool starts = data.empty() || series.mark == Mark::dots;
      data += concat(starts ? 'M' : 'L', point(x_at(chart_.x[i]), y_at(value)), starts ? "h0" : "");
    };
    for (std::size_t i = 0; i < series.values.size(); ++i) add(i, series.values[i]);
    for (std::size_t i = series.from.size(); i-- > 0;) add(i, series.from[i]);
    return data;
  }

  [[nodiscard]] std::string shape(Mark mark, std::string_view paint, std::string_view data) const {
    if (mark == Mark::bars || mark == Mark::band) {
      return concat("<path fill=\"", paint, "\" d=\"", data, "\"/>\n");
    }
    const double stroke = mark == Mark::dots ? std::clamp(0.7 * mean_room_, 2.5, 7.0) : 1.6;
    return concat("<path class=\"", mark == Mark::dashes ? "line dashes" : "line", "\" stroke=\"",
                  paint, "\" stroke-width=\"", fixed_text(stroke, 1), "\" d=\"", data, "\"/>\n");
  }

  [[nodiscard]] std::string legend() const {
    std::string list = "<ul class=\"legend\">\n";
    for (const Series& series : stacked_) {
      const bool filled = series.mark == Mark::bars || series.mark == Mark::band;
      const char* sample = filled                      ? "M2 0h12v12H2z"
                           : series.mark == Mark::dots ? "M8 6h0"
                                                       : "M0 6h16";
      list += concat(R"(<li><svg viewBox="0 0 16 12" aria-hidden="true">)",
                     shape(series.mark, series.colour, sample), "</svg>", escaped(series.label),
                     "</li>\n");
    }
    return list + "</ul>\n";
  }

  const Chart& chart_;
  std::vector<Series> stacked_;
  bool has_bars_ = false;
  Axis x_axis_;
  Axis y_axis_;
  /// The plot's width divided among the x values.
  double mean_room_ = 0.0;
};

}  // namespace cfm::detail::report
