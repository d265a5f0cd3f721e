#include "platform/adm/netconf/model/infer_ring.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace ringsmith::netconf {
namespace {

constexpr std::size_t kMaxMapSize = 1024;
// A made-up name is a number between these, which no template is likely to have.
constexpr std::string_view kOpen = "zqj";
constexpr std::string_view kClose = "jqz";
enum Name { kEastLink, kWestLink, kEastNeighbor, kWestNeighbor, kEastPort, kWestPort, kFirstOfMap };

using Names = std::map<std::string, std::string>;  // The real name for each made-up one.

std::string MadeUp(std::size_t name) {
  return std::string(kOpen) + std::to_string(name) + std::string(kClose);
}

// A leaf as one text. A path puts a key that has an apostrophe in other quotes; this does not.
std::string LeafText(const std::string& path, const std::string& value) {
  return absl::StrCat(absl::StrReplaceAll(path, {{"=\"", "='"}, {"\"]", "']"}}), "\n", value);
}

// What the made-up names in `pattern` stand for, beyond `known`, if `text` fits it.
std::optional<Names> Fit(std::string_view pattern, std::string_view text, const Names& known) {
  Names found;
  while (true) {
    const std::string_view literal = pattern.substr(0, pattern.find(kOpen));
    if (!text.starts_with(literal)) return std::nullopt;
    pattern.remove_prefix(literal.size());
    text.remove_prefix(literal.size());
    const std::size_t close = pattern.find(kClose, kOpen.size());
    if (close == std::string_view::npos)
      return text == pattern ? std::optional(found) : std::nullopt;
    const std::string name(pattern.substr(0, close + kClose.size()));
    pattern.remove_prefix(name.size());
    const std::string_view next = pattern.substr(0, pattern.find(kOpen));
    const std::size_t end = next.size() == pattern.size() ? text.rfind(next) : text.find(next);
    if (end == std::string_view::npos) return std::nullopt;
    const std::string& real = known.contains(name)
                                  ? known.at(name)
                                  : found.emplace(name, text.substr(0, end)).first->second;
    if (!text.starts_with(real)) return std::nullopt;
    text.remove_prefix(real.size());
  }
}

// Learns from each leaf of `probe` that fits just one of `leaves`, which are sorted.
void Learn(const RingEntry& probe, const std::vector<std::string>& leaves, Names& names) {
  for (const auto& [path, value] : probe.leaves) {
    const std::string pattern = LeafText(path, value);
    const std::string start = pattern.substr(0, pattern.find(kOpen));
    if (start.size() == pattern.size()) continue;
    std::vector<Names> fits;
    for (auto leaf = std::lower_bound(leaves.begin(), leaves.end(), start);
         leaf != leaves.end() && leaf->starts_with(start) && fits.size() < 2; ++leaf) {
      if (std::optional<Names> fit = Fit(pattern, *leaf, names)) fits.push_back(*std::move(fit));
    }
    if (fits.size() == 1) names.merge(fits.front());
  }
}

RingAssignment InferNames(const RingCodec& codec, const std::string& id, const RingEntry& entry) {
  std::vector<std::string> map(std::min(entry.leaves.size() + 1, kMaxMapSize));
  for (std::size_t i = 0; i < map.size(); ++i) map[i] = MadeUp(kFirstOfMap + i);
  const RingEntry probe =
      codec.EncodeLoosely({.id = id,
                           .ring_map = RingMap(map),
                           .east = {MadeUp(kEastLink), MadeUp(kEastNeighbor), MadeUp(kEastPort)},
                           .west = {MadeUp(kWestLink), MadeUp(kWestNeighbor), MadeUp(kWestPort)}});
  std::vector<std::string> leaves;
  for (const auto& [path, value] : entry.leaves) leaves.push_back(LeafText(path, value));
  std::sort(leaves.begin(), leaves.end());
  Names names;
  Learn(probe, leaves, names);
  Learn(probe, leaves, names);  // A list's key, once known, tells its entries apart.

  std::size_t size = 0;
  for (; size < map.size() && names.contains(map[size]); ++size) map[size] = names[map[size]];
  map.resize(size < kMaxMapSize ? size : 0);
  const auto real = [&](Name name) { return names[MadeUp(name)]; };
  return {.id = id,
          .ring_map = RingMap(std::move(map)),
          .east = {real(kEastLink), real(kEastNeighbor), real(kEastPort)},
          .west = {real(kWestLink), real(kWestNeighbor), real(kWestPort)}};
}

// Finds the leaves that change with the number that `set` sets, and reads it there. The template
// may add 1 to it or round it up, so the least reading is taken.
std::optional<double> InferNumber(const RingCodec& codec, RingAssignment ring,
                                  const RingEntry& entry,
                                  const std::function<void(RingAssignment&, int)>& set) {
  constexpr int kLow = 3;  // Each has one digit, also with 1 added.
  constexpr int kHigh = 7;
  set(ring, kLow);
  const RingEntry low = codec.EncodeLoosely(ring);
  set(ring, kHigh);
  const RingEntry high = codec.EncodeLoosely(ring);
  std::optional<double> least;
  for (const auto& [path, value] : low.leaves) {
    const auto other = high.leaves.find(path);
    const auto found = entry.leaves.find(path);
    if (other == high.leaves.end() || found == entry.leaves.end()) continue;
    const std::size_t at =
        std::mismatch(value.begin(), value.end(), other->second.begin(), other->second.end())
            .first -
        value.begin();
    if (at >= value.size() || at >= found->second.size()) continue;
    const double number =
        std::strtod(found->second.c_str() + at, nullptr) - (value[at] - '0' - kLow);
    if (std::isfinite(number) && number >= 0) least = std::min(least.value_or(number), number);
  }
  return least;
}

}  // namespace

RingAssignment InferRing(const RingCodec& codec, const std::string& node, const std::string& id,
                         const RingEntry& entry) {
  RingAssignment ring = InferNames(codec, id, entry);
  const std::vector<std::string>& map = ring.ring_map.nodes();
  if (const std::size_t i = std::find(map.begin(), map.end(), node) - map.begin(); i < map.size()) {
    ring.position = static_cast<int>(i);
    if (ring.east.neighbor.empty()) ring.east.neighbor = map[(i + 1) % map.size()];
    if (ring.west.neighbor.empty()) ring.west.neighbor = map[(i + map.size() - 1) % map.size()];
  } else {
    const std::optional<double> position =
        InferNumber(codec, ring, entry, [](RingAssignment& r, int n) { r.position = n; });
    ring.position = static_cast<int>(std::min<double>(position.value_or(0), kMaxNodes));
  }
  ring.capacity =
      InferNumber(codec, ring, entry, [](RingAssignment& r, int n) { r.capacity = n; }).value_or(0);
  return WithSharesIn(codec, std::move(ring), entry);
}

RingAssignment WithSharesIn(const RingCodec& codec, RingAssignment ring, const RingEntry& entry) {
  if (!codec.why_no_shares().empty()) return ring;
  for (RingSide RingAssignment::*side : {&RingAssignment::east, &RingAssignment::west}) {
    (ring.*side).working =
        InferNumber(codec, ring, entry, [&](RingAssignment& r, int n) { (r.*side).working = n; });
  }
  return ring;
}

}  // namespace ringsmith::netconf
