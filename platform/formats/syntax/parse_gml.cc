// GML to Element. A document is a list of keys and values; a value is a word, a string in quotes,
// or another such list in brackets.
#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/element.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// The names of Latin-1's characters from U+00A0 on, which GML takes from HTML.
constexpr char kLatin1Entities[] =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml";

std::optional<std::int32_t> EntityCode(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(hex ? 2 : 1);
    std::int32_t code = 0;
    const char* end = name.data() + name.size();
    const bool whole = std::from_chars(name.data(), end, code, hex ? 16 : 10).ptr == end;
    const bool valid = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return whole && valid ? std::optional(code) : std::nullopt;
  }
  constexpr std::pair<std::string_view, char> kMarkup[] = {
      {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}};
  for (const auto& [entity, character] : kMarkup) {
    if (name == entity) return character;
  }
  static const std::vector<std::string> latin1 = absl::StrSplit(kLatin1Entities, ' ');
  const auto found = std::find(latin1.begin(), latin1.end(), name);
  if (found == latin1.end()) return std::nullopt;
  return 0xA0 + static_cast<std::int32_t>(found - latin1.begin());
}

// An ampersand that starts no entity stands for itself, as in "AT&T".
std::string ExpandEntities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 12;
  std::string expanded;
  while (!text.empty()) {
    const std::size_t end =
        text.front() == '&' ? text.substr(0, kLongestEntity).find(';') : std::string_view::npos;
    const auto code =
        end == std::string_view::npos ? std::nullopt : EntityCode(text.substr(1, end - 1));
    if (code) {
      AppendCharacter(*code, expanded);
    } else {
      expanded += text.front();
    }
    text.remove_prefix(code ? end + 1 : 1);
  }
  return expanded;
}

struct Token {
  enum Kind { kEnd, kOpen, kClose, kWord, kString, kOpenString };

  Kind kind = kEnd;
  std::string_view text{};
  int line = 0;
};

class Tokenizer {
 public:
  explicit Tokenizer(std::string_view text) : text_(text), lines_(text) {}

  Token Next() {
    SkipBlanks();
    const int line = lines_.LineAt(at_);
    if (at_ == text_.size()) return {Token::kEnd, "", line};
    const std::size_t start = at_++;
    if (text_[start] == '[') return {Token::kOpen, "[", line};
    if (text_[start] == ']') return {Token::kClose, "]", line};
    if (text_[start] == '"') {
      MoveTo(text_.find('"', at_));
      if (at_ == text_.size()) return {Token::kOpenString, "\"", line};
      const std::string_view inside = text_.substr(start + 1, at_ - start - 1);
      ++at_;
      return {Token::kString, inside, line};
    }
    MoveTo(text_.find_first_of(" \t\n[]\"", at_));
    return {Token::kWord, text_.substr(start, at_ - start), line};
  }

 private:
  void MoveTo(std::size_t offset) { at_ = std::min(offset, text_.size()); }

  void SkipBlanks() {
    MoveTo(text_.find_first_not_of(" \t\n", at_));
    while (at_ < text_.size() && text_[at_] == '#') {
      MoveTo(text_.find_first_not_of(" \t\n", text_.find('\n', at_)));
    }
  }

  std::string_view text_;
  LineCounter lines_;
  std::size_t at_ = 0;
};

bool IsKey(const Token& token) {
  return token.kind == Token::kWord && (absl::ascii_isalpha(token.text[0]) || token.text[0] == '_');
}

class Parser {
 public:
  Parser(std::string_view text, Diagnostics& log) : tokens_(text), limits_(log), log_(log) {}

  bool ParseMembers(std::size_t depth, Element& list) {
    while (true) {
      const Token key = tokens_.Next();
      if (key.kind == (depth == 0 ? Token::kEnd : Token::kClose)) return true;
      if (key.kind == Token::kEnd) {
        return Refuse(list.line, "the '[' after " + Quote(list.key) + " is never closed");
      }
      if (!IsKey(key)) return Refuse(key.line, Quote(key.text) + " stands where a key should");
      list.children.push_back({.key = std::string(key.text), .line = key.line});
      if (!limits_.Admit(1, depth, key.line) || !ParseValue(depth, list.children.back())) {
        return false;
      }
    }
  }

 private:
  bool ParseValue(std::size_t depth, Element& member) {
    const Token value = tokens_.Next();
    switch (value.kind) {
      case Token::kOpen:
        return ParseMembers(depth + 1, member);
      case Token::kWord:
      case Token::kString:
        member.text = ExpandEntities(value.text);
        return true;
      case Token::kOpenString:
        return Refuse(value.line, "a quote is never closed");
      default:
        return Refuse(member.line, Quote(member.key) + " has no value");
    }
  }

  bool Refuse(int line, const std::string& cause) {
    log_.Fault(line, "not valid GML (" + cause + "); correct it, or export the file again");
    return false;
  }

  Tokenizer tokens_;
  DocumentLimits limits_;
  Diagnostics& log_;
};

}  // namespace

std::optional<Element> ParseGml(std::string_view text, Diagnostics& log) {
  Element document{.line = 1};
  if (!Parser(text, log).ParseMembers(0, document)) return std::nullopt;
  return document;
}

bool LooksLikeGml(std::string_view text) {
  constexpr int kMaxKeysBeforeGraph = 20;
  Tokenizer tokens(text);
  for (int i = 0; i < kMaxKeysBeforeGraph; ++i) {
    const Token key = tokens.Next();
    if (!IsKey(key)) return false;
    if (tokens.Next().kind == Token::kOpen) return SameKey(key.text, "graph");
  }
  return false;
}

}  // namespace ringsmith::formats
