#include "agent/follow/difference.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::follow {
namespace {

Ids SetOf(const std::vector<std::string>& ids) { return {ids.begin(), ids.end()}; }

std::string QuoteIds(const std::vector<const Link*>& links) {
  std::vector<std::string> ids;
  ids.reserve(links.size());
  for (const Link* link : links) ids.push_back(link->id);
  return QuoteSome(ids);
}

template <typename Item>
absl::flat_hash_map<std::string, const Item*> ById(const std::vector<Item>& items) {
  absl::flat_hash_map<std::string, const Item*> index;
  for (const Item& item : items) index.emplace(item.id, &item);
  return index;
}

class Differ {
 public:
  Differ(const ReadResult& reading, const Topology& stored, const Memory& memory,
         const Policy& policy)
      : reading_(reading),
        stored_(stored),
        memory_(memory),
        policy_(policy),
        owned_(policy.fields),
        unpaired_(SetOf(reading.unpaired_links)),
        no_state_(SetOf(reading.unstated.down)),
        no_weight_(SetOf(reading.unstated.weight)),
        no_length_(SetOf(reading.unstated.length)),
        stored_links_(ById(stored.links)) {
    for (const Link& link : stored.links) {
      mean_load_ += link.weight / static_cast<double>(stored.links.size());
    }
  }

  absl::StatusOr<Difference> Run() {
    const Matching matching =
        MatchLinks(reading_.topology.links, stored_.links,
                   {memory_.reported, unpaired_, memory_.aliases, policy_.adds_links});
    for (const auto& [listed, stored] : matching.pairs) Follow(*listed, *stored);
    for (const Doubt& doubt : matching.doubts) Leave(doubt);
    RINGSMITH_RETURN_IF_ERROR(MarkVanished());
    RINGSMITH_RETURN_IF_ERROR(CheckOverlap(matching));
    SettleStrangers(matching.strangers);
    SettleNodes();
    if (owned_.state && !unpaired_.empty() && PairsMostLinks()) {
      result_.warnings.push_back(absl::StrCat("only one direction is listed of ",
                                              QuoteSome(reading_.unpaired_links),
                                              ", which counts as down"));
    }
    return std::move(result_);
  }

 private:
  // If not, the source lists most fibres once, and one direction stands for both.
  bool PairsMostLinks() const { return 2 * unpaired_.size() <= reading_.topology.links.size(); }

  bool IsDown(const Link& listed) const {
    return listed.down || (unpaired_.contains(listed.id) && PairsMostLinks());
  }

  void Mark(const std::string& id, bool down) {
    down = down && owned_.state;
    if (down == memory_.marked.contains(id)) return;
    v1::Change& change = result_.marks.emplace_back();
    *(down ? change.mutable_link_down() : change.mutable_link_up()) = id;
  }

  void Follow(const Link& listed, const Link& stored) {
    result_.reported.insert(stored.id);
    result_.aliases[listed.id] = stored.id;
    if (IsDown(listed) || !no_state_.contains(listed.id) || !owned_.state) {
      Mark(stored.id, IsDown(listed));
    }
    // Its values would be those of the direction that is left.
    if (!IsDown(listed) || !unpaired_.contains(listed.id)) SetValues(listed, stored);
  }

  bool TakesLoad(double load, double stored) {
    if (std::abs(load - stored) > policy_.load_tolerance * std::max(stored, mean_load_))
      return true;
    const bool taken = load > stored && policy_.small_rises;
    result_.has_small_rise |= taken;
    return taken;
  }

  void SetValues(const Link& listed, const Link& stored) {
    v1::SetLink set;
    if (owned_.weights && !no_weight_.contains(listed.id) &&
        TakesLoad(listed.weight, stored.weight)) {
      set.set_weight(listed.weight);
    }
    // A great circle is better than no length, and worse than any other.
    if (owned_.lengths && listed.length_km && listed.length_km != stored.length_km &&
        (!no_length_.contains(listed.id) || !stored.length_km)) {
      set.set_length_km(*listed.length_km);
    }
    if (owned_.srlgs && !listed.srlgs.empty() && SetOf(listed.srlgs) != SetOf(stored.srlgs)) {
      set.mutable_srlgs()->mutable_names()->Assign(listed.srlgs.begin(), listed.srlgs.end());
    }
    if (owned_.ports) {
      const auto [first, second] = PortsAlong(stored, listed);
      if (!first.empty() && first != stored.source_port) set.set_source_port(first);
      if (!second.empty() && second != stored.target_port) set.set_target_port(second);
    }
    if (set.ByteSizeLong() == 0) return;
    set.set_id(stored.id);
    *result_.values.emplace_back().mutable_set_link() = std::move(set);
  }

