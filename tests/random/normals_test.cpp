#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <cfm/random/bridge.hpp>
#include <cfm/random/chi_squared.hpp>
#include <cfm/random/normals.hpp>

#include "support/catch.hpp"

namespace normals_test {

using cfm::detail::normal_cdf;

std::vector<double> draws(cfm::Stream stream, std::size_t count) {
  std::vector<double> z(count);
  cfm::CounterNormals().fill(stream, z);
  return z;
}

TEST_CASE("Threefry gives the known answers of its authors' Random123") {
  const auto check = [](cfm::detail::Words counter, cfm::detail::Words key,
                        cfm::detail::Words expected) {
    CHECK(cfm::detail::threefry(counter, key).first == expected.first);
    CHECK(cfm::detail::threefry(counter, key).second == expected.second);
  };
  constexpr std::uint64_t ones = ~std::uint64_t{0};
  check({0, 0}, {0, 0}, {0xf167b032c3b480bd, 0xe91f9fee4b7a6fb5});
  check({ones, ones}, {ones, ones}, {0xccdec5c917a874b1, 0x4df53abca26ceb01});
  check({0x243f6a8885a308d3, 0x13198a2e03707344}, {0xa4093822299f31d0, 0x082efa98ec4e6c89},
        {0xc3aac71561042993, 0x3fe7ae8801aff316});
}

TEST_CASE("the ziggurat's top layer has the area of the others") {
  const cfm::detail::Ziggurat ziggurat;
  const auto area = [&](std::size_t i) {
    const auto curve = [&](std::size_t j) { return std::exp(-std::pow(ziggurat.width(j), 2) / 2); };
    return ziggurat.width(i) * (curve(i + 1) - curve(i));
  };
  CHECK_THAT(area(cfm::detail::Ziggurat::layers - 1), WithinRel(area(1), 1e-9));
}

TEST_CASE("draws are normal, in the middle and in both tails") {
  const std::vector<double> z = draws({.seed = 1}, 1'000'000);
  const auto n = static_cast<double>(z.size());
  for (const double x : {-4.3, -4.0, -3.0, -2.0, -1.0, -0.05, 0.0, 0.05, 0.5, 2.5, 3.8, 4.3}) {
    const auto below = std::count_if(z.begin(), z.end(), [x](double draw) { return draw < x; });
    const double p = normal_cdf(x);
    CHECK_THAT(static_cast<double>(below), WithinAbs(n * p, 4.0 * std::sqrt(n * p * (1.0 - p))));
  }
}

TEST_CASE("places, paths and seeds are uncorrelated") {
  constexpr std::size_t n = 100'000;
  const std::vector<double> z = draws({1, 0}, n + 128);
  const auto correlation = [&](const double* other) {
    return std::inner_product(z.data(), z.data() + n, other, 0.0) / n;
  };
  const double allowed = 4.0 / std::sqrt(n);
  for (const int lag : {1, 2, 32, 64, 96, 128})
    CHECK(std::abs(correlation(z.data() + lag)) < allowed);
  CHECK(std::abs(correlation(draws({1, 1}, n).data())) < allowed);
  CHECK(std::abs(correlation(draws({2, 0}, n).data())) < allowed);
}

TEST_CASE("a stream's draws do not depend on how many are taken") {
  const std::vector<double> many = draws({5, 9}, 2000);
  const std::vector<double> few = draws({5, 9}, 131);
  CHECK(std::equal(few.begin(), few.end(), many.begin()));
  const cfm::AnyNormals source;
  cfm::Draws one_by_one(source, {5, 9});
  CHECK(std::all_of(many.begin(), many.end(), [&](double z) { return z == one_by_one.normal(); }));
}

TEST_CASE("the normal quantile inverts the distribution") {
  CHECK_THAT(cfm::detail::normal_quantile(0.975), WithinRel(1.959963984540054, 1e-14));
  for (double p = 0.5; p > 1e-20; p *= 0.7) {
    CHECK_THAT(normal_cdf(cfm::detail::normal_quantile(p)), WithinRel(p, 1e-12));
  }
  double error = 0.0;
  for (double p = 1e-5; p < 1.0; p += 1.3e-4) {
    error = (std::max)(
        error, std::abs(cfm::detail::tabled_normal_quantile(p) - cfm::detail::normal_quantile(p)));
  }
  CHECK(error < 1e-11);
}

TEST_CASE("non-central chi-squared draws have the right Laplace transform") {
  const double degrees = GENERATE(0.0, 0.3, 1.0, 2.5, 40.0);
  const double noncentrality = GENERATE(0.0, 1.5, 60.0);
  const auto transform = [&](double s) {
    return std::exp(-noncentrality * s / (1 + 2 * s)) / std::pow(1 + 2 * s, degrees / 2);
  };
  const cfm::AnyNormals source;
  cfm::Draws stream(source, {.seed = 3});
  constexpr int n = 10'000;
  const double s = 1.0 / (1.0 + degrees + noncentrality);
  std::array<double, 2> means{};
  for (int i = 0; i < n; ++i) {
    const double x = cfm::detail::draw_chi_squared(degrees, noncentrality, stream);
    means[0] += std::exp(-s * x) / n;
    means[1] += std::exp(-5 * s * x) / n;
  }
  const auto near_transform = [&](double at) {
    const double variance = transform(2 * at) - transform(at) * transform(at);
    return WithinAbs(transform(at), 4.0 * std::sqrt(variance / n) + 1e-12);
  };
  CHECK_THAT(means[0], near_transform(s));
  CHECK_THAT(means[1], near_transform(5 * s));
}

TEST_CASE("the Brownian bridge is an orthogonal map, with the end point first") {
  const std::size_t steps = GENERATE(1U, 2U, 7U, 12U);
  const cfm::detail::BrownianBridge bridge({.steps = steps, .factors = 2});
  std::vector<std::vector<double>> images(2 * steps, std::vector<double>(2 * steps));
  for (std::size_t i = 0; i < images.size(); ++i) {
    images[i][i] = 1.0;
    bridge.apply(images[i]);
    for (std::size_t j = 0; j <= i; ++j) {
      CHECK_THAT(std::inner_product(images[i].begin(), images[i].end(), images[j].begin(), 0.0),
                 WithinAbs(i == j ? 1.0 : 0.0, 1e-14));
    }
    const double end = std::accumulate(images[i].begin(), images[i].end(), 0.0);
    CHECK_THAT(end, WithinAbs(i < 2 ? std::sqrt(steps) : 0.0, 1e-14));
  }
}

}  // namespace normals_test
