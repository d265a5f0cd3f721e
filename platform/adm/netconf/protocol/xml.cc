#include "platform/adm/netconf/protocol/xml.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

absl::Status TooMany(std::size_t most, const char* what) {
  return absl::InvalidArgumentError(absl::StrCat("XML with more than ", most, " ", what));
}

// libyang may compare each element with all its siblings, so it is the pairs that count.
absl::Status CheckShape(pugi::xml_node parent, int depth, std::size_t& pairs) {
  if (depth > kMaxXmlDepth) return TooMany(kMaxXmlDepth, "levels");
  std::size_t count = 0;
  for (const pugi::xml_node child : parent.children()) {
    if (child.type() != pugi::node_element) continue;
    pairs += count++;
    if (pairs > kMaxXmlChildren * kMaxXmlChildren / 2) {
      return TooMany(kMaxXmlChildren, "elements in one, or several lists nearly as long");
    }
    RINGSMITH_RETURN_IF_ERROR(CheckShape(child, depth + 1, pairs));
  }
  return absl::OkStatus();
}

std::string_view Prefix(std::string_view name) {
  const std::size_t colon = name.find(':');
  return name.substr(0, colon == std::string_view::npos ? 0 : colon);
}

bool IsNameCharacter(char c) { return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.'; }

class ContentWriter {
 public:
  explicit ContentWriter(const std::set<std::string, std::less<>>& namespaces)
      : namespaces_(namespaces) {}

  std::string Write(pugi::xml_node parent) {
    EnterAncestors(parent);
    WriteChildren(parent, nullptr);
    return std::move(xml_);
  }

 private:
  void EnterAncestors(pugi::xml_node element) {
    if (!element) return;
    EnterAncestors(element.parent());
    Enter(element);
  }

  // Returns the prefixes that `element` declares.
  std::vector<std::string_view> Enter(pugi::xml_node element) {
    std::vector<std::string_view> declared;
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const std::string_view name = attribute.name();
      if (name != "xmlns" && !name.starts_with("xmlns:")) continue;
      declared.push_back(name.substr(std::min(name.size(), sizeof "xmlns")));
      const auto known = namespaces_.find(std::string_view(attribute.value()));
      scopes_[declared.back()].push_back(known == namespaces_.end() ? nullptr : &*known);
    }
    return declared;
  }

  // Null unless the prefix stands for one of `namespaces_`.
  const std::string* Resolve(std::string_view prefix) const {
    const auto scope = scopes_.find(prefix);
    return scope == scopes_.end() || scope->second.empty() ? nullptr : scope->second.back();
  }

  void WriteChildren(pugi::xml_node parent, const std::string* outer) {
    for (const pugi::xml_node child : parent.children()) {
      if (child.type() != pugi::node_element) continue;
      const std::vector<std::string_view> declared = Enter(child);
      if (const std::string* own = Resolve(Prefix(child.name()))) WriteElement(child, own, outer);
      for (const std::string_view prefix : declared) scopes_[prefix].pop_back();
    }
  }

  void WriteElement(pugi::xml_node element, const std::string* own, const std::string* outer) {
    const std::string name(LocalName(element));
    if (name.empty() || !std::all_of(name.begin(), name.end(), IsNameCharacter)) return;
    absl::StrAppend(&xml_, "<", name);
    if (own != outer) absl::StrAppend(&xml_, " xmlns=\"", EscapeXml(*own), "\"");
    if (element.find_child([](pugi::xml_node node) { return node.type() == pugi::node_element; })) {
      xml_ += '>';
      WriteChildren(element, own);
    } else {
      const std::string text = Text(element);
      DeclarePrefixesIn(text);
      absl::StrAppend(&xml_, ">", EscapeXml(text));
    }
    absl::StrAppend(&xml_, "</", name, ">");
  }

  // The value of an identityref or an instance-identifier has prefixes too.
  void DeclarePrefixesIn(std::string_view text) {
    std::set<std::string_view> done;
    for (std::size_t start = 0, i = 0; i < text.size(); ++i) {
      if (IsNameCharacter(text[i])) continue;
      const std::string_view prefix = text.substr(start, i - start);
      start = i + 1;
      const std::string* uri = text[i] == ':' && !prefix.empty() ? Resolve(prefix) : nullptr;
      if (uri == nullptr || !done.insert(prefix).second) continue;
      absl::StrAppend(&xml_, " xmlns:", std::string(prefix), "=\"", EscapeXml(*uri), "\"");
      if (done.size() == kMostPrefixes) return;
    }
  }

  static constexpr std::size_t kMostPrefixes = 8;

  const std::set<std::string, std::less<>>& namespaces_;
  std::map<std::string_view, std::vector<const std::string*>> scopes_;  // The innermost is last.
  std::string xml_;
};

}  // namespace

absl::StatusOr<XmlDocument> XmlDocument::Parse(std::string text) {
  const std::size_t marks =
      std::count_if(text.begin(), text.end(), [](char c) { return c == '<' || c == '='; });
  if (marks > kMaxXmlMarks) return TooMany(kMaxXmlMarks, "tags and attributes");
  XmlDocument result;
  Parsed& parsed = *result.parsed_;
  parsed.text = std::move(text);
  const pugi::xml_parse_result outcome = parsed.document.load_buffer_inplace(
      parsed.text.data(), parsed.text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single,
      pugi::encoding_utf8);
  if (!outcome) {
    return absl::InvalidArgumentError(absl::StrCat(
        "XML that is not well-formed (", outcome.description(), " at byte ", outcome.offset, ")"));
  }
  std::size_t pairs = 0;
  RINGSMITH_RETURN_IF_ERROR(CheckShape(parsed.document, 0, pairs));
  return result;
}

std::string_view LocalName(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

pugi::xml_node Child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return LocalName(child) == name; });
}

std::vector<pugi::xml_node> Children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (LocalName(child) == name) found.push_back(child);
  }
  return found;
}

std::string Text(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node child : element.children()) text += child.value();
  return text;
}

std::string ChildText(pugi::xml_node parent, std::string_view name) {
  std::string text = Text(Child(parent, name));
  absl::StripAsciiWhitespace(&text);
  return text;
}

std::string ContentIn(pugi::xml_node parent, const std::set<std::string, std::less<>>& namespaces) {
  return ContentWriter(namespaces).Write(parent);
}

std::string EscapeXml(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const char* entity = c == '<'   ? "&lt;"
                         : c == '>' ? "&gt;"
                         : c == '&' ? "&amp;"
                         : c == '"' ? "&quot;"
                                    : nullptr;
    entity != nullptr ? escaped += entity : escaped += c;
  }
  return escaped;
}

std::string Leaf(const std::string& name, std::string_view text) {
  return absl::StrCat("<", name, ">", EscapeXml(text), "</", name, ">");
}

}  // namespace ringsmith::netconf
