#include "platform/formats/draft/amplifiers.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "platform/formats/draft/link_identity.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

// For each amplifier, the indices of the links that end at it.
using SpansAt = std::map<std::string, std::vector<std::size_t>>;

SpansAt FindSpans(const std::set<std::string>& amplifiers, const std::vector<DraftLink>& links) {
  SpansAt spans;
  for (std::size_t i = 0; i < links.size(); ++i) {
    for (const std::string& end : {links[i].source, links[i].target}) {
      if (amplifiers.contains(end)) spans[end].push_back(i);
    }
  }
  return spans;
}

bool RunsOn(const DraftLink& in, const DraftLink& out, const std::string& amplifier) {
  return in.direction >= Direction::kDirected && out.direction >= Direction::kDirected &&
         in.target == amplifier && out.source == amplifier && in.source != out.target;
}

DraftLink StartingAt(const std::string& node, DraftLink link) {
  if (link.source == node) return link;
  std::swap(link.source, link.target);
  std::swap(link.source_port, link.target_port);
  return link;
}

void Extend(const DraftLink& span, DraftLink& chain) {
  const std::optional<double> so_far = chain.length_km;
  AddValues(span, chain);
  chain.length_km.reset();
  if (so_far && span.length_km) chain.length_km = RoundToMillionths(*so_far + *span.length_km);
  chain.target = span.target;
  chain.target_port = span.target_port;
  chain.opposite_id.clear();
}

}  // namespace

void FoldAmplifiers(const std::set<std::string>& amplifiers, bool one_way,
                    std::vector<DraftLink>& links, std::set<std::string>& folded) {
  SpansAt inner = FindSpans(amplifiers, links);
  std::erase_if(inner, [&](const auto& entry) {
    const auto& [name, spans] = entry;
    return spans.size() != 2 || (one_way && !RunsOn(links[spans[0]], links[spans[1]], name) &&
                                 !RunsOn(links[spans[1]], links[spans[0]], name));
  });
  // The outer ends of the chains: node, port, span id and index, so that order decides nothing.
  std::set<std::tuple<std::string, std::string, std::string, std::size_t>> starts;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const DraftLink& link = links[i];
    if (inner.contains(link.source) == inner.contains(link.target)) continue;
    if (inner.contains(link.target)) {
      starts.emplace(link.source, link.source_port, link.id, i);
    } else if (!one_way) {
      starts.emplace(link.target, link.target_port, link.id, i);
    }
  }
  std::vector<bool> absorbed(links.size());
  for (const auto& [node, port, id, first] : starts) {
    if (absorbed[first]) continue;
    DraftLink chain = StartingAt(node, links[first]);
    for (std::size_t last = first; inner.contains(chain.target);) {
      const std::vector<std::size_t>& spans = inner.at(chain.target);
      last = spans[spans[0] == last ? 1 : 0];
      absorbed[last] = true;
      folded.insert(chain.target);
      Extend(StartingAt(chain.target, links[last]), chain);
    }
    links[first] = std::move(chain);
  }
  EraseMarked(absorbed, links);
}

void SettleUnfolded(const std::set<std::string>& amplifiers, Draft& draft,
                    std::set<std::string>& folded, Diagnostics& log) {
  const SpansAt spans_at = FindSpans(amplifiers, draft.links);
  std::vector<bool> dropped(draft.links.size());
  for (const std::string& amplifier : amplifiers) {
    if (!spans_at.contains(amplifier)) folded.insert(amplifier);
  }
  for (const auto& [amplifier, spans] : spans_at) {
    const int line = draft.links[spans[0]].line;
    if (spans.size() == 1 && draft.origin == Origin::kController) {
      log.Warn(line, "left out the line that stops at amplifier " + Quote(amplifier));
      dropped[spans[0]] = true;
    } else {
      log.Warn(line, absl::StrCat(Quote(amplifier), " is marked as an amplifier but has ",
                                  Count(spans.size(), "link"), " and joins no two sites, so it ",
                                  "stays a node; check its type"));
    }
  }
  EraseMarked(dropped, draft.links);
  const SpansAt left = FindSpans(amplifiers, draft.links);
  for (const auto& [amplifier, spans] : spans_at) {
    if (!left.contains(amplifier)) folded.insert(amplifier);
  }
}

void MergeOverlays(std::vector<DraftLink>& links) {
  using Ends = std::pair<std::string, std::string>;
  const auto ends_of = [](const Link& link) { return Ends(std::minmax(link.source, link.target)); };
  // Which overlay rides on which of several fibres is unknown, so each fibre takes them all.
  std::map<Ends, DraftLink> overlays;
  for (const DraftLink& link : links) {
    if (link.is_overlay) AddValues(link, overlays[ends_of(link)]);
  }
  if (overlays.empty()) return;
  std::set<Ends> with_fibre;
  for (DraftLink& link : links) {
    const auto overlay = overlays.find(ends_of(link));
    if (link.is_overlay || overlay == overlays.end()) continue;
    AddValues(overlay->second, link);
    with_fibre.insert(overlay->first);
  }
  std::erase_if(links, [&](const DraftLink& link) {
    return link.is_overlay && with_fibre.contains(ends_of(link));
  });
}

}  // namespace ringsmith::formats
