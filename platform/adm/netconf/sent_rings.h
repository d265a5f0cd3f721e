// What the agent has sent to one device.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_SENT_RINGS_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_SENT_RINGS_H_

#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "platform/adm/config_json.h"
#include "platform/adm/device_notes.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/model/ring_codec.h"

namespace ringsmith::netconf {

// A vendor's model may have no place for some values, and its lists may hold the operator's entries
// too. So each assignment is noted before it is sent, and an entry on the device is recognised by
// rendering the assignments that it could be. What is neither noted nor intended is left to
// InferRing. Not thread-safe.
class SentRings {
 public:
  // `notes` must outlive this. The first release kept them in `old_file`.
  SentRings(DeviceNotes& notes, std::string node, std::filesystem::path old_file);

  // Must succeed before the other calls. Moves the old file into the notes.
  absl::Status Load();

  // The assignments behind `entries`. An entry may be the operator's, and is left out of the
  // configuration, unless it was once sent, is an intended ring or has "ringsmith" in its path.
  // One that is as intended is noted, so that it is still known when the intent changes.
  Reading Recognise(const RingCodec& codec, const RingEntries& entries, const NodeConfig& intended);

  // Keeps just the assignments in `configs`. Any that is new is on disk when this succeeds.
  absl::Status Keep(const std::vector<const NodeConfig*>& configs);

 private:
  void RecogniseOne(const RingCodec& codec, const std::string& id, const RingEntry& entry,
                    const RingAssignment* wanted, Reading& reading);
  bool Note(RingAssignment ring, SentRecord& record) const;
  absl::Status Save();

  DeviceNotes& notes_;
  const std::filesystem::path old_file_;
  SentRecord sent_;  // A ring occurs twice while its values change. Nothing is marked as owned.
  bool loaded_ = false;
  bool unsaved_ = false;  // `sent_` has news that the notes lack.
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_SENT_RINGS_H_
