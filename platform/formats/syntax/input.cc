#include "platform/formats/syntax/input.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/reader.h"
#include "platform/formats/syntax/unicode.h"
#include "platform/system/posix.h"

namespace ringsmith::formats {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;
constexpr char kFallbackEncoding[] = "windows-1252";

struct Signature {
  std::string_view start;
  const char* meaning;
};

// UTF-32LE comes before UTF-16LE, whose mark it starts with.
constexpr Signature kByteOrderMarks[] = {{"\xEF\xBB\xBF", "UTF-8"},
                                         {{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                                         {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                                         {"\xFF\xFE", "UTF-16LE"},
                                         {"\xFE\xFF", "UTF-16BE"}};

constexpr Signature kBinaryFiles[] = {
    {"\xD0\xCF\x11\xE0",
     "an Excel workbook of the old kind (.xls), or one with a password; save it as .xlsx without "
     "one, or save the sheet as CSV"},
    {"\x1F\x8B", "compressed with gzip; unpack it first"},
    {"%PDF-", "a PDF document; export its table as CSV"}};

std::string TooLarge() {
  return absl::StrCat("the input is larger than the limit of ", kMaxInputBytes >> 20,
                      " MiB; export only the nodes and links");
}

bool IsOpen(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) != -1; }

// The text up to the first byte that the encoding does not allow.
struct Decoded {
  std::string text;
  bool complete = false;
};

Decoded CheckUtf8(std::string_view bytes) {
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::size_t good = bytes.size() - rest.size();
    if (TakeCharacter(rest) == kNotUtf8) return {std::string(bytes.substr(0, good)), false};
  }
  return {std::string(bytes), true};
}

Decoded Convert(std::string_view bytes, const std::string& encoding) {
  if (Fold(encoding) == "utf8") return CheckUtf8(bytes);
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (!IsOpen(converter)) return {};
  const absl::Cleanup close = [converter] { iconv_close(converter); };
  Decoded decoded;
  std::string chunk(kChunkBytes, '\0');
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  while (!decoded.complete) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    decoded.complete = in_left == 0;  // The last call flushes a letter held back for its accent.
    const std::size_t result =
        iconv(converter, decoded.complete ? nullptr : &in, &in_left, &out, &out_left);
    const bool refused = result == static_cast<std::size_t>(-1) && errno != E2BIG;
    decoded.text.append(chunk.data(), out);
    if (refused) break;
  }
  return decoded;
}

// Text that starts with Latin letters has a zero in every other byte.
std::string UnmarkedUtf16(std::string_view bytes) {
  if (bytes.size() < 4) return "";
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

std::string DeclaredXmlEncoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  std::string_view rest = bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
  const std::size_t quote = rest.find_first_of("\"'", rest.find("encoding"));
  if (quote == std::string_view::npos) return "";
  rest.remove_prefix(quote + 1);
  const std::string name(rest.substr(0, rest.find_first_of("\"'")));
  // The declaration was legible as single bytes, so a claim of UTF-16 is stale.
  return Fold(name).starts_with("utf16") ? "" : name;
}

bool HasMultibyteUtf8(std::string_view bytes) {
  while (!bytes.empty()) {
    if (TakeCharacter(bytes) >= 0x80) return true;
  }
  return false;
}

// True if all that is not ASCII is common punctuation or a few accents in a word of Latin letters.
// Other code pages, read as Windows-1252, give long runs of accents or odd symbols.
bool LooksWestern(std::string_view text) {
  constexpr std::u32string_view kPunctuation = U"\u00A0–—‘’“”„…€°·×«»";
  constexpr int kLongestRun = 2;
  int run = 0;
  bool word_has_accent = false;
  bool word_has_ascii = false;
  while (!text.empty()) {
    const std::int32_t code = TakeCharacter(text);
    run = code < 0x80 ? 0 : run + 1;
    if (run > kLongestRun) return false;
    if (IsLetter(code)) {
      (code < 0x80 ? word_has_ascii : word_has_accent) = true;
      continue;
    }
    if (code >= 0x80 && kPunctuation.find(code) == std::u32string_view::npos) return false;
    if (word_has_accent && !word_has_ascii) return false;
    word_has_accent = word_has_ascii = false;
  }
  return !word_has_accent || word_has_ascii;
}

std::string UnifyLineEnds(std::string text) {
  std::size_t size = 0;
  bool after_return = false;
  for (const char c : text) {
    if (c != '\n' || !after_return) text[size++] = c == '\r' ? '\n' : c;
    after_return = c == '\r';
  }
  text.resize(size);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  return text;
}

int LineAfter(const std::string& start) {
  const std::string text = UnifyLineEnds(start);
  return 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

std::string DecodeAs(std::string_view bytes, const std::string& encoding, Diagnostics& log) {
  if (!IsKnownEncoding(encoding)) {
    log.Fault(1, absl::StrCat("unknown encoding ", Quote(encoding), "; name one with --encoding"));
    return "";
  }
  Decoded decoded = Convert(bytes, encoding);
  if (!decoded.complete) {
    log.Fault(LineAfter(decoded.text),
              absl::StrCat("this line is not valid ", encoding,
                           "; save the file as UTF-8, or name its encoding with --encoding"));
  }
  return std::move(decoded.text);
}

std::string DecodeUnmarked(std::string_view bytes, Diagnostics& log) {
  Decoded utf8 = CheckUtf8(bytes);
  if (utf8.complete) return std::move(utf8.text);
  const int line = LineAfter(utf8.text);
  Decoded western = Convert(bytes, kFallbackEncoding);
  if (!western.complete || HasMultibyteUtf8(bytes) || !LooksWestern(western.text)) {
    log.Fault(line,
              "this line is not valid UTF-8; save the file as UTF-8, or name its code page with "
              "--encoding (such as windows-1250, windows-1251, windows-1252, gbk or shift_jis)");
    return "";
  }
  constexpr char kSeparators[] = ",;\t\r\n\"<>";
  std::string_view sample = western.text;
  sample.remove_prefix(sample.find_last_of(kSeparators, utf8.text.size()) + 1);
  log.Warn(line, absl::StrCat("not UTF-8, so read as ", kFallbackEncoding, ", which gives ",
                              Quote(sample.substr(0, sample.find_first_of(kSeparators))),
                              "; if that is wrong, name the code page with --encoding"));
  return std::move(western.text);
}

std::string Decode(std::string_view bytes, std::string encoding, Diagnostics& log) {
  for (const auto& [mark, name] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) return DecodeAs(bytes.substr(mark.size()), name, log);
  }
  if (encoding.empty()) encoding = UnmarkedUtf16(bytes);
  if (encoding.empty()) encoding = DeclaredXmlEncoding(bytes);
  return encoding.empty() ? DecodeUnmarked(bytes, log) : DecodeAs(bytes, encoding, log);
}

}  // namespace

