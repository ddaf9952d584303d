#pragma once

#include <chrono>
#include <random>

#include <cfm/time/date.hpp>

/// The date with this year, month and day.
inline cfm::Date ymd(int year, int month, int day) { return std::chrono::year{year} / month / day; }

/// The date so many days later.
inline cfm::Date days_after(cfm::Date date, int days) {
  return std::chrono::sys_days(date) + std::chrono::days(days);
}

/// One of the `days` dates from `first` on.
inline cfm::Date random_date(std::mt19937& random, cfm::Date first, unsigned days) {
  return days_after(first, static_cast<int>(random() % days));
}
