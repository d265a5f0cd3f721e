#include "platform/store/sqlite.h"

#include <sqlite3.h>

#include <cstring>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr int kBusyTimeoutMs = 1000;

int Bind(sqlite3_stmt* statement, int place, const Sqlite::Value& value) {
  if (const auto* text = std::get_if<std::string_view>(&value)) {
    return sqlite3_bind_text64(statement, place, text->empty() ? "" : text->data(), text->size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }
  if (const auto* number = std::get_if<std::int64_t>(&value)) {
    return sqlite3_bind_int64(statement, place, *number);
  }
  return sqlite3_bind_int64(statement, place,
                            static_cast<std::int64_t>(std::get<std::uint64_t>(value)));
}

}  // namespace

std::int64_t SqlRow::Integer(int column) const { return sqlite3_column_int64(statement_, column); }

std::string_view SqlRow::Text(int column) const {
  const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement_, column));
  if (text == nullptr) return {};
  return {text, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

absl::StatusOr<std::unique_ptr<Sqlite>> Sqlite::Open(const std::string& path, bool create) {
  sqlite3* handle = nullptr;
  const int flags = SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0);
  const int result = sqlite3_open_v2(path.c_str(), &handle, flags, nullptr);
  std::unique_ptr<Sqlite> database(new Sqlite(handle, path));
  if (result != SQLITE_OK) return database->LastError();
  sqlite3_db_config(handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  sqlite3_busy_timeout(handle, kBusyTimeoutMs);
  return database;
}

Sqlite::~Sqlite() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

void Sqlite::AllowCheckpointOnClose() {
  sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

absl::Status Sqlite::Run(std::string_view sql, std::initializer_list<Value> values,
                         const RowReader& read) {
  auto entry = statements_.find(sql);
  if (entry == statements_.end()) {
    sqlite3_stmt* prepared = nullptr;
    if (sqlite3_prepare_v2(handle_, sql.data(), sql.size(), &prepared, nullptr) != SQLITE_OK) {
      return LastError();
    }
    entry = statements_.emplace(sql, prepared).first;
  }
  sqlite3_stmt* statement = entry->second;

  absl::Status status;
  int place = 0;
  for (const Value& value : values) {
    if (Bind(statement, ++place, value) != SQLITE_OK) status.Update(LastError());
  }
  while (status.ok()) {
    const int result = sqlite3_step(statement);
    if (result == SQLITE_DONE) break;
    if (result != SQLITE_ROW) {
      status = LastError();
    } else if (read) {
      status = read(SqlRow(statement));
    }
  }
  sqlite3_reset(statement);
  sqlite3_clear_bindings(statement);
  return status;
}

absl::StatusOr<std::int64_t> Sqlite::Integer(std::string_view sql) {
  std::int64_t value = 0;
  RINGSMITH_RETURN_IF_ERROR(Run(sql, {}, [&](const SqlRow& row) {
    value = row.Integer(0);
    return absl::OkStatus();
  }));
  return value;
}

std::int64_t Sqlite::RowsChanged() const { return sqlite3_total_changes64(handle_); }

absl::Status Sqlite::RunScript(const std::string& sql) {
  const int result = sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr);
  return result == SQLITE_OK ? absl::OkStatus() : LastError();
}

absl::Status Sqlite::Transact(const std::function<absl::Status()>& body) {
  absl::Status status = Run("BEGIN IMMEDIATE");
  if (status.ok()) status = body();
  if (status.ok()) status = Run("COMMIT");
  // After some errors SQLite has rolled back by itself.
  if (sqlite3_get_autocommit(handle_) == 0) Run("ROLLBACK").IgnoreError();
  return status;
}

absl::StatusOr<std::string> Sqlite::Serialize() {
  // sqlite3_serialize fills a page that it cannot read with zeros, so read them all first.
  RINGSMITH_ASSIGN_OR_RETURN(const std::int64_t faults,
                             Integer("SELECT count(*) FROM pragma_quick_check "
                                     "WHERE quick_check <> 'ok'"));
  if (faults > 0) return Corrupt("its pages do not fit together");
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> bytes(
      sqlite3_serialize(handle_, "main", &size, 0), sqlite3_free);
  if (!bytes) return absl::UnavailableError(absl::StrCat("cannot copy ", path_, " into memory"));
  // The header's two format versions: 1 is a file without a write-ahead log.
  bytes.get()[18] = bytes.get()[19] = 1;
  return std::string(reinterpret_cast<const char*>(bytes.get()), size);
}

absl::Status Sqlite::Corrupt(std::string_view detail) const {
  return absl::DataLossError(
      absl::StrCat("the database ", path_, " is corrupt (", std::string(detail),
                   "); it is left as it is: restore a backup into an empty state folder"));
}

absl::Status Sqlite::LastError() const {
  const int code = sqlite3_errcode(handle_);
  std::string cause = sqlite3_errmsg(handle_);
  // Our statements are fixed, so a plain error means that a table or column is not as we made it.
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
    return Corrupt(cause);
  }
  if (code == SQLITE_BUSY || code == SQLITE_LOCKED) {
    return absl::UnavailableError(absl::StrCat(
        "cannot use ", path_, ": another program has locked it; end that program's transaction"));
  }
  if (code == SQLITE_FULL) {
    return absl::ResourceExhaustedError(
        absl::StrCat("cannot write ", path_, ": the disk is full; free some space and try again"));
  }
  if (const int error = sqlite3_system_errno(handle_);
      error != 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) {
    absl::StrAppend(&cause, ", ", std::strerror(error));
  }
  return absl::UnavailableError(absl::StrCat("cannot use ", path_, " (", cause,
                                             "); check that its disk is writable and has space"));
}

}  // namespace ringsmith
