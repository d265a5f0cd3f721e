#include "platform/formats/draft/link_identity.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <string>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

bool IsForward(const Link& link) {
  return std::tie(link.source, link.source_port) <= std::tie(link.target, link.target_port);
}

// The nodes, then the ports, in the same order whichever way the link is written.
std::array<std::string, 4> Ends(const Link& link) {
  if (IsForward(link)) return {link.source, link.target, link.source_port, link.target_port};
  return {link.target, link.source, link.target_port, link.source_port};
}

// Indices of `links` by their content, with what changes most often deciding last.
std::vector<int> ContentOrder(const std::vector<DraftLink>& links) {
  std::vector<std::array<std::string, 4>> ends;
  ends.reserve(links.size());
  for (const DraftLink& link : links) ends.push_back(Ends(link));
  const auto content = [&](int i) {
    const DraftLink& link = links[i];
    return std::tie(ends[i], link.parallel_key, link.length_km, link.id, link.srlgs, link.weight,
                    link.down, link.source);
  };
  std::vector<int> order(links.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return content(a) < content(b); });
  return order;
}

// Evidence that two opposite links are one fibre: they are if it is equal, and not empty.
using Evidence = std::vector<std::string>;

Evidence NamedOpposite(const DraftLink& link) {
  if (link.opposite_id.empty()) return {};
  return {std::min(link.id, link.opposite_id), std::max(link.id, link.opposite_id)};
}

Evidence SameId(const DraftLink& link) { return link.id.empty() ? Evidence{} : Evidence{link.id}; }

Evidence SamePorts(const DraftLink& link) {
  if (link.source_port.empty() && link.target_port.empty()) return {};
  const auto ends = Ends(link);
  return {ends[2], ends[3]};
}

Evidence SameKeyAndLength(const DraftLink& link) {
  if (link.direction == Direction::kTwoWay) return {};
  return {link.parallel_key, FormatNumber(link.length_km.value_or(-1))};
}

Evidence SameNodes(const DraftLink& link) {
  return link.direction == Direction::kTwoWay ? Evidence{} : Evidence{""};
}

void Absorb(const DraftLink& reverse, DraftLink& link) {
  if (reverse.has_weight) {
    link.weight = link.has_weight ? std::max(link.weight, reverse.weight) : reverse.weight;
    link.has_weight = true;
  }
  link.length_km = std::max(link.length_km, reverse.length_km);
  link.down = link.down || reverse.down;
  if (link.id.empty()) link.id = reverse.id;
  if (link.source_port.empty()) link.source_port = reverse.target_port;
  if (link.target_port.empty()) link.target_port = reverse.source_port;
  for (const std::string& group : reverse.srlgs) {
    if (std::find(link.srlgs.begin(), link.srlgs.end(), group) == link.srlgs.end()) {
      link.srlgs.push_back(group);
    }
  }
}

// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t StableHash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return hash;
}

std::string IdFromEnds(const DraftLink& link) {
  const auto [a, b, a_port, b_port] = Ends(link);
  std::string id = absl::StrCat(a, a_port.empty() ? "" : "/", a_port, "--", b,
                                b_port.empty() ? "" : "/", b_port);
  if (!link.parallel_key.empty()) absl::StrAppend(&id, "#", link.parallel_key);
  // Leaves room for a hash and a number.
  constexpr std::size_t kLongest = kMaxNameBytes - 40;
  std::string shown = Printable(id, kLongest);
  if (shown != id) absl::StrAppend(&shown, absl::Hex(StableHash(id)));
  return shown;
}

}  // namespace

void PairDirections(std::vector<DraftLink>& links) {
  const auto is_undirected = [](const DraftLink& link) {
    return link.direction == Direction::kUndirected;
  };
  if (std::all_of(links.begin(), links.end(), is_undirected)) return;
  const std::vector<int> order = ContentOrder(links);
  std::vector<bool> paired(links.size());
  std::vector<bool> absorbed(links.size());
  for (const auto evidence_of : {NamedOpposite, SameId, SamePorts, SameKeyAndLength, SameNodes}) {
    // Links that wait for an opposite. All that share an entry run the same way.
    absl::flat_hash_map<Evidence, std::vector<int>> waiting;
    absl::flat_hash_map<Evidence, std::size_t> served;
    for (const int i : order) {
      if (paired[i] || is_undirected(links[i])) continue;
      Evidence evidence = evidence_of(links[i]);
      if (evidence.empty()) continue;
      evidence.push_back(std::min(links[i].source, links[i].target));
      evidence.push_back(std::max(links[i].source, links[i].target));
      std::vector<int>& queue = waiting[evidence];
      std::size_t& next = served[evidence];
      if (next == queue.size() || IsForward(links[queue[next]]) == IsForward(links[i])) {
        queue.push_back(i);
        continue;
      }
      const int other = queue[next++];
      const auto [kept, dropped] = IsForward(links[i]) ? std::pair(i, other) : std::pair(other, i);
      Absorb(links[dropped], links[kept]);
      paired[kept] = paired[dropped] = absorbed[dropped] = true;
    }
  }
  std::vector<DraftLink> merged;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (absorbed[i]) continue;
    DraftLink& link = merged.emplace_back(std::move(links[i]));
    // A link keeps its name when the direction that it is named after is missing from an export.
    if (!paired[i] && !IsForward(link) && !link.opposite_id.empty()) link.id = link.opposite_id;
  }
  links = std::move(merged);
}

bool EveryLinkHasReverse(const std::vector<DraftLink>& links) {
  absl::flat_hash_map<std::pair<std::string, std::string>, int> balance;
  for (const DraftLink& link : links) {
    if (link.source == link.target) continue;
    balance[{std::min(link.source, link.target), std::max(link.source, link.target)}] +=
        IsForward(link) ? 1 : -1;
  }
  return !balance.empty() && std::all_of(balance.begin(), balance.end(),
                                         [](const auto& entry) { return entry.second == 0; });
}

void AssignLinkIds(std::vector<DraftLink>& links) {
  absl::flat_hash_set<std::string> taken;
  std::size_t named = 0;
  for (const DraftLink& link : links) {
    if (link.id.empty()) continue;
    taken.insert(link.id);
    ++named;
  }
  if (named == links.size()) return;
  absl::flat_hash_map<std::string, int> uses;
  for (const int i : ContentOrder(links)) {
    DraftLink& link = links[i];
    if (!link.id.empty()) continue;
    const std::string stem = IdFromEnds(link);
    do {
      const int number = ++uses[stem];
      link.id = number == 1 ? stem : absl::StrCat(stem, "#", number);
    } while (!taken.insert(link.id).second);
  }
}

}  // namespace ringsmith::formats
