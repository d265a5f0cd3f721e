// Works through the changes of one update, and gathers all its faults rather than stop at the
// first.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_STAGER_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_STAGER_H_

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "agent/daemon/topology/overlay.h"
#include "agent/daemon/topology/topology_table.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

// Call one of the two Take methods, then Finish. `table` and `rules` must outlive it.
class Stager {
 public:
  Stager(const TopologyTable& table, const RingRules& rules, absl::Time now);

  void Take(const v1::ApplyChangesRequest& batch);
  void Take(const v1::ReplaceTopologyRequest& request);

  // The net effect and its counts, or InvalidArgument with one line per fault.
  absl::StatusOr<UpdateRecord> Finish();

 private:
  void Apply(const v1::Change& change, int number, const std::string& mark);
  void AddNode(const Node& node);
  void SetNode(const Node& node);
  void RemoveNode(const v1::RemoveNode& removal);
  void AddLink(const Link& link, bool new_nodes);
  void SetLink(const v1::SetLink& change);
  void Mark(const std::string& link, const std::string& mark, bool down);
  void MarkSrlg(const std::string& srlg, const std::string& mark, bool down);
  void PutLink(Link link, std::vector<std::string> marks);
  void KeepCutsOfRenamedLinks(const std::vector<Link>& links);

  template <typename Item>
  std::optional<Item> Existing(const Overlay<Item>& items, const char* kind, const std::string& id);
  void CheckAgainstRules(const Link& link);
  void CheckLinkEnds();
  std::vector<std::string> LinksAt(const std::string& node);
  void Index(const Link& link);
  void Report(std::string fault);
  void Report(std::vector<std::string> faults);

  const TopologyTable& table_;
  const RingRules& rules_;
  const absl::Time now_;
  Overlay<Node> nodes_;
  Overlay<StoredLink> links_;
  std::set<std::string> removed_nodes_;
  std::set<std::string> added_links_;
  // The links that each node has or had. Built only for a batch that removes a node.
  absl::flat_hash_map<std::string, std::set<std::string>> incidence_;
  bool indexed_ = false;
  int srlg_changes_ = 0;
  std::vector<std::string> faults_;
  std::size_t fault_count_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_STAGER_H_
