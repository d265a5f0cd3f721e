#include "solver/base/spelling.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

constexpr std::size_t kLongestCompared = 64;  // The comparison takes quadratic time.
constexpr std::size_t kMostSlips = 3;
constexpr std::size_t kBytesPerSlip = 4;

// The fewest insertions, deletions, substitutions and swaps of neighbours from `a` to `b`.
std::size_t EditDistance(std::string_view a, std::string_view b) {
  std::array<std::size_t, kLongestCompared + 1> before_last{}, last{}, row{};
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before_last = std::exchange(last, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before_last[j - 2] + 1);
      }
    }
  }
  return row[b.size()];
}

}  // namespace

NearestName::NearestName(std::string_view typed)
    : typed_(absl::AsciiStrToLower(std::string(typed))),
      distance_(std::clamp<std::size_t>(typed.size() / kBytesPerSlip, 1, kMostSlips) + 1) {}

void NearestName::Offer(std::string_view name) {
  const std::size_t shorter = std::min(name.size(), typed_.size());
  const std::size_t longer = std::max(name.size(), typed_.size());
  if (longer > kLongestCompared || longer - shorter >= distance_) return;
  const std::size_t distance = EditDistance(typed_, absl::AsciiStrToLower(std::string(name)));
  // Two names of one letter each are always one slip apart, and that tells nothing.
  if (distance >= distance_ || distance >= longer) return;
  distance_ = distance;
  nearest_ = name;
}

std::string NearestName::Hint() const {
  return nearest_.empty() ? "" : "; did you mean " + Quote(nearest_) + "?";
}

}  // namespace ringsmith