std::string InputName(const std::string& path) { return path == "-" ? "standard input" : path; }

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  Diagnostics log(InputName(path));
  const auto refuse = [&log](const std::string& cause) {
    log.Fault(kWholeFile, cause);
    return log.status();
  };
  const auto last_error = [] { return std::generic_category().message(errno); };

  // Not ReadWholeFile, which would not wait for the writer of a named pipe.
  const FileDescriptor file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                        : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.valid()) return refuse("cannot open it: " + last_error() + "; check the path");
  struct stat info = {};
  if (fstat(file.get(), &info) == 0 && static_cast<std::size_t>(info.st_size) > kMaxInputBytes) {
    return refuse(TooLarge());
  }
  std::optional<std::string> bytes = file.ReadAll(kMaxInputBytes);
  if (!bytes) return refuse("cannot read it: " + last_error() + "; check the path");
  if (bytes->size() > kMaxInputBytes) return refuse(TooLarge());
  return *std::move(bytes);
}

bool IsKnownEncoding(const std::string& encoding) {
  // A suffix such as "//IGNORE" would make iconv drop what it cannot read.
  const auto is_plain = [](char c) { return absl::ascii_isalnum(c) || c == '-' || c == '_'; };
  if (encoding.empty() || !std::all_of(encoding.begin(), encoding.end(), is_plain)) return false;
  return Convert("", encoding).complete;
}

std::string DecodeText(std::string_view bytes, const std::string& encoding, Diagnostics& log) {
  if (bytes.size() > kMaxInputBytes) {
    log.Fault(kWholeFile, TooLarge());
    return "";
  }
  for (const auto& [start, meaning] : kBinaryFiles) {
    if (!bytes.starts_with(start)) continue;
    log.Fault(kWholeFile, absl::StrCat("the input is ", meaning));
    return "";
  }
  std::string text = UnifyLineEnds(Decode(bytes, encoding, log));
  if (!log.failed() && text.find_first_not_of(" \t\n") == std::string::npos) {
    log.Fault(kWholeFile, "the input is empty; check the export that made it");
  }
  return text;
}

}  // namespace ringsmith::formats
