#include "agent/daemon/planning/approval.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "platform/adm/node_config.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// A proposal from a run with `require-approval` stands, as does its rejection. Each new design
// holds its change too, so under `hold` each needs approval until the change is approved or undone.
bool InheritsProposal(const Designs& designs, const AgentOptions& options) {
  const DesignHeader& latest = designs.latest->header;
  return options.guard == GuardMode::kHold && !latest.accepted && !latest.guarded;
}

// The first design replaces whatever the devices hold, even if it has no rings.
bool ChangesDevices(const DesignRecord& active, const DesignRecord& record) {
  return active.header.version == 0 ||
         !TouchedNodes(*active.topology, active.design, *record.topology, record.design).empty();
}

void AddReasons(const Losses& more, Losses& losses) {
  for (const std::string& reason : more.reasons) {
    if (std::find(losses.reasons.begin(), losses.reasons.end(), reason) == losses.reasons.end())
      losses.reasons.push_back(reason);
  }
}

absl::Status CheckIsLatest(const Designs& designs, std::uint64_t version) {
  const DesignHeader& latest = designs.latest->header;
  if (version == 0 || version > latest.version) {
    return absl::NotFoundError(
        absl::StrCat("there is no design ", version, "; the newest is ", latest.version));
  }
  if (version == latest.version) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("design ", version, " is outdated: design ", latest.version,
                   " has followed it, for topology version ", latest.topology_version,
                   "; review that one instead"));
}

}  // namespace

void DecideAcceptance(const Basis& basis, const AgentOptions& options, const Losses& start_hold,
                      DesignRecord& record) {
  DesignHeader& header = record.header;
  const bool inherits = InheritsProposal(basis.designs, options);
  const bool guarded = header.guarded || !start_hold.empty();
  AddReasons(start_hold, record.losses);
  header.accepted = !guarded && !((options.require_approval || inherits) &&
                                  ChangesDevices(*basis.designs.active, record));
  header.guarded = guarded && !inherits;
}

bool IsNeedlessProposal(const Designs& designs, const AgentOptions& options,
                        const Losses& start_hold) {
  if (!designs.pending() || !start_hold.empty()) return false;
  const DesignRecord& proposal = *designs.latest;
  if (!proposal.header.guarded)
    return !options.require_approval && options.guard == GuardMode::kWarn;
  return options.guard == GuardMode::kWarn ||
         (proposal.losses.links.empty() && designs.active->held_rings.empty());
}

Losses HeldLosses(const Designs& designs, const AgentOptions& options, const Losses& start_hold) {
  if (options.guard == GuardMode::kWarn) return {};
  Losses held = designs.pending() ? designs.latest->losses : Losses();
  AddReasons(start_hold, held);
  if (designs.pending() && InheritsProposal(designs, options) && !options.require_approval) {
    held.reasons.emplace_back(
        "a change that was proposed while approval was required has never been approved");
  }
  return held;
}

absl::Status CheckApprovable(const Basis& basis, std::uint64_t version) {
  RINGSMITH_RETURN_IF_ERROR(CheckIsLatest(basis.designs, version));
  const DesignHeader& latest = basis.designs.latest->header;
  if (latest.rejected()) {
    return absl::FailedPreconditionError(
        absl::StrCat("design ", version, " was rejected; a replan makes a new proposal"));
  }
  if (latest.accepted || !basis.IsOutdated()) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("design ", version, " is outdated: the topology (version ",
                   latest.topology_version, " then, ", basis.snapshot.version,
                   " now) or the settings have changed; review the next design instead"));
}

absl::Status CheckRejectable(const Designs& designs, std::uint64_t version) {
  RINGSMITH_RETURN_IF_ERROR(CheckIsLatest(designs, version));
  if (!designs.latest->header.accepted) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("design ", version, " is in service, and no proposal; to undo it, roll back"));
}

}  // namespace ringsmith
