// Splits text into records as RFC 4180 does, and also allows spaces around a quoted cell.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_RECORDS_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_RECORDS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ringsmith::formats {

inline constexpr std::size_t kMaxColumns = 20'000;

struct Cell {
  std::string text{};  // In a table's row, a clean name (see CleanName) unless `verbatim`.
  // It stood in quotes. In a table's row that counts only under the native header.
  bool verbatim = false;
  bool is_number = false;  // A workbook says so, and its decimal mark is a point.
};

class RecordReader {
 public:
  RecordReader(std::string_view text, int line, char separator)
      : rest_(text), line_(line), separator_(separator) {}

  bool done() const { return rest_.empty(); }
  int line() const { return line_; }
  // What was wrong with the last record; empty if nothing.
  const std::string& fault() const { return fault_; }

  // No cell is trimmed. Also skips the empty lines that follow.
  std::vector<Cell> Next();

 private:
  bool Skip(char c);
  std::string_view Take(std::size_t size);
  std::string_view TakeToCellEnd();
  Cell NextCell();

  std::string_view rest_;
  int line_;
  char separator_;
  std::string fault_;
};

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_RECORDS_H_
