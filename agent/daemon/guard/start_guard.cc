#include "agent/daemon/guard/start_guard.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/daemon/planning/ring_facts.h"
#include "platform/store/codec.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr char kNetconfNodesNote[] = "netconf-nodes";

// `before` and `now` are the NETCONF nodes of the last run and of this one, sorted.
std::vector<std::string> NodesPassingToFiles(const Topology& topology,
                                             const std::vector<std::string>& before,
                                             const std::vector<std::string>& now) {
  std::vector<std::string> nodes;
  for (const Node& node : topology.nodes) {
    if (std::binary_search(before.begin(), before.end(), node.id) &&
        !std::binary_search(now.begin(), now.end(), node.id)) {
      nodes.push_back(node.id);
    }
  }
  return nodes;
}

}  // namespace

absl::Status StartGuard::Judge(const Designs& designs, std::vector<std::string> netconf_nodes,
                               const AgentOptions& options) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::string restored, store_.GetNote(kRestoredNote));
  RINGSMITH_ASSIGN_OR_RETURN(const std::string note, store_.GetNote(kNetconfNodesNote));
  std::vector<std::string> before;
  if (!note.empty()) RINGSMITH_RETURN_IF_ERROR(DecodeNote(note, before));
  std::sort(netconf_nodes.begin(), netconf_nodes.end());

  Losses found;
  if (!restored.empty()) {
    found.reasons.emplace_back(
        "the state comes from a backup, so its rings and cuts may be out of date");
  }
  const auto passing = NodesPassingToFiles(*designs.active->topology, before, netconf_nodes);
  if (!passing.empty()) {
    found.reasons.push_back(
        "the settings no longer name a NETCONF device, so only files are written, for " +
        NameSome(passing, "node"));
  }
  const bool hold = options.guard == GuardMode::kHold;
  // Under `hold` the proposal simply stays one, and the design in service may be pushed.
  if (!hold && !options.require_approval && designs.pending()) {
    found.reasons.push_back(absl::StrCat("design ", designs.latest->header.version,
                                         " was never approved, and now needs no approval"));
  }
  for (const std::string& reason : found.reasons)
    Log(LogLevel::kWarning, "guard", {{"held", hold}, {"loss", reason}});

  const absl::MutexLock lock(&mutex_);
  netconf_nodes_ = std::move(netconf_nodes);
  warned_ = !hold && !found.empty();
  if (hold) held_ = std::move(found);
  // The agent must start on a full disk too. At worst, the next start finds the same again.
  if (held_.empty() && (!restored.empty() || before != netconf_nodes_))
    ForgetFindings().IgnoreError();
  return absl::OkStatus();
}

Losses StartGuard::held() const {
  const absl::MutexLock lock(&mutex_);
  return held_;
}

absl::Status StartGuard::Confirm() {
  const absl::MutexLock lock(&mutex_);
  if (held_.empty()) return absl::OkStatus();
  RINGSMITH_RETURN_IF_ERROR(ForgetFindings());
  held_ = {};
  return absl::OkStatus();
}

bool StartGuard::warned() const {
  const absl::MutexLock lock(&mutex_);
  return warned_;
}

absl::Status StartGuard::ForgetFindings() {
  RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kNetconfNodesNote, Encode(netconf_nodes_)));
  return store_.PutNote(kRestoredNote, "");
}

}  // namespace ringsmith
