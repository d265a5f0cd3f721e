// JSON to Element, through nlohmann's event interface, since its own values carry no line numbers.
#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/element.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

// Lets the parser read text in place, and tells how far it has come.
class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(std::string_view text) {
    char* begin = const_cast<char*>(text.data());
    setg(begin, begin, begin + text.size());
  }

  // Of the last character read, which after a number is the one that ended it.
  std::size_t offset() const { return gptr() == eback() ? 0 : gptr() - eback() - 1; }
};

class DocumentBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  DocumentBuilder(std::string_view text, const TextBuffer& buffer, Diagnostics& log)
      : buffer_(buffer), log_(log), lines_(text), limits_(log), open_(1) {}

  Element TakeDocument() { return std::move(open_.front().children.front()); }

  bool null() override { return Add(""); }
  bool boolean(bool value) override { return Add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return Add(absl::StrCat(value)); }
  bool number_unsigned(number_unsigned_t value) override { return Add(absl::StrCat(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return Add(FormatNumber(value));
  }
  bool string(string_t& value) override { return Add(value); }
  bool binary(binary_t& /*value*/) override { return Add(""); }
  bool key(string_t& value) override {
    key_ = value;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return Open(false); }
  bool start_array(std::size_t /*size*/) override { return Open(true); }
  bool end_object() override {
    WarnOfRepeatedKey(open_.back());
    return Close();
  }
  bool end_array() override { return Close(); }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    // Drops the library's own error code and position.
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(']') + 2 : dash + 3);
    log_.Fault(Line(), absl::StrCat("not valid JSON (", Printable(cause, 200),
                                    "); correct it, or export the file again"));
    return false;
  }

 private:
  int Line() { return lines_.LineAt(buffer_.offset()); }

  bool Add(std::string text) {
    open_.back().children.push_back(
        {.key = std::exchange(key_, ""), .text = std::move(text), .line = Line()});
    return limits_.Admit(1, 0, Line());
  }

  bool Open(bool is_list) {
    open_.push_back({.key = std::exchange(key_, ""), .line = Line(), .is_list = is_list});
    return limits_.Admit(1, open_.size() - 1, Line());
  }

  bool Close() {
    Element closed = std::move(open_.back());
    open_.pop_back();
    open_.back().children.push_back(std::move(closed));
    return true;
  }

  void WarnOfRepeatedKey(const Element& object) {
    members_.clear();
    for (const Element& member : object.children) members_.emplace_back(member.key, member.line);
    std::sort(members_.begin(), members_.end());
    const auto same = [](const auto& a, const auto& b) { return a.first == b.first; };
    const auto first = std::adjacent_find(members_.begin(), members_.end(), same);
    if (first == members_.end()) return;
    log_.Warn(first[1].second,
              absl::StrCat("the key ", Quote(first->first), " repeats that of line ", first->second,
                           "; remove one, as only the first of ", "two values counts"));
  }

  const TextBuffer& buffer_;
  Diagnostics& log_;
  LineCounter lines_;
  DocumentLimits limits_;
  std::vector<Element> open_;  // Outermost first; the first only holds the document.
  std::string key_;
  std::vector<std::pair<std::string_view, int>> members_;
};

// Python writes NaN and Infinity bare, which JSON forbids. As strings, they are a fault only where
// a number is needed.
std::string QuoteNonFiniteNumbers(std::string_view text) {
  std::string quoted;
  quoted.reserve(text.size());
  bool in_string = false;
  while (!text.empty()) {
    std::size_t size = in_string && text.front() == '\\' ? 2 : 1;
    if (text.front() == '"') in_string = !in_string;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!in_string && text.starts_with(word)) size = word.size();
    }
    const char* quote = size > 2 ? "\"" : "";
    quoted.append(quote).append(text.substr(0, size)).append(quote);
    text.remove_prefix(std::min(size, text.size()));
  }
  return quoted;
}

}  // namespace

std::optional<Element> ParseJson(std::string_view text, Diagnostics& log) {
  std::string quoted;
  if (text.find("NaN") != std::string_view::npos ||
      text.find("Infinity") != std::string_view::npos) {
    text = quoted = QuoteNonFiniteNumbers(text);
  }
  TextBuffer buffer(text);
  std::istream stream(&buffer);
  DocumentBuilder builder(text, buffer, log);
  if (!nlohmann::json::sax_parse(stream, &builder, nlohmann::json::input_format_t::json,
                                 /*strict=*/true, /*ignore_comments=*/true)) {
    return std::nullopt;
  }
  return builder.TakeDocument();
}

}  // namespace ringsmith::formats