  // If one of these links is cut, it could be any that the source has reported.
  void Leave(const Doubt& doubt) {
    std::vector<std::string> reported;
    for (const Link* link : doubt.stored) {
      if (memory_.reported.contains(link->id)) reported.push_back(link->id);
    }
    const bool cut = doubt.listed.size() < reported.size() ||
                     std::any_of(doubt.listed.begin(), doubt.listed.end(),
                                 [this](const Link* link) { return IsDown(*link); });
    for (const std::string& id : reported) {
      result_.reported.insert(id);
      Mark(id, cut);
    }
    const Link& first = *doubt.listed[0];
    result_.faults.push_back(absl::StrCat(
        "cannot match ", QuoteIds(doubt.listed), " to the agent's ", QuoteIds(doubt.stored),
        " between ", Quote(first.source), " and ", Quote(first.target),
        "; give the agent's links the source's ports or ids, and add any other with 'link add'"));
  }

  absl::Status MarkVanished() {
    std::size_t were_up = 0;
    std::size_t lost = 0;
    for (const std::string& id : memory_.reported) {
      if (!stored_links_.contains(id)) continue;
      const bool was_up = !memory_.marked.contains(id);
      were_up += was_up ? 1 : 0;
      if (result_.reported.contains(id)) continue;
      lost += was_up ? 1 : 0;
      Mark(id, true);
      // Without a mark, it would count as lost anew at each poll.
      if (owned_.state) result_.reported.insert(id);
    }
    if (lost < 2 || 2 * lost <= were_up || policy_.force) return absl::OkStatus();
    return absl::DataLossError(
        absl::StrCat("the reply has suddenly lost ", lost, " of its ", were_up,
                     " links, and is ignored; if they are really gone, follow once with --force"));
  }

  // The same network under other names would be added a second time.
  absl::Status CheckOverlap(const Matching& matching) const {
    if (!result_.reported.empty() || !matching.doubts.empty()) return absl::OkStatus();
    if (policy_.adds_links && (stored_.links.empty() || policy_.force)) return absl::OkStatus();
    if (stored_.links.empty()) {
      return absl::FailedPreconditionError(
          "the agent has no links to match; load some, or follow the source that adds them");
    }
    const Link& listed = reading_.topology.links[0];
    return absl::FailedPreconditionError(absl::StrCat(
        "no link of the reply is one of the agent's: it has nodes such as ", Quote(listed.source),
        ", and the agent ", Quote(stored_.links[0].source), "; map the names with --rename",
        policy_.adds_links ? ", or add it as another network: follow once with --force" : ""));
  }

  void SettleStrangers(const std::vector<const Link*>& strangers) {
    std::vector<const Link*> clashing;
    for (const Link* link : strangers) {
      const bool clashes = policy_.adds_links && stored_links_.contains(link->id);
      if (clashes) clashing.push_back(link);
      if (policy_.adds_links && !clashes) {
        Add(*link);
      } else {
        result_.aliases[link->id] = "";
      }
    }
    if (!clashing.empty()) {
      result_.faults.push_back(
          absl::StrCat("the agent has other links under the ids ", QuoteIds(clashing),
                       "; remove those if they have moved, or map the nodes' names with --rename"));
    }
    if (policy_.adds_links || strangers.empty()) return;
    result_.warnings.push_back(
        absl::StrCat("left out ", Count(strangers.size(), "link"),
                     " that the agent lacks, as this source adds none: ", QuoteIds(strangers)));
  }

  // It gets its length whoever owns that, since --max-ring-km refuses a link without one.
  void Add(Link link) {
    link.down = owned_.state && IsDown(link);
    if (!owned_.weights) link.weight = Link().weight;
    if (!owned_.srlgs) link.srlgs.clear();
    if (!owned_.ports) link.source_port = link.target_port = "";
    *result_.values.emplace_back().mutable_add_link()->mutable_link() = ToProto(link);
    result_.has_new_links = true;
    result_.reported.insert(link.id);
    result_.aliases[link.id] = link.id;
    ends_of_new_links_.insert({link.source, link.target});
  }

  void SettleNodes() {
    const auto stored_nodes = ById(stored_.nodes);
    Ids settled;  // --rename may give several nodes one name.
    for (Node node : reading_.topology.nodes) {
      if (!settled.insert(node.id).second) continue;
      if (!owned_.locations) node.location.reset();
      const auto stored = stored_nodes.find(node.id);
      if (stored == stored_nodes.end()) {
        if (!ends_of_new_links_.contains(node.id)) continue;
        *result_.values.emplace_back().mutable_add_node() = ToProto(node);
      } else if (node.location && node.location != stored->second->location) {
        *result_.values.emplace_back().mutable_set_node() = ToProto(node);
      }
    }
  }

  const ReadResult& reading_;
  const Topology& stored_;
  const Memory& memory_;
  const Policy& policy_;
  const Fields& owned_;
  // Of the source's ids.
  const Ids unpaired_, no_state_, no_weight_, no_length_;
  const absl::flat_hash_map<std::string, const Link*> stored_links_;
  double mean_load_ = 0;
  Ids ends_of_new_links_;
  Difference result_;
};

}  // namespace

absl::StatusOr<Difference> FindDifference(const ReadResult& reading, const Topology& stored,
                                          const Memory& memory, const Policy& policy) {
  return Differ(reading, stored, memory, policy).Run();
}

}  // namespace ringsmith::follow
