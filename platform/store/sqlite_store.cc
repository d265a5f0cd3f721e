#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "platform/store/codec.h"
#include "platform/store/database.h"
#include "platform/store/design_items.h"
#include "platform/store/sqlite.h"
#include "platform/store/store.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

constexpr char kAdoptionNote[] = "adoption";
constexpr char kConfirmationNote[] = "confirmation";
constexpr char kProbeNote[] = "probe";
constexpr std::size_t kProbeBytes = 32 << 10;

template <typename Record>
absl::Status Read(const Sqlite& database, std::string_view text, Record& record) {
  return Decode(text, record) ? absl::OkStatus() : database.Corrupt("a record cannot be read");
}

absl::Status WriteNote(Sqlite& database, std::string_view key, const std::string& text) {
  if (text.empty()) return database.Run("DELETE FROM notes WHERE key = ?", {key});
  return database.Run("INSERT OR REPLACE INTO notes VALUES (?, ?)", {key, text});
}

template <typename Order>
absl::Status ReadOrder(Sqlite& database, const char* key, std::shared_ptr<const Order>& order) {
  return database.Run("SELECT text FROM notes WHERE key = ?", {key}, [&](const SqlRow& row) {
    const auto read = std::make_shared<Order>();
    order = read;
    return Read(database, row.Text(0), *read);
  });
}

absl::Status ReadTopology(Sqlite& database, StoredState& state) {
  TopologyDelta& all = state.topology;
  RINGSMITH_ASSIGN_OR_RETURN(state.topology_version,
                             database.Integer("SELECT max(topology_version) FROM updates"));
  RINGSMITH_RETURN_IF_ERROR(database.Run(
      "SELECT data FROM nodes ORDER BY place", {},
      [&](const SqlRow& row) { return Read(database, row.Text(0), all.nodes.emplace_back()); }));
  RINGSMITH_RETURN_IF_ERROR(database.Run(
      "SELECT data FROM links ORDER BY place", {},
      [&](const SqlRow& row) { return Read(database, row.Text(0), all.links.emplace_back()); }));
  RINGSMITH_RETURN_IF_ERROR(ReadOrder(database, kAdoptionNote, state.orders.adoption));
  RINGSMITH_RETURN_IF_ERROR(ReadOrder(database, kConfirmationNote, state.orders.confirmation));
  Topology topology{.nodes = all.nodes};
  topology.links.reserve(all.links.size());
  for (StoredLink& stored : all.links) {
    if (stored.link.down && stored.marks.empty()) stored.marks = {kOperatorMark};  // Version 1.
    topology.links.push_back(stored.link);
  }
  const std::vector<std::string> faults = TopologyFaults(topology);
  return faults.empty() ? absl::OkStatus() : database.Corrupt(faults.front());
}

absl::Status WriteDelta(Sqlite& database, const TopologyDelta& delta) {
  for (const std::string& id : delta.removed_nodes) {
    RINGSMITH_RETURN_IF_ERROR(database.Run("DELETE FROM nodes WHERE id = ?", {id}));
  }
  for (const std::string& id : delta.removed_links) {
    RINGSMITH_RETURN_IF_ERROR(database.Run("DELETE FROM links WHERE id = ?", {id}));
  }
  for (const Node& node : delta.nodes) {
    RINGSMITH_RETURN_IF_ERROR(database.Run(
        "INSERT INTO nodes VALUES (NULL, ?1, ?2) ON CONFLICT (id) DO UPDATE SET data = ?2",
        {node.id, Encode(node)}));
  }
  for (const StoredLink& stored : delta.links) {
    RINGSMITH_RETURN_IF_ERROR(database.Run(
        "INSERT INTO links VALUES (NULL, ?1, ?2) ON CONFLICT (id) DO UPDATE SET data = ?2",
        {stored.link.id, Encode(stored)}));
  }
  return absl::OkStatus();
}

absl::Status WriteUpdate(Sqlite& database, const UpdateRecord& update) {
  RINGSMITH_RETURN_IF_ERROR(WriteDelta(database, update.delta));
  const auto& [adoption, confirmation] = update.orders;
  if (adoption) RINGSMITH_RETURN_IF_ERROR(WriteNote(database, kAdoptionNote, Encode(*adoption)));
  if (confirmation) {
    RINGSMITH_RETURN_IF_ERROR(WriteNote(database, kConfirmationNote, Encode(*confirmation)));
  }
  const Trigger& trigger = update.trigger;
  return database.Run("INSERT INTO updates VALUES (NULL, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?)",
                      {update.receipt.topology_version, std::int64_t{update.receipt.changed()},
                       update.request_id, absl::ToUnixMicros(trigger.time), trigger.actor,
                       trigger.summary, Encode(update.receipt), Encode(trigger.changes)});
}

