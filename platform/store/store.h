// The agent's durable state.
#ifndef RINGSMITH_PLATFORM_STORE_STORE_H_
#define RINGSMITH_PLATFORM_STORE_STORE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "platform/store/records.h"
#include "platform/store/retention.h"

namespace ringsmith {

// The key of the note that the store makes when it finds itself restored from a backup.
inline constexpr char kRestoredNote[] = "restored";

// How many of a design's triggers the history lists one by one, with their changes.
inline constexpr std::size_t kTriggersInDetail = 20;

struct StoredState {
  std::uint64_t topology_version = 0;
  TopologyDelta topology{};  // From the empty one.
  Orders orders{};           // The last of each kind.
  DesignPtr active{};        // The newest accepted design; null if there is none.
  DesignPtr latest{};        // The newest design, accepted or not; null if there is none.
  std::vector<Route> columns{};
};

// Each write is whole or absent, and synced before it returns. One that fails leaves the store
// usable: ResourceExhausted for a full disk, DataLoss for a corrupt file, otherwise Unavailable.
// Thread-safe.
class Store {
 public:
  virtual ~Store() = default;

  // Call this first.
  virtual absl::StatusOr<StoredState> Load() = 0;

  // One transaction, and so one sync, for all of them.
  virtual absl::Status AppendUpdates(const std::vector<UpdateRecord>& updates) = 0;
  virtual absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) = 0;
  // Of the kept updates that led from topology version `after` to `until`, oldest first. Only
  // the first kTriggersInDetail have their `changes`.
  virtual absl::StatusOr<std::vector<Trigger>> Triggers(std::uint64_t after,
                                                        std::uint64_t until) = 0;

  // Writes what differs from the last design, and drops those past the retention.
  virtual absl::Status AddDesign(const DesignPtr& record) = 0;
  virtual absl::Status AcceptDesign(std::uint64_t version, const std::string& approved_by) = 0;
  virtual absl::Status RejectDesign(std::uint64_t version, const std::string& rejected_by) = 0;
  // NotFound if it never was or is no longer kept.
  virtual absl::StatusOr<DesignRecord> GetDesign(std::uint64_t version) = 0;
  // Newest first.
  virtual absl::StatusOr<std::vector<DesignHeader>> History() = 0;

  virtual absl::Status ReplaceColumns(const std::vector<Route>& columns) = 0;

  // Small records that the agent's parts keep, each under a key of its own. "" stands for none.
  virtual absl::StatusOr<std::string> GetNote(const std::string& key) = 0;
  virtual absl::Status PutNote(const std::string& key, const std::string& text) = 0;
  // The texts of all notes whose keys start with `prefix`.
  virtual absl::StatusOr<std::vector<std::string>> ListNotes(const std::string& prefix) = 0;

  // Writes and removes about as much as an update would, to learn whether that works again.
  virtual absl::Status Probe() = 0;
  // The outcome of the latest write. Does not wait for one that is under way.
  virtual absl::Status LastWrite() const = 0;

  // The bytes of a consistent copy of the database file.
  virtual absl::StatusOr<std::string> Backup() = 0;
};

// Opens or creates `folder`/state.db, and locks the folder for as long as the store lives.
// Fails, and leaves the file as it is, if the folder is locked or the file is corrupt or too new.
absl::StatusOr<std::unique_ptr<Store>> OpenStore(const std::string& folder,
                                                 const Retention& retention = {});

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_STORE_H_
