#include "platform/store/database.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <iterator>

#include "absl/strings/str_cat.h"
#include "platform/store/store.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr std::int64_t kApplicationId = 0x52494E47;  // "RING"

// Step i takes the schema from version i to i + 1. Released steps never change; add a new one.
// The TEXT columns named `data`, `header` and `receipt` hold JSON, as codec.cc writes it.
constexpr const char* kMigrations[] = {R"sql(
CREATE TABLE nodes (place INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, data TEXT NOT NULL);
CREATE TABLE links (place INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, data TEXT NOT NULL);
-- The newest updates. The last one gives the topology's version.
CREATE TABLE updates (
  place INTEGER PRIMARY KEY,
  topology_version INTEGER NOT NULL,
  changed INTEGER NOT NULL,
  request_id TEXT UNIQUE,
  time_us INTEGER NOT NULL,
  actor TEXT NOT NULL,
  summary TEXT NOT NULL,
  receipt TEXT NOT NULL);
CREATE INDEX updates_by_version ON updates (topology_version);
CREATE TABLE designs (
  version INTEGER PRIMARY KEY,
  accepted INTEGER NOT NULL,
  approved_by TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  header TEXT NOT NULL,
  data TEXT NOT NULL);
CREATE TABLE column_pool (id INTEGER PRIMARY KEY CHECK (id = 1), data TEXT NOT NULL);
)sql",
                                       R"sql(
ALTER TABLE updates ADD COLUMN changes TEXT NOT NULL DEFAULT '{}';

-- The designs of version 1 stay as they are: whole, in `data`, and not `itemized`.
ALTER TABLE designs ADD COLUMN rejected_by TEXT NOT NULL DEFAULT '';
ALTER TABLE designs ADD COLUMN minor INTEGER NOT NULL DEFAULT 0;
ALTER TABLE designs ADD COLUMN itemized INTEGER NOT NULL DEFAULT 0;
CREATE INDEX designs_for_retention ON designs (version, accepted, minor, bytes);

-- An item is part of the designs from `since` up to, but not including, `until`.
CREATE TABLE design_items (
  kind INTEGER NOT NULL,
  place INTEGER NOT NULL,
  since INTEGER NOT NULL,
  until INTEGER,
  id TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (kind, place, since)) WITHOUT ROWID;
CREATE INDEX design_items_by_end ON design_items (until) WHERE until IS NOT NULL;

CREATE TABLE notes (key TEXT PRIMARY KEY, text TEXT NOT NULL);
)sql"};
constexpr std::int64_t kSchemaVersion = std::size(kMigrations);

absl::Status Migrate(Sqlite& database, std::int64_t from) {
  for (std::int64_t step = from; step < kSchemaVersion; ++step) {
    RINGSMITH_RETURN_IF_ERROR(database.RunScript(kMigrations[step]));
  }
  return database.RunScript(absl::StrCat("PRAGMA application_id = ", kApplicationId,
                                         "; PRAGMA user_version = ", kSchemaVersion));
}

