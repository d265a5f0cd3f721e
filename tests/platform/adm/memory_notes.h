// Device notes that last as long as the object.
#ifndef RINGSMITH_TESTS_PLATFORM_ADM_MEMORY_NOTES_H_
#define RINGSMITH_TESTS_PLATFORM_ADM_MEMORY_NOTES_H_

#include <map>
#include <string>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "platform/adm/device_notes.h"

namespace ringsmith {

class MemoryNotes final : public DeviceNotes {
 public:
  absl::StatusOr<std::string> Get(const std::string& node) override {
    const absl::MutexLock lock(&mutex_);
    return texts_[node];
  }

  absl::Status Put(const std::string& node, const std::string& text) override {
    const absl::MutexLock lock(&mutex_);
    texts_[node] = text;
    return absl::OkStatus();
  }

 private:
  absl::Mutex mutex_;
  std::map<std::string, std::string> texts_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_PLATFORM_ADM_MEMORY_NOTES_H_
