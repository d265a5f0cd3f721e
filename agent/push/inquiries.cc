#include "agent/push/inquiries.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/push/push_status.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {

absl::StatusOr<NetworkConfig> Inquiry::TakeResult() {
  if (errors.empty()) return std::move(found);
  PushStatus failed;
  for (const auto& [node, error] : errors)
    failed.devices.push_back({.node = node, .last_error = error});
  return absl::FailedPreconditionError(absl::StrCat(Count(errors.size(), "device"),
                                                    " could not be read; mend that and try again\n",
                                                    StallReason(failed)));
}

std::shared_ptr<Inquiry> Inquiries::Add(const std::vector<std::string>& nodes,
                                        std::uint64_t last_serial) {
  auto inquiry = std::make_shared<Inquiry>(
      Inquiry{.after_serial = last_serial, .awaited = {nodes.begin(), nodes.end()}});
  open_.push_back(inquiry);
  return inquiry;
}

void Inquiries::Answer(const Job& job) {
  std::erase_if(open_, [](const std::weak_ptr<Inquiry>& entry) { return entry.expired(); });
  for (const std::weak_ptr<Inquiry>& entry : open_) {
    const std::shared_ptr<Inquiry> inquiry = entry.lock();
    if (inquiry == nullptr || job.serial <= inquiry->after_serial ||
        inquiry->awaited.erase(job.node) == 0) {
      continue;
    }
    if (!job.status.ok()) {
      inquiry->errors[job.node] = OneLine(std::string(job.status.message()));
      continue;
    }
    NodeConfig& config = inquiry->found[job.node] = job.reading->config;
    for (const RingAssignment& ring : job.reading->unclaimed) config.Put(ring);
  }
}

}  // namespace ringsmith::push