absl::Status SyncFolder(const std::string& folder) {
  const FileDescriptor handle(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (handle.valid() && fsync(handle.get()) == 0) return absl::OkStatus();
  return SystemError(absl::StrCat("cannot sync the folder ", folder));
}

// Builds the file under another name, so that a state.db without our schema is always damage and
// never the remains of a crash.
absl::Status Create(const std::string& folder, const std::string& path) {
  std::error_code error;
  if (std::filesystem::file_size(path + "-wal", error) > 0 && !error) {
    return absl::DataLossError(absl::StrCat(
        "the database ", path, " is missing, but its log ", path,
        "-wal is there; put the database back, or remove the log too to start afresh"));
  }
  const std::string draft = path + ".new";
  std::filesystem::remove(draft, error);
  std::filesystem::remove(draft + "-journal", error);
  {
    RINGSMITH_ASSIGN_OR_RETURN(const auto database, Sqlite::Open(draft, /*create=*/true));
    RINGSMITH_RETURN_IF_ERROR(database->Transact([&] { return Migrate(*database, 0); }));
  }
  if (std::rename(draft.c_str(), path.c_str()) != 0) {
    return SystemError(absl::StrCat("cannot create ", path));
  }
  SyncFolder(folder + "/..").IgnoreError();  // The folder may be new too; its parent unreadable.
  return SyncFolder(folder);
}

// Returns the schema's version. Only reads.
absl::StatusOr<std::int64_t> Inspect(Sqlite& database, const std::string& path) {
  RINGSMITH_ASSIGN_OR_RETURN(const auto application, database.Integer("PRAGMA application_id"));
  RINGSMITH_ASSIGN_OR_RETURN(const auto version, database.Integer("PRAGMA user_version"));
  if (application != kApplicationId || version < 1) {
    return database.Corrupt("it is empty, or not Ringsmith's");
  }
  if (version > kSchemaVersion) {
    return absl::FailedPreconditionError(
        absl::StrCat("the database ", path, " is from a newer Ringsmith (schema version ", version,
                     ", and this one knows up to ", kSchemaVersion,
                     "); it is left as it is: upgrade ringd, or restore an older backup"));
  }
  RINGSMITH_RETURN_IF_ERROR(database.Run("PRAGMA integrity_check(1)", {}, [&](const SqlRow& row) {
    return row.Text(0) == "ok" ? absl::OkStatus() : database.Corrupt(row.Text(0));
  }));
  return version;
}

// A backup is not in WAL mode, as a database in use is. One of the first release, or a plain copy,
// is told by its folder: an agent that has run there has left one of these two.
absl::StatusOr<bool> IsRestored(Sqlite& database, const std::string& folder) {
  RINGSMITH_ASSIGN_OR_RETURN(const auto designs,
                             database.Integer("SELECT max(version) FROM designs"));
  RINGSMITH_ASSIGN_OR_RETURN(
      const auto in_wal_mode,
      database.Integer("SELECT journal_mode = 'wal' FROM pragma_journal_mode"));
  std::error_code error;
  const bool lived_in = std::filesystem::exists(folder + "/adm", error) ||
                        std::filesystem::exists(folder + "/netconf", error);
  return designs > 0 && (in_wal_mode == 0 || !lived_in);
}

// SQLite indexes its log in a file of 32 KiB that it cannot make on a full disk.
bool HasNoRoomForLogIndex(const std::string& folder) {
  constexpr std::uintmax_t kLogIndexBytes = 32 << 10;
  std::error_code error;
  const std::filesystem::space_info space = std::filesystem::space(folder, error);
  return !error && space.available < 2 * kLogIndexBytes;
}

}  // namespace

absl::StatusOr<FileDescriptor> LockStateFolder(const std::string& folder) {
  RINGSMITH_RETURN_IF_ERROR(MakeFolders(folder));
  FileDescriptor handle(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!handle.valid()) return SystemError(absl::StrCat("cannot open the state folder ", folder));
  if (flock(handle.get(), LOCK_EX | LOCK_NB) == 0) return handle;
  if (errno != EWOULDBLOCK) return SystemError(absl::StrCat("cannot lock ", folder));
  return absl::FailedPreconditionError(
      absl::StrCat("the state folder ", folder,
                   " is in use by another ringd; stop that one, or give another --state-dir"));
}

absl::StatusOr<std::unique_ptr<Sqlite>> OpenDatabase(const std::string& folder) {
  // Absolute, since SQLite would read a name that begins with "file:" as a URI.
  std::error_code error;
  const std::string path = std::filesystem::absolute(folder, error) / "state.db";
  if (std::filesystem::symlink_status(path, error).type() ==
      std::filesystem::file_type::not_found) {
    RINGSMITH_RETURN_IF_ERROR(Create(folder, path));
  }
  RINGSMITH_ASSIGN_OR_RETURN(auto database, Sqlite::Open(path, /*create=*/false));
  if (HasNoRoomForLogIndex(folder)) {
    // This keeps the index in memory, and other programs out of the file until the next start. It
    // must come before the first read.
    RINGSMITH_RETURN_IF_ERROR(database->RunScript("PRAGMA locking_mode = EXCLUSIVE"));
  }
  RINGSMITH_RETURN_IF_ERROR(database->RunScript("PRAGMA cache_size = -256"));
  RINGSMITH_ASSIGN_OR_RETURN(const std::int64_t version, Inspect(*database, path));
  RINGSMITH_ASSIGN_OR_RETURN(const bool restored, IsRestored(*database, folder));
  RINGSMITH_RETURN_IF_ERROR(database->RunScript("PRAGMA synchronous = FULL"));
  if (version < kSchemaVersion || restored) {
    RINGSMITH_RETURN_IF_ERROR(database->Transact([&] {
      RINGSMITH_RETURN_IF_ERROR(Migrate(*database, version));
      if (!restored) return absl::OkStatus();
      return database->Run("INSERT OR REPLACE INTO notes VALUES (?, 'true')", {kRestoredNote});
    }));
  }
  RINGSMITH_RETURN_IF_ERROR(
      database->RunScript("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304;"
                          "PRAGMA temp_store = MEMORY"));
  MakeFolders(folder + "/adm").IgnoreError();  // For IsRestored. The disk may be full.
  return database;
}

}  // namespace ringsmith
