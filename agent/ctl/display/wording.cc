#include "agent/ctl/display/wording.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/time/time.h"

namespace ringsmith::ctl {
namespace {

// Keeps a share that is a whole number of tenths, but for rounding error, from passing to the next.
constexpr double kRoundingSlack = 1e-9;

}  // namespace

std::string Number(double value) {
  if (value == 0) return "0";
  const double size = std::abs(value);
  return size >= 1e9 && size < 1e18 ? absl::StrFormat("%.0f", value)
                                    : absl::StrFormat("%.10g", value);
}

std::string Percent(double percent) {
  return Number(std::ceil(percent * 10 - kRoundingSlack) / 10) + "%";
}

std::string TimeText(std::int64_t unix_seconds) {
  return absl::FormatTime("%Y-%m-%d %H:%M:%SZ", absl::FromUnixSeconds(unix_seconds),
                          absl::UTCTimeZone());
}

std::string EnumText(const std::string& name, const char* prefix) {
  return absl::AsciiStrToLower(absl::StrReplaceAll(name, {{prefix, ""}, {"_", " "}}));
}

std::string CostText(double cost, double lower_bound, bool optimal) {
  const double gap = optimal || cost <= 0 ? 0 : 100 * (cost - lower_bound) / cost;
  return absl::StrCat("cost ", Number(cost), ", lower bound ", Number(lower_bound), ", gap ",
                      Percent(gap), optimal ? " (optimal)" : "");
}

std::string SavingText(double from_cost, double to_cost, std::size_t rings_replaced) {
  const std::string rings = Count(rings_replaced, "ring");
  if (to_cost > from_cost) {
    return absl::StrCat("costs ", Number(to_cost - from_cost), " more, and replaces ", rings);
  }
  if (to_cost == from_cost) return "costs the same, and replaces " + rings;
  const double tenths = std::floor(1000 * (from_cost - to_cost) / from_cost + kRoundingSlack);
  return absl::StrCat("saves ", tenths == 0 ? "under 0.1" : Number(tenths / 10), "% by replacing ",
                      rings);
}

}  // namespace ringsmith::ctl
