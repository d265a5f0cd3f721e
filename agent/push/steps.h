// Decides which writes are safe to make next. All of make-before-break is here.
//
// Invariant. Call an end of a link *guarded* if the ring that owns the link at that node is
// complete: configured, for good, on all its nodes. No write of ours unguards an end of a link that
// the design protects. So a link that is protected before and after a push always has a complete
// ring.
//
// Proof. A write can unguard an end only by changing its owner or by taking its owner off some
// node. These are all the writes there are:
//  1. Build: adds a new ring, owning nothing, to its nodes. Rolling that back, or withdrawing a
//     half-built ring, takes away a ring that owns nothing.
//  2. Mend: restores or updates one node's part in a ring, and keeps the ownership it had.
//  3. Move: at one node, hands a link from one ring to another in a single write. The new owner is
//     complete, or else the end had no owner.
//  4. Retire: takes an old ring off a node, once every protected link on it is owned at both ends
//     by other, complete rings, or once it is incomplete already and owns nothing.
// Writes that are under way together do not undermine each other: 1 and 4 remove only rings that
// own nothing and, being incomplete or old, are given nothing by 3. A device with a write under
// way, or one whose outcome is unknown, is not current: no ring through it counts as complete, and
// a ring counts as an owner there if it is one before or after that write. This covers the writes
// of an older design too. After a crash the agent knows neither of such writes nor which builds
// had failed, so it withdraws only a ring that it has read to be incomplete.
//
// Amounts. Where a link's load is split, read "owns" as "is the owner or has a share", and call the
// shares at an end that are on complete rings its *guarded load*. No write of ours takes that below
// both what it was and what the design being pushed gives the link. For 1 and 4 remove only rings
// without a share, and 2 keeps the shares that it finds. 3 replaces the whole split at that end in
// one write: if any share falls, then all rings of the new split are complete, so the guarded load
// is the design's; and if none falls, neither does the guarded load. A ring's rate never changes,
// and each link has all of it, so no move needs another link to move first.
//
// An id must stand for one route: the agent numbers new rings past all that it reads from devices.
//
// What the rules believe is as new as the last reading. A device may restart empty just after that;
// `Change::relies_on` lets the caller keep that window short.
//
// A ring with a down link is frozen: it is not retired or updated, and loses no load. Only a part
// that has gone missing is restored. It stays so until its devices have returned the traffic to
// that link. No new ring is built over a down link.
#ifndef RINGSMITH_AGENT_PUSH_STEPS_H_
#define RINGSMITH_AGENT_PUSH_STEPS_H_

#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "agent/push/intent.h"
#include "agent/push/survey.h"

namespace ringsmith::push {

// Writes to make in one transaction.
struct Change {
  std::map<std::string, SharedConfig> writes{};  // By node.
  std::vector<std::string> new_rings{};
  std::set<std::string> relies_on{};  // Nodes whose state makes the change safe.
  std::set<std::string> links{};      // The links of every ring that it alters.
};

struct Steps {
  std::vector<Change> changes{};                        // No two write to the same node.
  std::map<std::string, std::string> held{};            // By node: why a cut holds its change back.
  absl::Time first_hold_ends = absl::InfiniteFuture();  // Of those that end by themselves.
  std::set<std::string> ready{};  // The failed builds that are complete after all.
};

Steps NextSteps(const Situation& situation);

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_STEPS_H_
