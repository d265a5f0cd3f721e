#include "platform/formats/draft/link_identity.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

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

void Absorb(const DraftLink& other, DraftLink& link) {
  AddValues(other, link);
  if (link.id.empty()) link.id = other.id;
  if (link.source_port.empty()) link.source_port = other.target_port;
  if (link.target_port.empty()) link.target_port = other.source_port;
}

struct Pairing {
  std::vector<bool> paired;
  std::vector<bool> absorbed;
};

// Pairs the links that are still alone and give the same evidence.
void PairBy(Evidence (*evidence_of)(const DraftLink&), const std::vector<int>& order,
            std::vector<DraftLink>& links, Pairing& pairing) {
  // Links that wait for an opposite. All that share an entry run the same way.
  absl::flat_hash_map<Evidence, std::vector<int>> waiting;
  absl::flat_hash_map<Evidence, std::size_t> served;
  for (const int i : order) {
    if (pairing.paired[i] || links[i].direction == Direction::kUndirected) continue;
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
    pairing.paired[kept] = pairing.paired[dropped] = pairing.absorbed[dropped] = true;
  }
}

// Two ports hold one fibre pair, however often it is listed.
void MergeRepeats(std::vector<DraftLink>& links, Pairing& pairing) {
  absl::flat_hash_map<std::array<std::string, 4>, std::size_t> kept;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (pairing.absorbed[i] || links[i].direction != Direction::kTwoWay ||
        links[i].source_port.empty() || links[i].target_port.empty()) {
      continue;
    }
    std::size_t& first = kept.try_emplace(Ends(links[i]), i).first->second;
    if (first == i) continue;
    const std::size_t dropped = links[i].id < links[first].id ? std::exchange(first, i) : i;
    AddValues(links[dropped], links[first]);
    pairing.absorbed[dropped] = true;
  }
}

void SettleLoneDirections(Draft& draft, Pairing& pairing, Diagnostics& log) {
  const std::size_t pairs = std::count(pairing.paired.begin(), pairing.paired.end(), true) / 2;
  std::map<Direction, std::vector<const DraftLink*>> lone;
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    DraftLink& link = draft.links[i];
    if (pairing.paired[i] || link.direction < Direction::kDirected) continue;
    // A link keeps its name when the direction that it is named after is missing from an export.
    if (draft.origin == Origin::kController && !IsForward(link) && !link.opposite_id.empty()) {
      link.id = link.opposite_id;
    }
    link.unpaired = pairs > 0;
    // An export with no pair at all lists each fibre once.
    if (link.direction == Direction::kReported && pairs > 0) link.down = true;
    if (link.direction == Direction::kOneWay) pairing.absorbed[i] = true;
    lone[link.direction].push_back(&link);
  }
  for (const auto& [direction, links] : lone) {
    const std::string some =
        absl::StrCat(Count(links.size(), "link"), " with no reverse, such as ", Mention(*links[0]));
    if (direction == Direction::kOneWay) {
      log.Warn(links[0]->line, "left out " + some + "; one-way fibres cannot carry a ring");
    } else if (direction == Direction::kReported && pairs > 0) {
      log.Warn(links[0]->line, "marked down " + some + "; one direction alone carries no ring");
    } else if (pairs >= links.size() || direction == Direction::kReported ||
               draft.origin == Origin::kNative) {
      log.Warn(links[0]->line, "kept " + some + "; check that each is a fibre in both directions");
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

std::string Mention(const DraftLink& link) {
  return Quote(link.id.empty() ? link.source + "--" + link.target : link.id);
}

void AddValues(const DraftLink& other, DraftLink& link) {
  if (other.has_weight) {
    link.weight = link.has_weight ? std::max(link.weight, other.weight) : other.weight;
    link.has_weight = true;
  }
  link.length_km = std::max(link.length_km, other.length_km);
  link.down = link.down || other.down;
  link.state_unknown = link.state_unknown || other.state_unknown;
  for (const std::string& group : other.srlgs) {
    if (link.srlgs.size() > kMaxSrlgsPerLink) break;  // Enough to be refused.
    if (std::find(link.srlgs.begin(), link.srlgs.end(), group) == link.srlgs.end()) {
      link.srlgs.push_back(group);
    }
  }
}

void EraseMarked(const std::vector<bool>& marked, std::vector<DraftLink>& links) {
  std::vector<DraftLink> kept;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!marked[i]) kept.push_back(std::move(links[i]));
  }
  links = std::move(kept);
}

void PairDirections(Draft& draft, Diagnostics& log) {
  std::vector<DraftLink>& links = draft.links;
  const auto is_undirected = [](const DraftLink& link) {
    return link.direction == Direction::kUndirected;
  };
  if (std::all_of(links.begin(), links.end(), is_undirected)) return;
  const std::vector<int> order = ContentOrder(links);
  Pairing pairing{std::vector<bool>(links.size()), std::vector<bool>(links.size())};
  for (const auto evidence_of : {NamedOpposite, SameId, SamePorts, SameKeyAndLength, SameNodes}) {
    PairBy(evidence_of, order, links, pairing);
  }
  MergeRepeats(links, pairing);
  SettleLoneDirections(draft, pairing, log);
  EraseMarked(pairing.absorbed, links);
}

std::size_t CountReversed(const std::vector<DraftLink>& links) {
  absl::flat_hash_map<std::pair<std::string, std::string>, std::array<std::size_t, 2>> counts;
  for (const DraftLink& link : links) {
    if (link.source == link.target) continue;
    ++counts[{std::min(link.source, link.target), std::max(link.source, link.target)}]
            [IsForward(link) ? 0 : 1];
  }
  std::size_t reversed = 0;
  for (const auto& [ends, ways] : counts) reversed += 2 * std::min(ways[0], ways[1]);
  return reversed;
}

std::vector<bool> FindMirroredPorts(const std::vector<DraftLink>& links) {
  absl::flat_hash_set<std::array<std::string, 4>> listed;
  for (const DraftLink& link : links) {
    if (link.source_port.empty() || link.target_port.empty() || link.source == link.target)
      continue;
    listed.insert({link.source, link.source_port, link.target, link.target_port});
  }
  std::vector<bool> mirrored(links.size());
  for (std::size_t i = 0; i < links.size() && !listed.empty(); ++i) {
    const DraftLink& link = links[i];
    mirrored[i] = listed.contains({link.target, link.target_port, link.source, link.source_port});
  }
  return mirrored;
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
