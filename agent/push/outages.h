// The links that are down, or were so lately that a ring may still carry their traffic.
#ifndef RINGSMITH_AGENT_PUSH_OUTAGES_H_
#define RINGSMITH_AGENT_PUSH_OUTAGES_H_

#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/time/time.h"

namespace ringsmith::push {

class Outages {
 public:
  // As Pusher::SetLinkStates. Returns the links that have just gone down.
  std::vector<std::string> Set(std::set<std::string> down,
                               const std::map<std::string, absl::Duration>& up_for, absl::Time now);
  // A link that a newer design no longer has counts as down until that design takes over.
  void NoteRemoved(const std::string& link) { removed_.insert(link); }
  void ForgetRemoved() { removed_.clear(); }
  // A ring that is built after a link came up has no traffic to return to it.
  void NoteBuild(const std::string& ring, absl::Time now);

  bool IsDown(const std::string& link) const {
    return down_.contains(link) || removed_.contains(link);
  }
  // When `link` came up, if that was lately and `ring` is older; otherwise the infinite past.
  absl::Time UpSince(const std::string& link, const std::string& ring) const;

 private:
  std::set<std::string> down_;
  std::set<std::string> removed_;
  std::map<std::string, absl::Time> up_since_;  // By link.
  std::map<std::string, absl::Time> built_at_;  // By ring, while `up_since_` has any link.
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_OUTAGES_H_
