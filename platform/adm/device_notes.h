// Where drivers keep what they must remember about their devices.
#ifndef RINGSMITH_PLATFORM_ADM_DEVICE_NOTES_H_
#define RINGSMITH_PLATFORM_ADM_DEVICE_NOTES_H_

#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace ringsmith {

// One text for each node. Thread-safe.
class DeviceNotes {
 public:
  virtual ~DeviceNotes() = default;

  // "" if there is none.
  virtual absl::StatusOr<std::string> Get(const std::string& node) = 0;
  // The text is on disk when this returns. "" erases it.
  virtual absl::Status Put(const std::string& node, const std::string& text) = 0;
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_DEVICE_NOTES_H_
