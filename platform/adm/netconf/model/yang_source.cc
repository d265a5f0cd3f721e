#include "platform/adm/netconf/model/yang_source.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

#include "platform/adm/netconf/protocol/xml.h"

namespace ringsmith::netconf {
namespace {

constexpr char kSpace[] = " \t\r\n";
constexpr std::size_t kMaxLinks = 4096;
constexpr std::array<std::string_view, 11> kHeaderKeywords = {
    "yang-version", "namespace", "prefix",      "belongs-to", "import",  "include",
    "organization", "contact",   "description", "reference",  "revision"};

// Splits text into statements (RFC 7950, section 6).
class Scanner {
 public:
  struct Head {
    std::string keyword{};
    std::string argument{};
    std::size_t begin = 0;
    bool has_body = false;
  };

  explicit Scanner(std::string_view text) : text_(text) {}

  // A statement up to its `;` or `{`. None at a `}`, which is passed, or at a fault.
  std::optional<Head> Next() {
    SkipBlanks();
    Head head{.begin = at_};
    if (Take('}')) return std::nullopt;
    head.keyword = Word();
    head.argument = Word();
    head.has_body = Take('{');
    if (head.has_body || Take(';')) return head;
    broken_ = true;
    at_ = text_.size();
    return std::nullopt;
  }

  // Passes the body that has been entered. Returns the argument of `keyword` in it.
  std::string FinishBody(std::string_view keyword) {
    std::string argument;
    for (std::size_t depth = 1; depth > 0 && !broken_;) {
      std::optional<Head> head = Next();
      if (head && depth == 1 && head->keyword == keyword) argument = std::move(head->argument);
      depth = !head ? depth - 1 : head->has_body ? depth + 1 : depth;
    }
    return argument;
  }

  std::size_t at() const { return at_; }
  bool broken() const { return broken_; }

 private:
  bool Take(char c) {
    SkipBlanks();
    if (at_ == text_.size() || text_[at_] != c) return false;
    ++at_;
    return true;
  }

  void SkipBlanks() {
    while (true) {
      at_ = std::min(text_.find_first_not_of(kSpace, at_), text_.size());
      const std::string_view opening = text_.substr(at_, 2);
      if (opening != "//" && opening != "/*") return;
      const std::string_view closing = opening == "//" ? "\n" : "*/";
      const std::size_t end = text_.find(closing, at_ + 2);
      at_ = end == std::string_view::npos ? text_.size() : end + closing.size();
    }
  }

  std::string Word() {
    std::string word;
    if (TakeQuoted(word)) {
      while (Take('+') && TakeQuoted(word)) {
      }
      return word;
    }
    const std::size_t end = std::min(text_.find_first_of(" \t\r\n;{}", at_), text_.size());
    word = text_.substr(at_, end - at_);
    at_ = end;
    return word;
  }

  bool TakeQuoted(std::string& word) {
    const char quote = Take('"') ? '"' : Take('\'') ? '\'' : '\0';
    if (quote == '\0') return false;
    for (; at_ < text_.size() && text_[at_] != quote; ++at_) {
      if (quote == '"' && text_[at_] == '\\' && at_ + 1 < text_.size()) ++at_;
      word += text_[at_];
    }
    return Take(quote);
  }

  const std::string_view text_;
  std::size_t at_ = 0;
  bool broken_ = false;
};

// `link.name` is the argument of the statement.
void Note(std::string_view keyword, YangLink link, YangSource& source) {
  if (keyword == "namespace") {
    source.xml_namespace = std::move(link.name);
  } else if (keyword == "revision") {
    source.revision = std::max(source.revision, link.name);
  } else if (keyword == "import" || keyword == "include") {
    std::vector<YangLink>& links = keyword == "import" ? source.imports : source.includes;
    if (links.size() < kMaxLinks) links.push_back(std::move(link));
  }
}

void ScanStatements(YangSource& source) {
  Scanner scanner(source.text);
  std::optional<Scanner::Head> head = scanner.Next();
  if (!head || !head->has_body || (head->keyword != "module" && head->keyword != "submodule"))
    return;
  source.is_submodule = head->keyword == "submodule";
  source.name = head->argument;
  while (true) {
    head = scanner.Next();
    if (!head) return;
    const bool is_extension = head->keyword.find(':') != std::string::npos;
    if (!is_extension &&
        std::count(kHeaderKeywords.begin(), kHeaderKeywords.end(), head->keyword) == 0) {
      return;
    }
    std::string revision = head->has_body ? scanner.FinishBody("revision-date") : "";
    if (scanner.broken()) return;
    Note(head->keyword, {head->argument, std::move(revision), head->begin, scanner.at()}, source);
  }
}

void ScanYin(YangSource& source) {
  const absl::StatusOr<XmlDocument> document = XmlDocument::Parse(source.text);
  if (!document.ok()) return;
  const pugi::xml_node root = document->root();
  source.is_submodule = LocalName(root) == "submodule";
  if (!source.is_submodule && LocalName(root) != "module") return;
  source.name = root.attribute("name").value();
  for (const pugi::xml_node child : root.children()) {
    const std::string_view keyword = LocalName(child);
    const char* argument = keyword == "namespace"  ? "uri"
                           : keyword == "revision" ? "date"
                                                   : "module";
    Note(keyword,
         {child.attribute(argument).value(),
          Child(child, "revision-date").attribute("date").value()},
         source);
  }
}

// By name, the length of the longest chain of includes from there. A cycle is cut short.
std::map<std::string, std::size_t> IncludeHeights(const std::vector<YangSource>& sources) {
  std::map<std::string, std::size_t> heights;
  bool grew = true;
  for (std::size_t round = 0; grew && round < sources.size(); ++round) {
    grew = false;
    for (const YangSource& source : sources) {
      std::size_t& height = heights[source.name];
      for (const YangLink& link : source.includes) {
        if (heights[link.name] < height) continue;
        height = heights[link.name] + 1;
        grew = true;
      }
    }
  }
  return heights;
}

}  // namespace

YangSource ScanYang(std::string text) {
  YangSource source{.text = std::move(text)};
  const std::size_t first = source.text.find_first_not_of(kSpace);
  source.is_yin = first != std::string::npos && source.text[first] == '<';
  source.is_yin ? ScanYin(source) : ScanStatements(source);
  return source;
}

const YangSource* FindSource(const std::vector<YangSource>& sources, std::string_view name,
                             std::string_view revision) {
  for (const YangSource& source : sources) {
    if (source.name == name && (revision.empty() || source.revision == revision)) return &source;
  }
  return nullptr;
}

void OrderIncludes(std::vector<YangSource>& sources) {
  const std::map<std::string, std::size_t> heights = IncludeHeights(sources);
  for (YangSource& source : sources) {
    if (source.is_yin || source.includes.size() < 2) continue;
    std::vector<YangLink> ordered = source.includes;
    std::stable_sort(ordered.begin(), ordered.end(), [&](const YangLink& a, const YangLink& b) {
      return heights.at(a.name) < heights.at(b.name);
    });
    std::string text;
    std::size_t copied = 0;
    for (std::size_t i = 0; i < ordered.size(); ++i) {
      text.append(source.text, copied, source.includes[i].begin - copied);
      text.append(source.text, ordered[i].begin, ordered[i].end - ordered[i].begin);
      copied = source.includes[i].end;
    }
    source = ScanYang(text.append(source.text, copied));
  }
}

}  // namespace ringsmith::netconf
