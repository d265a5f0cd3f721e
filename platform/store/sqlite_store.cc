#include <mutex>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/store/codec.h"
#include "platform/store/database.h"
#include "platform/store/sqlite.h"
#include "platform/store/store.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

class SqliteStore final : public Store {
 public:
  SqliteStore(FileDescriptor lock, std::unique_ptr<Sqlite> database, const Retention& retention)
      : folder_lock_(std::move(lock)), retention_(retention), database_(std::move(database)) {}

  absl::StatusOr<StoredState> Load() override {
    const std::lock_guard lock(mutex_);
    StoredState state;
    RINGSMITH_RETURN_IF_ERROR(LoadTopology(state));
    RINGSMITH_RETURN_IF_ERROR(LoadDesigns(state));
    RINGSMITH_RETURN_IF_ERROR(
        database_->Run("SELECT data FROM column_pool", {},
                       [&](const SqlRow& row) { return Read(row, 0, state.columns); }));
    database_->AllowCheckpointOnClose();  // Only now is the file known to be sound.
    return state;
  }

  absl::Status AppendUpdates(const std::vector<UpdateRecord>& updates) override {
    return Write([&] {
      for (const UpdateRecord& update : updates) {
        RINGSMITH_RETURN_IF_ERROR(WriteDelta(update.delta));
        RINGSMITH_RETURN_IF_ERROR(
            database_->Run("INSERT INTO updates VALUES (NULL, ?, ?, nullif(?, ''), ?, ?, ?, ?)",
                           {update.receipt.topology_version, std::int64_t{update.receipt.changed()},
                            update.request_id, absl::ToUnixMicros(update.trigger.time),
                            update.trigger.actor, update.trigger.summary, Encode(update.receipt)}));
      }
      return database_->Run(
          "DELETE FROM updates WHERE place <= (SELECT max(place) FROM updates) - ?",
          {std::int64_t{retention_.updates}});
    });
  }

  absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) override {
    const std::lock_guard lock(mutex_);
    std::optional<Receipt> receipt;
    RINGSMITH_RETURN_IF_ERROR(
        database_->Run("SELECT receipt FROM updates WHERE request_id = ?", {request_id},
                       [&](const SqlRow& row) { return Read(row, 0, receipt.emplace()); }));
    return receipt;
  }

  absl::StatusOr<std::vector<Trigger>> Triggers(std::uint64_t after, std::uint64_t until) override {
    const std::lock_guard lock(mutex_);
    std::vector<Trigger> triggers;
    RINGSMITH_RETURN_IF_ERROR(
        database_->Run("SELECT actor, summary, time_us FROM updates "
                       "WHERE topology_version > ? AND topology_version <= ? AND changed "
                       "ORDER BY topology_version",
                       {after, until}, [&](const SqlRow& row) {
                         triggers.push_back({.actor = std::string(row.Text(0)),
                                             .summary = std::string(row.Text(1)),
                                             .time = absl::FromUnixMicros(row.Integer(2))});
                         return absl::OkStatus();
                       }));
    return triggers;
  }

  absl::Status AddDesign(const DesignRecord& record) override {
    const std::string header = Encode(record.header);
    const std::string data = Encode(record);
    return Write([&] {
      RINGSMITH_RETURN_IF_ERROR(database_->Run(
          "INSERT INTO designs VALUES (?, ?, ?, ?, ?, ?)",
          {record.header.version, std::int64_t{record.header.accepted}, record.header.approved_by,
           std::uint64_t{header.size() + data.size()}, header, data}));
      return database_->Run(
          "DELETE FROM designs WHERE version IN ("
          "  SELECT version FROM ("
          "    SELECT version, count(*) OVER newer AS designs, sum(bytes) OVER newer AS total"
          "    FROM designs WINDOW newer AS (ORDER BY version DESC))"
          "  WHERE designs > 1 AND (designs > ? OR total > ?)) "
          "AND version IS NOT (SELECT max(version) FROM designs WHERE accepted)",
          {std::int64_t{retention_.designs}, retention_.design_bytes});
    });
  }

  absl::Status AcceptDesign(std::uint64_t version, const std::string& approved_by) override {
    return Write([&] {
      return database_->Run("UPDATE designs SET accepted = 1, approved_by = ? WHERE version = ?",
                            {approved_by, version});
    });
  }

  absl::StatusOr<DesignRecord> GetDesign(std::uint64_t version) override {
    const std::lock_guard lock(mutex_);
    return ReadDesign(version);
  }

  absl::StatusOr<std::vector<DesignHeader>> History() override {
    const std::lock_guard lock(mutex_);
    std::vector<DesignHeader> headers;
    RINGSMITH_RETURN_IF_ERROR(database_->Run(
        "SELECT version, accepted, approved_by, header FROM designs ORDER BY version DESC", {},
        [&](const SqlRow& row) { return ReadHeader(row, headers.emplace_back()); }));
    return headers;
  }

  absl::Status ReplaceColumns(const std::vector<Route>& columns) override {
    const std::string data = Encode(columns);
    return Write(
        [&] { return database_->Run("INSERT OR REPLACE INTO column_pool VALUES (1, ?)", {data}); });
  }

  absl::Status LastWrite() const override {
    const std::lock_guard lock(outcome_mutex_);
    return last_write_;
  }

  absl::StatusOr<std::string> Backup() override {
    const std::lock_guard lock(mutex_);
    return database_->Serialize();
  }

 private:
  absl::Status Write(const std::function<absl::Status()>& body) {
    const std::lock_guard lock(mutex_);
    absl::Status status = database_->Transact(body);
    const std::lock_guard outcome_lock(outcome_mutex_);
    if (!status.ok() && status != last_write_) {
      Log(LogLevel::kError, "store_failed", {{"error", std::string(status.message())}});
    }
    last_write_ = status;
    return status;
  }

  template <typename Record>
  absl::Status Read(const SqlRow& row, int column, Record& record) const {
    if (Decode(row.Text(column), record)) return absl::OkStatus();
    return database_->Corrupt("a record cannot be read");
  }

  absl::Status ReadHeader(const SqlRow& row, DesignHeader& header) const {
    header.version = row.Integer(0);
    header.accepted = row.Integer(1) != 0;
    header.approved_by = row.Text(2);
    return Read(row, 3, header);
  }

  absl::StatusOr<DesignRecord> ReadDesign(std::uint64_t version) {
    std::optional<DesignRecord> record;
    RINGSMITH_RETURN_IF_ERROR(database_->Run(
        "SELECT version, accepted, approved_by, header, data FROM designs WHERE version = ?",
        {version}, [&](const SqlRow& row) {
          RINGSMITH_RETURN_IF_ERROR(ReadHeader(row, record.emplace().header));
          return Read(row, 4, *record);
        }));
    if (record) return *std::move(record);
    return absl::NotFoundError(absl::StrCat("there is no design ", version,
                                            " in the history; 'ringctl history' lists those kept"));
  }

  absl::Status LoadTopology(StoredState& state) {
    TopologyDelta& all = state.topology;
    RINGSMITH_ASSIGN_OR_RETURN(state.topology_version,
                               database_->Integer("SELECT max(topology_version) FROM updates"));
    RINGSMITH_RETURN_IF_ERROR(
        database_->Run("SELECT data FROM nodes ORDER BY place", {},
                       [&](const SqlRow& row) { return Read(row, 0, all.nodes.emplace_back()); }));
    RINGSMITH_RETURN_IF_ERROR(
        database_->Run("SELECT data FROM links ORDER BY place", {},
                       [&](const SqlRow& row) { return Read(row, 0, all.links.emplace_back()); }));
    Topology topology{.nodes = all.nodes};
    for (const StoredLink& stored : all.links) topology.links.push_back(stored.link);
    const std::vector<std::string> faults = TopologyFaults(topology);
    return faults.empty() ? absl::OkStatus() : database_->Corrupt(faults.front());
  }

  // SQLite checks its pages but not their content, and this design may go to the devices.
  absl::StatusOr<DesignRecord> ReadVerifiedDesign(std::uint64_t version) {
    RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, ReadDesign(version));
    const absl::Status verdict = VerifyDesign(record.topology, record.rules, record.design);
    if (!verdict.ok()) return database_->Corrupt(std::string(verdict.message()));
    return record;
  }

  absl::Status LoadDesigns(StoredState& state) {
    RINGSMITH_ASSIGN_OR_RETURN(const std::int64_t newest,
                               database_->Integer("SELECT max(version) FROM designs"));
    RINGSMITH_ASSIGN_OR_RETURN(
        const std::int64_t active,
        database_->Integer("SELECT max(version) FROM designs WHERE accepted"));
    if (active > 0) {
      RINGSMITH_ASSIGN_OR_RETURN(state.active, ReadVerifiedDesign(active));
    }
    if (newest > active) {
      RINGSMITH_ASSIGN_OR_RETURN(state.proposal, ReadVerifiedDesign(newest));
    }
    return absl::OkStatus();
  }

  absl::Status WriteDelta(const TopologyDelta& delta) {
    for (const std::string& id : delta.removed_nodes) {
      RINGSMITH_RETURN_IF_ERROR(database_->Run("DELETE FROM nodes WHERE id = ?", {id}));
    }
    for (const std::string& id : delta.removed_links) {
      RINGSMITH_RETURN_IF_ERROR(database_->Run("DELETE FROM links WHERE id = ?", {id}));
    }
    for (const Node& node : delta.nodes) {
      RINGSMITH_RETURN_IF_ERROR(database_->Run(
          "INSERT INTO nodes VALUES (NULL, ?1, ?2) ON CONFLICT (id) DO UPDATE SET data = ?2",
          {node.id, Encode(node)}));
    }
    for (const StoredLink& stored : delta.links) {
      RINGSMITH_RETURN_IF_ERROR(database_->Run(
          "INSERT INTO links VALUES (NULL, ?1, ?2) ON CONFLICT (id) DO UPDATE SET data = ?2",
          {stored.link.id, Encode(stored)}));
    }
    return absl::OkStatus();
  }

  const FileDescriptor folder_lock_;
  const Retention retention_;
  std::mutex mutex_;
  const std::unique_ptr<Sqlite> database_;  // Guarded by mutex_.
  mutable std::mutex outcome_mutex_;
  absl::Status last_write_;  // Guarded by outcome_mutex_.
};

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const std::string& folder,
                                                 const Retention& retention) {
  RINGSMITH_ASSIGN_OR_RETURN(FileDescriptor lock, LockStateFolder(folder));
  RINGSMITH_ASSIGN_OR_RETURN(auto database, OpenDatabase(folder));
  return std::make_unique<SqliteStore>(std::move(lock), std::move(database), retention);
}

}  // namespace ringsmith
