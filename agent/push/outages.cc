#include "agent/push/outages.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ringsmith::push {
namespace {

constexpr absl::Duration kLongestWaitToRestore = absl::Hours(1);

}  // namespace

std::vector<std::string> Outages::Set(std::set<std::string> down,
                                      const std::map<std::string, absl::Duration>& up_for,
                                      absl::Time now) {
  std::vector<std::string> fallen;
  std::set_difference(down.begin(), down.end(), down_.begin(), down_.end(),
                      std::back_inserter(fallen));
  down_ = std::move(down);
  up_since_.clear();
  for (const auto& [link, time] : up_for) {
    // It is negative if the wall clock was set back.
    if (time < kLongestWaitToRestore) up_since_[link] = now - std::max(time, absl::ZeroDuration());
  }
  std::erase_if(built_at_, [&](const auto& entry) {
    return up_since_.empty() || now - entry.second > kLongestWaitToRestore;
  });
  return fallen;
}

void Outages::NoteBuild(const std::string& ring, absl::Time now) {
  if (!up_since_.empty()) built_at_[ring] = now;
}

absl::Time Outages::UpSince(const std::string& link, const std::string& ring) const {
  const auto up = up_since_.find(link);
  if (up == up_since_.end()) return absl::InfinitePast();
  const auto built = built_at_.find(ring);
  return built != built_at_.end() && built->second >= up->second ? absl::InfinitePast()
                                                                 : up->second;
}

}  // namespace ringsmith::push
