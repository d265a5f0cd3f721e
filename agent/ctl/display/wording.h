// Numbers, times and lists, in words for people.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_WORDING_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_WORDING_H_

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>

#include "solver/base/quoting.h"

namespace ringsmith::ctl {

// How many items of a list, or rows of a table, to show.
inline constexpr std::size_t kShortList = 20;
inline constexpr std::size_t kWholeList = std::numeric_limits<std::size_t>::max();

// At most ten significant digits, but never an exponent for a whole number of up to 18 digits.
std::string Number(double value);
// Rounded up to one decimal, so that only zero is shown as "0%".
std::string Percent(double percent);
// "2026-03-01 22:15:00Z".
std::string TimeText(std::int64_t unix_seconds);
// "DEVICE_STATE_IN_SYNC", less that `prefix`, becomes "in sync".
std::string EnumText(const std::string& name, const char* prefix);

// "cost 200, lower bound 190, gap 5%". The gap is a share of the cost.
std::string CostText(double cost, double lower_bound, bool optimal);
// "saves 12% by replacing 5 rings". A saving is rounded down.
std::string SavingText(double from_cost, double to_cost, std::size_t rings_replaced);

// "a, b, and 5 more".
std::string ListText(const auto& items, std::size_t most = kShortList) {
  std::string text;
  std::size_t shown = 0;
  for (const std::string& item : items) {
    if (shown == most) return text + ", and " + std::to_string(items.size() - shown) + " more";
    text += (shown++ == 0 ? "" : ", ") + item;
  }
  return text;
}

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_WORDING_H_
