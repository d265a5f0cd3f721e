// All that the push remembers about one device.
#ifndef RINGSMITH_AGENT_PUSH_DEVICE_RECORD_H_
#define RINGSMITH_AGENT_PUSH_DEVICE_RECORD_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/time/time.h"
#include "agent/push/intent.h"
#include "agent/push/push_status.h"
#include "platform/adm/driver.h"

namespace ringsmith::push {

// A run of failures, and when to try again.
struct Trouble {
  std::string error{};
  int failures = 0;
  absl::Time retry_at = absl::InfinitePast();

  // Returns whether the error is news.
  bool Record(std::string message, absl::Time now, const PushOptions& options);
};

struct DeviceRecord {
  std::shared_ptr<AdmDriver> driver{};
  SharedConfig config{};  // What it held when last seen.
  // A write that has begun since, until its confirmation or a reading tells what became of it.
  SharedConfig attempted{};
  std::uint64_t seen_in_pass = 0;
  std::uint64_t tried_version = 0;  // The newest design under which it had a chance to answer.
  // Unless 0, `config` is in doubt until a reading ends whose job has at least this serial.
  std::uint64_t doubted_until = 0;
  Trouble contact{};      // Cleared by a reading.
  Trouble refusal{};      // Cleared by a write, or when none is needed.
  int failed_writes = 0;  // Likewise. It counts failed builds too.
  int lost_sessions = 0;  // In quick succession.
  absl::Time session_lost_at = absl::InfinitePast();
  bool needs_rewrite = false;
  bool guessed = false;  // As in its last Reading.
  DeviceStatus status{};

  bool unreachable() const { return !contact.error.empty(); }
  bool needs_reading() const {
    return config == nullptr || attempted != nullptr || doubted_until > 0 || unreachable();
  }
  bool failing() const;
  // Whether it held exactly `wanted`, which may be null, when last seen.
  bool Holds(const SharedConfig& wanted) const;

  // Takes in a reading. Returns how it departs from what the device should have held, or "".
  std::string NoteReading(Reading reading, const SharedConfig& wanted, bool resumed);
  // Counts a session that has ended. One that keeps ending makes the device unreachable.
  void NoteLostSession(absl::Time now, const PushOptions& options);
  // A device that is held counts as updating until the next plan. Returns whether it was held.
  bool EndHold();
  // `blame` is the error with which it made a new ring fail, and `hold` what holds its change back.
  void UpdateState(bool in_sync, bool quiet, const std::string& blame, const std::string& hold);
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_DEVICE_RECORD_H_
