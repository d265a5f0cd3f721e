// A thin layer over SQLite's C interface. Private to the store; not thread-safe.
#ifndef RINGSMITH_PLATFORM_STORE_SQLITE_H_
#define RINGSMITH_PLATFORM_STORE_SQLITE_H_

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

struct sqlite3;
struct sqlite3_stmt;

namespace ringsmith {

class SqlRow {
 public:
  explicit SqlRow(sqlite3_stmt* statement) : statement_(statement) {}

  std::int64_t Integer(int column) const;
  std::string_view Text(int column) const;  // Valid until the next row.

 private:
  sqlite3_stmt* statement_;
};

class Sqlite {
 public:
  using Value = std::variant<std::int64_t, std::uint64_t, std::string_view>;
  using RowReader = std::function<absl::Status(const SqlRow&)>;

  // Until AllowCheckpointOnClose, closing leaves the file as it is.
  static absl::StatusOr<std::unique_ptr<Sqlite>> Open(const std::string& path, bool create);
  ~Sqlite();
  Sqlite(const Sqlite&) = delete;
  Sqlite& operator=(const Sqlite&) = delete;

  void AllowCheckpointOnClose();

  // Runs one statement, which stays prepared for the next time.
  absl::Status Run(std::string_view sql, std::initializer_list<Value> values = {},
                   const RowReader& read = {});
  // The first column of the last row; 0 if there is none.
  absl::StatusOr<std::int64_t> Integer(std::string_view sql);
  // Since the database was opened.
  std::int64_t RowsChanged() const;
  absl::Status RunScript(const std::string& sql);
  // Commits what `body` did if it returns OK, and rolls back otherwise.
  absl::Status Transact(const std::function<absl::Status()>& body);
  // The bytes of a file that stands alone, and so is not in WAL mode.
  absl::StatusOr<std::string> Serialize();

  // A DataLoss error that names the file and the remedy.
  absl::Status Corrupt(std::string_view detail) const;

 private:
  Sqlite(sqlite3* handle, std::string path) : handle_(handle), path_(std::move(path)) {}
  absl::Status LastError() const;

  sqlite3* handle_;
  std::string path_;
  std::map<std::string, sqlite3_stmt*, std::less<>> statements_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_SQLITE_H_
