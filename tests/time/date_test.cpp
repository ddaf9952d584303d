#include <cmath>
#include <vector>

#include <cfm/time/calendar.hpp>
#include <cfm/time/date.hpp>
#include <cfm/time/day_count.hpp>
#include <cfm/time/schedule.hpp>

#include "support/catch.hpp"
#include "support/dates.hpp"

namespace date_test {

using cfm::Adjustment;
using cfm::DayCount;

TEST_CASE("a date n months on is exactly n / 12 years away") {
  CHECK(cfm::years_between(ymd(2024, 9, 10), ymd(2024, 9, 10)) == 0.0);
  CHECK(cfm::years_between(ymd(2024, 9, 10), ymd(2025, 2, 10)) == 5.0 / 12.0);
  CHECK(cfm::years_between(ymd(2024, 9, 10), ymd(2084, 9, 10)) == 60.0);
  CHECK(cfm::years_between(ymd(2024, 1, 30), ymd(2024, 2, 29)) == 1.0 / 12.0);
  CHECK(cfm::years_between(ymd(2024, 9, 30), ymd(2024, 12, 31)) == 0.25);
  CHECK(cfm::years_between(ymd(2024, 9, 10), ymd(2024, 9, 25)) == 0.5 / 12.0);
}

TEST_CASE("years rise with the date and lead back to it") {
  std::mt19937 random(1);
  for (int day = 0; day < 731; ++day) {
    const cfm::Date today = days_after(ymd(2023, 1, 1), day);
    const cfm::Date date = random_date(random, ymd(2020, 1, 1), 40'000);
    const double years = cfm::years_between(today, date);
    REQUIRE(cfm::date_after(today, years) == date);
    REQUIRE(cfm::years_between(today, days_after(date, 1)) > years);
  }
}

TEST_CASE("a day that no calendar has is refused") {
  CHECK(cfm::to_string(ymd(2024, 2, 9)) == "2024-02-09");
  CHECK_THROWS_WITH(cfm::years_between(ymd(2024, 1, 1), ymd(2025, 2, 29)), Says("2025-02-29"));
}

TEST_CASE("day counts differ at the ends of months") {
  const auto days = [](DayCount count, cfm::Date from, cfm::Date to) {
    return std::lround(360.0 * cfm::year_fraction(count, from, to));
  };
  CHECK(days(DayCount::thirty_360, ymd(2023, 1, 31), ymd(2023, 3, 31)) == 60);
  CHECK(days(DayCount::thirty_360, ymd(2023, 1, 15), ymd(2023, 3, 31)) == 76);
  CHECK(days(DayCount::thirty_e_360, ymd(2023, 1, 15), ymd(2023, 3, 31)) == 75);
  CHECK(days(DayCount::thirty_360, ymd(2023, 2, 28), ymd(2023, 8, 31)) == 183);
  CHECK(days(DayCount::thirty_360_us, ymd(2023, 2, 28), ymd(2023, 8, 31)) == 180);
  CHECK(days(DayCount::act_360, ymd(2024, 1, 1), ymd(2025, 1, 1)) == 366);
  CHECK(cfm::year_fraction(DayCount::act_365_fixed, ymd(2024, 1, 1), ymd(2025, 1, 1)) ==
        366.0 / 365.0);
  CHECK_THROWS_WITH(days(DayCount::act_act_icma, ymd(2024, 1, 1), ymd(2025, 1, 1)),
                    Says("coupon periods"));
}

TEST_CASE("the month-end rule keeps coupons on last days") {
  const cfm::Date from = ymd(2025, 7, 1);
  CHECK(cfm::CouponSchedule({.maturity = ymd(2026, 6, 30)}).dates_after(from) ==
        std::vector{ymd(2025, 12, 31), ymd(2026, 6, 30)});
  CHECK(cfm::CouponSchedule({.maturity = ymd(2026, 6, 30), .month_end_rule = false})
            .dates_after(from) == std::vector{ymd(2025, 12, 30), ymd(2026, 6, 30)});
  CHECK(cfm::CouponSchedule({.maturity = ymd(2026, 8, 30)}).dates_after(from) ==
        std::vector{ymd(2025, 8, 30), ymd(2026, 2, 28), ymd(2026, 8, 30)});
  CHECK_THROWS_WITH(cfm::CouponSchedule({.maturity = from, .frequency = 5}),
                    Says("frequency is 5"));
}

TEST_CASE("payments move off weekends and holidays") {
  const cfm::Calendar calendar({ymd(2024, 9, 2)});
  const cfm::Date saturday = ymd(2024, 8, 31);
  CHECK(calendar.adjust(saturday, Adjustment::unadjusted) == saturday);
  CHECK(calendar.adjust(saturday, Adjustment::following) == ymd(2024, 9, 3));
  CHECK(calendar.adjust(saturday, Adjustment::modified_following) == ymd(2024, 8, 30));
  CHECK(calendar.adjust(ymd(2024, 9, 1), Adjustment::modified_following) == ymd(2024, 9, 3));
  CHECK(calendar.adjust(ymd(2024, 9, 2), Adjustment::preceding) == ymd(2024, 8, 30));
  CHECK(calendar.add_business_days(ymd(2024, 9, 4), -3) == ymd(2024, 8, 29));
}

}  // namespace date_test