// `row` starts with version, accepted, approved_by, rejected_by, minor and header.
absl::Status ReadHeader(const Sqlite& database, const SqlRow& row, DesignHeader& header) {
  header.version = row.Integer(0);
  header.accepted = row.Integer(1) != 0;
  header.approved_by = row.Text(2);
  header.rejected_by = row.Text(3);
  header.minor = row.Integer(4) != 0;
  return Read(database, row.Text(5), header);
}

struct ReadDesign {
  DesignRecord record{};
  std::optional<ItemPlaces> places{};  // None for a design of schema version 1.
};

absl::StatusOr<ReadDesign> FindDesign(Sqlite& database, std::uint64_t version) {
  ReadDesign found;
  bool itemized = false;
  RINGSMITH_RETURN_IF_ERROR(database.Run(
      "SELECT version, accepted, approved_by, rejected_by, minor, header, data, itemized "
      "FROM designs WHERE version = ?",
      {version}, [&](const SqlRow& row) {
        itemized = row.Integer(7) != 0;
        RINGSMITH_RETURN_IF_ERROR(ReadHeader(database, row, found.record.header));
        return Read(database, row.Text(6), found.record);
      }));
  if (found.record.header.version == 0) {
    return absl::NotFoundError(absl::StrCat("there is no design ", version,
                                            "; choose one of those that the history still lists"));
  }
  if (itemized) {
    RINGSMITH_ASSIGN_OR_RETURN(found.places, ReadItems(database, found.record));
  }
  return found;
}

// SQLite checks its pages but not their content, and this design may go to the devices.
absl::StatusOr<ReadDesign> FindVerifiedDesign(Sqlite& database, std::uint64_t version) {
  RINGSMITH_ASSIGN_OR_RETURN(ReadDesign found, FindDesign(database, version));
  const DesignRecord& record = found.record;
  const absl::Status verdict = VerifyDesign(*record.topology, record.rules, record.design);
  if (!verdict.ok()) return database.Corrupt(std::string(verdict.message()));
  return found;
}

absl::Status DropOldDesigns(Sqlite& database, const Retention& retention) {
  std::vector<KeptDesign> designs;
  RINGSMITH_RETURN_IF_ERROR(database.Run(
      "SELECT version, accepted, minor, bytes FROM designs INDEXED BY designs_for_retention "
      "ORDER BY version",
      {}, [&](const SqlRow& row) {
        designs.push_back({static_cast<std::uint64_t>(row.Integer(0)), row.Integer(1) != 0,
                           row.Integer(2) != 0, row.Integer(3)});
        return absl::OkStatus();
      }));
  for (const std::uint64_t version : DesignsToDrop(designs, retention)) {
    RINGSMITH_RETURN_IF_ERROR(database.Run("DELETE FROM designs WHERE version = ?", {version}));
    RINGSMITH_RETURN_IF_ERROR(DropItems(database, version));
  }
  return absl::OkStatus();
}

class SqliteStore final : public Store {
 public:
  SqliteStore(FileDescriptor lock, std::unique_ptr<Sqlite> database, const Retention& retention)
      : folder_lock_(std::move(lock)), retention_(retention), database_(std::move(database)) {}

  absl::StatusOr<StoredState> Load() override {
    const absl::MutexLock lock(&mutex_);
    Sqlite& database = *database_;
    StoredState state;
    RINGSMITH_RETURN_IF_ERROR(ReadTopology(database, state));
    RINGSMITH_RETURN_IF_ERROR(LoadDesigns(state));
    RINGSMITH_RETURN_IF_ERROR(
        database.Run("SELECT data FROM column_pool", {}, [&](const SqlRow& row) {
          return DecodeColumns(row.Text(0), state.columns)
                     ? absl::OkStatus()
                     : database.Corrupt("its columns cannot be read");
        }));
    database.AllowCheckpointOnClose();  // Only now is the file known to be sound.
    return state;
  }

  absl::Status AppendUpdates(const std::vector<UpdateRecord>& updates) override {
    return Write([&](Sqlite& database) {
      for (const UpdateRecord& update : updates) {
        RINGSMITH_RETURN_IF_ERROR(WriteUpdate(database, update));
      }
      return database.Run("DELETE FROM updates WHERE place <= (SELECT max(place) FROM updates) - ?",
                          {std::int64_t{retention_.updates}});
    });
  }

  absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) override {
    const absl::MutexLock lock(&mutex_);
    Sqlite& database = *database_;
    std::optional<Receipt> receipt;
    RINGSMITH_RETURN_IF_ERROR(database.Run(
        "SELECT receipt FROM updates WHERE request_id = ?", {request_id},
        [&](const SqlRow& row) { return Read(database, row.Text(0), receipt.emplace()); }));
    return receipt;
  }

  absl::StatusOr<std::vector<Trigger>> Triggers(std::uint64_t after, std::uint64_t until) override {
    const absl::MutexLock lock(&mutex_);
    Sqlite& database = *database_;
    std::vector<Trigger> triggers;
    RINGSMITH_RETURN_IF_ERROR(
        database.Run("SELECT actor, summary, time_us, changes FROM updates "
                     "WHERE topology_version > ? AND topology_version <= ? AND changed ORDER BY "
                     "topology_version",
                     {after, until}, [&](const SqlRow& row) {
                       triggers.push_back({.actor = std::string(row.Text(0)),
                                           .summary = std::string(row.Text(1)),
                                           .time = absl::FromUnixMicros(row.Integer(2))});
                       if (triggers.size() > kTriggersInDetail) return absl::OkStatus();
                       return Read(database, row.Text(3), triggers.back().changes);
                     }));
    return triggers;
  }

  absl::Status AddDesign(const DesignPtr& record) override {
    const DesignHeader& header = record->header;
    const std::string header_text = Encode(header);
    const std::string data = Encode(*record);
    const absl::MutexLock lock(&mutex_);
    const DesignRecord& last = *last_;
    const ItemPlaces* last_places = &last_places_;
    WrittenItems items;
    RINGSMITH_RETURN_IF_ERROR(WriteLocked([&](Sqlite& database) {
      RINGSMITH_ASSIGN_OR_RETURN(items, WriteItems(database, *record, last, *last_places));
      RINGSMITH_RETURN_IF_ERROR(
          database.Run("INSERT INTO designs VALUES (?, ?, ?, ?, ?, ?, ?, ?, 1)",
                       {header.version, std::int64_t{header.accepted}, header.approved_by,
                        static_cast<std::int64_t>(header_text.size() + data.size()) + items.bytes,
                        header_text, data, header.rejected_by, std::int64_t{header.minor}}));
      return DropOldDesigns(database, retention_);
    }));
    last_ = record;
    last_places_ = std::move(items.places);
    return absl::OkStatus();
  }

  absl::Status AcceptDesign(std::uint64_t version, const std::string& approved_by) override {
    return Write([&](Sqlite& database) {
      return database.Run("UPDATE designs SET accepted = 1, approved_by = ? WHERE version = ?",
                          {approved_by, version});
    });
  }

  absl::Status RejectDesign(std::uint64_t version, const std::string& rejected_by) override {
    return Write([&](Sqlite& database) {
      return database.Run("UPDATE designs SET rejected_by = ? WHERE version = ?",
                          {rejected_by, version});
    });
  }

  absl::StatusOr<DesignRecord> GetDesign(std::uint64_t version) override {
    const absl::MutexLock lock(&mutex_);
    RINGSMITH_ASSIGN_OR_RETURN(ReadDesign found, FindDesign(*database_, version));
    return std::move(found.record);
  }

  absl::StatusOr<std::vector<DesignHeader>> History() override {
    const absl::MutexLock lock(&mutex_);
    Sqlite& database = *database_;
    std::vector<DesignHeader> headers;
    RINGSMITH_RETURN_IF_ERROR(database.Run(
        "SELECT version, accepted, approved_by, rejected_by, minor, header FROM designs "
        "ORDER BY version DESC",
        {}, [&](const SqlRow& row) { return ReadHeader(database, row, headers.emplace_back()); }));
    return headers;
  }

  absl::Status ReplaceColumns(const std::vector<Route>& columns) override {
    const std::string data = EncodeColumns(columns);
    return Write([&](Sqlite& database) {
      return database.Run("INSERT OR REPLACE INTO column_pool VALUES (1, ?)", {data});
    });
  }

  absl::StatusOr<std::string> GetNote(const std::string& key) override {
    RINGSMITH_ASSIGN_OR_RETURN(auto texts, Texts("SELECT text FROM notes WHERE key = ?", key));
    return texts.empty() ? std::string() : std::move(texts.front());
  }

  absl::Status PutNote(const std::string& key, const std::string& text) override {
    return Write([&](Sqlite& database) { return WriteNote(database, key, text); });
  }

  absl::StatusOr<std::vector<std::string>> ListNotes(const std::string& prefix) override {
    return Texts("SELECT text FROM notes WHERE substr(key, 1, length(?1)) = ?1 ORDER BY key",
                 prefix);
  }

  absl::Status Probe() override {
    RINGSMITH_RETURN_IF_ERROR(PutNote(kProbeNote, ""));  // So that the next write is a change.
    RINGSMITH_RETURN_IF_ERROR(PutNote(kProbeNote, std::string(kProbeBytes, ' ')));
    return PutNote(kProbeNote, "");
  }

  absl::Status LastWrite() const override {
    const absl::MutexLock lock(&outcome_mutex_);
    return last_write_;
  }

  absl::StatusOr<std::string> Backup() override {
    const absl::MutexLock lock(&mutex_);
    return database_->Serialize();
  }

 private:
  using Body = std::function<absl::Status(Sqlite&)>;

  absl::Status Write(const Body& body) ABSL_LOCKS_EXCLUDED(mutex_) {
    const absl::MutexLock lock(&mutex_);
    return WriteLocked(body);
  }

  absl::Status WriteLocked(const Body& body) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    Sqlite& database = *database_;
    const std::int64_t changes_before = database.RowsChanged();
    absl::Status status = database.Transact([&] { return body(database); });
    // A write that had nothing to do says nothing of the disk.
    if (status.ok() && database.RowsChanged() == changes_before) return status;
    const absl::MutexLock lock(&outcome_mutex_);
    if (!status.ok() && status != last_write_) {
      Log(LogLevel::kError, "store_failed", {{"error", std::string(status.message())}});
    }
    last_write_ = status;
    return status;
  }

  absl::StatusOr<std::vector<std::string>> Texts(const char* sql, const std::string& value) {
    const absl::MutexLock lock(&mutex_);
    std::vector<std::string> texts;
    RINGSMITH_RETURN_IF_ERROR(database_->Run(sql, {value}, [&](const SqlRow& row) {
      texts.emplace_back(row.Text(0));
      return absl::OkStatus();
    }));
    return texts;
  }

  absl::Status LoadDesigns(StoredState& state) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    RINGSMITH_ASSIGN_OR_RETURN(const std::int64_t latest,
                               database_->Integer("SELECT max(version) FROM designs"));
    RINGSMITH_ASSIGN_OR_RETURN(
        const std::int64_t active,
        database_->Integer("SELECT max(version) FROM designs WHERE accepted"));
    if (latest == 0) return absl::OkStatus();
    RINGSMITH_ASSIGN_OR_RETURN(ReadDesign found, FindVerifiedDesign(*database_, latest));
    state.latest = std::make_shared<DesignRecord>(std::move(found.record));
    if (found.places) {
      last_ = state.latest;
      last_places_ = *std::move(found.places);
    }
    if (active == latest) {
      state.active = state.latest;
    } else if (active > 0) {
      RINGSMITH_ASSIGN_OR_RETURN(found, FindVerifiedDesign(*database_, active));
      state.active = std::make_shared<DesignRecord>(std::move(found.record));
    }
    return absl::OkStatus();
  }

  const FileDescriptor folder_lock_;
  const Retention retention_;

  absl::Mutex mutex_ ABSL_ACQUIRED_BEFORE(outcome_mutex_);
  const std::unique_ptr<Sqlite> database_ ABSL_PT_GUARDED_BY(mutex_);
  // The design whose items are the open rows.
  DesignPtr last_ ABSL_GUARDED_BY(mutex_) = std::make_shared<DesignRecord>();
  ItemPlaces last_places_ ABSL_GUARDED_BY(mutex_);

  mutable absl::Mutex outcome_mutex_;
  absl::Status last_write_ ABSL_GUARDED_BY(outcome_mutex_);
};

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> OpenStore(const std::string& folder,
                                                 const Retention& retention) {
  RINGSMITH_ASSIGN_OR_RETURN(FileDescriptor lock, LockStateFolder(folder));
  RINGSMITH_ASSIGN_OR_RETURN(auto database, OpenDatabase(folder));
  return std::make_unique<SqliteStore>(std::move(lock), std::move(database), retention);
}

}  // namespace ringsmith
