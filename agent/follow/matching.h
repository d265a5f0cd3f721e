// Decides which of the agent's links each link of a source is. Ids differ between sources, and
// change when one direction of a fibre goes, so ends and ports come first. When in doubt it says
// so: a fibre that was taken for two could seem to protect itself.
#ifndef RINGSMITH_AGENT_FOLLOW_MATCHING_H_
#define RINGSMITH_AGENT_FOLLOW_MATCHING_H_

#include <map>
#include <set>
#include <string>
#include <vector>

#include "solver/topology.h"

namespace ringsmith::follow {

using Ids = std::set<std::string>;

// The agent's id for each id of a source; empty for a link that is none of the agent's.
using Aliases = std::map<std::string, std::string>;

struct MatchHints {
  const Ids& reported;      // The agent's links that this source has reported before.
  const Ids& unpaired;      // The source's links that have one direction, and so other ports.
  const Aliases& previous;  // As the last poll found them.
  bool adds_links = false;
};

// Links between two nodes that nothing tells apart.
struct Doubt {
  std::vector<const Link*> listed{};
  std::vector<const Link*> stored{};
};

// Each listed link is in exactly one of the three.
struct Matching {
  struct Pair {
    const Link* listed;
    const Link* stored;
  };

  std::vector<Pair> pairs{};
  std::vector<const Link*> strangers{};  // Surely none of the stored links.
  std::vector<Doubt> doubts{};
};

// `listed` are the source's links, and `stored` the agent's. The result points into both.
Matching MatchLinks(const std::vector<Link>& listed, const std::vector<Link>& stored,
                    const MatchHints& hints);

// The ports of `link`, in the order of the ends of `like`, which joins the same nodes.
std::pair<std::string, std::string> PortsAlong(const Link& like, const Link& link);

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_MATCHING_H_
