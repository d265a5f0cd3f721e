// Requests for fresh readings of certain devices.
#ifndef RINGSMITH_AGENT_PUSH_INQUIRIES_H_
#define RINGSMITH_AGENT_PUSH_INQUIRIES_H_

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "agent/push/dispatcher.h"
#include "platform/adm/node_config.h"

namespace ringsmith::push {

struct Inquiry {
  std::uint64_t after_serial = 0;  // Jobs up to this one are too old to answer it.
  std::set<std::string> awaited{};
  NetworkConfig found{};
  std::map<std::string, std::string> errors{};  // By node.

  // Once nothing is awaited: what was found, or which devices did not answer.
  absl::StatusOr<NetworkConfig> TakeResult();
};

// An inquiry is dropped when its maker lets go of it. Not thread-safe, nor are the inquiries.
class Inquiries {
 public:
  std::shared_ptr<Inquiry> Add(const std::vector<std::string>& nodes, std::uint64_t last_serial);
  // Takes the outcome of a kRead.
  void Answer(const Job& job);

 private:
  std::vector<std::weak_ptr<Inquiry>> open_;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_INQUIRIES_H_
