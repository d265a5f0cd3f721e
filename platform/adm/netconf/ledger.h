// What the agent has sent to one device.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_LEDGER_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_LEDGER_H_

#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/ring_codec.h"
#include "platform/system/whole_file.h"

namespace ringsmith::netconf {

// A template cannot be run backward, and a vendor's model may have no place for some values. So
// each assignment is noted in a file before it is sent, and an entry on the device is recognised by
// rendering the assignments that it could be. Without the file, rings that are intended are still
// recognised, and old ones are known by their id alone.
class Ledger {
 public:
  Ledger(std::filesystem::path file, std::string node);

  // The assignments behind `entries`. Leaves out an entry that may be the operator's: one that was
  // never sent, is not as `intended`, and does not have "ringsmith" in its path.
  Reading Recognise(const RingCodec& codec, const RingEntries& entries, const NodeConfig& intended);

  // Keeps just the assignments in `configs`. Any that is new is on disk when this returns.
  absl::Status Keep(const std::vector<const NodeConfig*>& configs);
  absl::Status Remove();

 private:
  const std::vector<RingAssignment>& Sent();

  const StagedFile file_;
  NodeConfig sent_;  // A ring occurs twice while its values change. Nothing is marked as owned.
  bool loaded_ = false;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_LEDGER_H_
