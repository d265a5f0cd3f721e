// Simulated ADMs that fail in every way, and that check each write against the promises of the
// push.
#ifndef RINGSMITH_TESTS_AGENT_PUSH_SIMULATED_NETWORK_H_
#define RINGSMITH_TESTS_AGENT_PUSH_SIMULATED_NETWORK_H_

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "agent/push/exposure.h"
#include "agent/push/intent.h"
#include "platform/adm/node_config.h"

namespace ringsmith::push {

// The moment at which the agent was last seen idle. What it does later rests on newer knowledge.
struct IdleMark {
  std::int64_t tick = 0;
  std::uint64_t version = 0;
};

struct SimulatedAdm {
  NodeConfig running{};
  std::optional<NodeConfig> candidate{};
  std::optional<NodeConfig> rollback{};  // Set while a commit awaits its confirmation.
  bool commits_are_final = false;
  bool dead = false;  // Every call times out.
  int writes = 0;

  std::int64_t prepared_at = 0;
  IdleMark prepared_after{};
  std::int64_t tampered_at = -1;
  bool tampered_unseen = false;  // The agent has had no sign of it yet.
};

// How much the agent can know of the devices.
enum class Knowledge {
  kWhole,      // It is idle, and all devices answer.
  kPartial,    // Calls are under way, or have failed.
  kBeingRead,  // Some device has yet to answer or fail since the agent or its session started.
};

class SimulatedNetwork {
 public:
  SimulatedAdm& adm(const std::string& node);
  const std::map<std::string, SimulatedAdm>& adms() const { return adms_; }

  // What the checks need to know of the agent.
  void NoteDesign(const Intent& intent);
  void NoteDownLinks(const std::set<std::string>& links);
  void NoteIdle() { idle_ = {++tick_, latest_.version}; }
  void NotePrepareSent(const std::string& node);
  void NoteCommitSent(const std::string& node);
  void NotePaused(bool paused);

  // These return false where a device would refuse.
  bool Commit(const std::string& node);
  bool Confirm(const std::string& node);
  // As on an abort, the end of the confirm timeout, a restart, or the first reading of a session.
  void RollBack(const std::string& node);
  // A change behind the agent's back.
  void Tamper(const std::string& node, NodeConfig config);

  // They take time in proportion to the network at each step.
  void SkipChecks() { checks_ = false; }
  bool checks() const { return checks_; }
  bool HoldsLatestDesign() const;
  // From now on, each link that stays protected must have a complete ring after every write.
  void RequireRingsFromHere();
  // Whatever `claimed` does not call exposed or lost must truly not be. With kWhole, the reverse
  // must hold too.
  void CheckExposure(const Topology& now, const Exposure& claimed, Knowledge knowledge);
  int exposed_links_checked() const { return exposed_links_checked_; }
  const std::vector<std::string>& violations() const { return violations_; }
  int guarded_ends_checked() const { return guarded_ends_checked_; }
  int lowered_loads_checked() const { return lowered_loads_checked_; }
  int frozen_rings_checked() const { return frozen_rings_checked_; }

 private:
  using End = std::pair<std::string, std::string>;  // A link and one of its nodes.

  void Write(const std::string& node, const NodeConfig& config, std::optional<NodeConfig> rollback);
  bool IsComplete(const RingAssignment& ring) const;
  std::map<End, RingMap> GuardedEnds() const;
  bool TamperedSince(const IdleMark& mark, const std::vector<std::string>& nodes) const;
  void CheckGuards(const std::string& writer, const std::map<End, RingMap>& before);
  std::map<End, double> GuardedLoads() const;
  void CheckLoads(const std::string& writer, const std::map<End, double>& before);
  // By ring; empty unless the link's load is split at that node.
  std::map<std::string, double> SharesAt(const std::string& node, const std::string& link);
  bool EndSurvives(const std::string& node, const Link& link, const Topology& now);
  const RingAssignment* OwnerAt(const std::string& node, const std::string& link);
  bool Survives(const Link& link, double load, const RingAssignment* owner, const Topology& now);
  void CheckRequiredRings(const std::string& writer);
  void CheckFrozenRing(const std::string& node, const RingAssignment& ring, const NodeConfig& next);

  std::map<std::string, SimulatedAdm> adms_;
  Intent latest_;
  std::map<std::string, Route> routes_;                     // Of every ring there ever was.
  std::map<std::string, std::uint64_t> protected_since_;    // By link.
  std::map<std::string, std::int64_t> last_commit_by_cut_;  // By down link.
  std::map<std::uint64_t, std::map<std::string, double>>
      loads_;  // By version and link: all its shares.
  std::set<std::string> must_have_ring_;
  std::int64_t tick_ = 0;
  std::int64_t last_commit_at_ = 0;
  std::optional<std::int64_t> last_commit_by_pause_;
  IdleMark idle_;
  bool checks_ = true;
  std::vector<std::string> violations_;
  int guarded_ends_checked_ = 0;
  int lowered_loads_checked_ = 0;
  int frozen_rings_checked_ = 0;
  int exposed_links_checked_ = 0;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_TESTS_AGENT_PUSH_SIMULATED_NETWORK_H_
