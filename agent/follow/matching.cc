#include "agent/follow/matching.h"

#include <algorithm>
#include <functional>
#include <string_view>

namespace ringsmith::follow {
namespace {

// The links between two nodes that are not matched yet.
using Route = Doubt;
// Gives what two links must agree in to be one; empty if a link does not say.
using KeyOf = std::function<std::string(const Link&)>;

std::string Id(const Link& link) { return link.id; }

// "First" and "second" are by the nodes' names, so the way that a link is written does not count.
std::string FirstPort(const Link& link) {
  return link.source <= link.target ? link.source_port : link.target_port;
}

std::string SecondPort(const Link& link) {
  return link.source <= link.target ? link.target_port : link.source_port;
}

std::string BothPorts(const Link& link) {
  if (link.source_port.empty() || link.target_port.empty()) return "";
  return FirstPort(link) + "\n" + SecondPort(link);
}

bool PortsDiffer(const Link& a, const Link& b) {
  const auto differ = [](const std::string& x, const std::string& y) {
    return !x.empty() && !y.empty() && x != y;
  };
  return differ(FirstPort(a), FirstPort(b)) || differ(SecondPort(a), SecondPort(b));
}

class Matcher {
 public:
  explicit Matcher(const MatchHints& hints) : hints_(hints) {}

  Matching Run(const std::vector<Link>& listed, const std::vector<Link>& stored) {
    for (const Link& link : listed) RouteOf(link).listed.push_back(&link);
    for (const Link& link : stored) RouteOf(link).stored.push_back(&link);
    const KeyOf alias = [this](const Link& link) {
      const auto entry = hints_.previous.find(link.id);
      return entry == hints_.previous.end() ? "" : entry->second;
    };
    for (auto& [ends, route] : routes_) {
      same_port_names_ |= PairBy(BothPorts, BothPorts, route);
      PairBy(alias, Id, route);
      PairBy(Id, Id, route);
      same_port_names_ |= PairBy(FirstPort, FirstPort, route);
      same_port_names_ |= PairBy(SecondPort, SecondPort, route);
    }
    for (auto& [ends, route] : routes_) SettleByEnds(route);
    return std::move(matching_);
  }

 private:
  Route& RouteOf(const Link& link) { return routes_[std::minmax(link.source, link.target)]; }

  // Pairs the links whose key is that of one link on each side. Returns whether there were any.
  bool PairBy(const KeyOf& listed_key, const KeyOf& stored_key, Route& route) {
    if (route.listed.empty() || route.stored.empty()) return false;
    std::map<std::string, Route> by_key;
    for (const Link* link : route.listed) by_key[listed_key(*link)].listed.push_back(link);
    for (const Link* link : route.stored) by_key[stored_key(*link)].stored.push_back(link);
    std::set<const Link*> paired;
    for (const auto& [key, alike] : by_key) {
      if (key.empty() || alike.listed.size() != 1 || alike.stored.size() != 1) continue;
      matching_.pairs.push_back({alike.listed[0], alike.stored[0]});
      paired.insert({alike.listed[0], alike.stored[0]});
    }
    for (auto* side : {&route.listed, &route.stored}) {
      std::erase_if(*side, [&paired](const Link* link) { return paired.contains(link); });
    }
    return !paired.empty();
  }

  bool MayBeOne(const Link& listed, const Link& stored) const {
    const auto earlier = hints_.previous.find(listed.id);
    const bool was_stranger = earlier != hints_.previous.end() && earlier->second.empty();
    // It was listed beside that link, and does not take its place when that is cut.
    if (was_stranger && hints_.reported.contains(stored.id)) return false;
    return !same_port_names_ || hints_.unpaired.contains(listed.id) || !PortsDiffer(listed, stored);
  }

  void SettleByEnds(const Route& route) {
    if (route.listed.size() == 1 && route.stored.size() == 1 &&
        MayBeOne(*route.listed[0], *route.stored[0])) {
      matching_.pairs.push_back({route.listed[0], route.stored[0]});
      return;
    }
    Doubt doubt{.stored = route.stored};
    for (const Link* listed : route.listed) {
      // The ports of a link that came from elsewhere may be wrong, so they prove no second fibre.
      const bool in_doubt =
          std::any_of(route.stored.begin(), route.stored.end(), [&](const Link* stored) {
            return MayBeOne(*listed, *stored) ||
                   (hints_.adds_links && !hints_.reported.contains(stored->id));
          });
      (in_doubt ? doubt.listed : matching_.strangers).push_back(listed);
    }
    if (!doubt.listed.empty()) matching_.doubts.push_back(std::move(doubt));
  }

  const MatchHints& hints_;
  std::map<std::pair<std::string_view, std::string_view>, Route> routes_;
  // Some link matches by a port. If none does, the two sides call ports differently.
  bool same_port_names_ = false;
  Matching matching_;
};

}  // namespace

Matching MatchLinks(const std::vector<Link>& listed, const std::vector<Link>& stored,
                    const MatchHints& hints) {
  return Matcher(hints).Run(listed, stored);
}

std::pair<std::string, std::string> PortsAlong(const Link& like, const Link& link) {
  if (like.source == link.source) return {link.source_port, link.target_port};
  return {link.target_port, link.source_port};
}

}  // namespace ringsmith::follow
