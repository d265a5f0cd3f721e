// XML to Element. pugixml does no I/O here and expands only character references and XML's own five
// entities, so a document cannot make it fetch anything or grow.
#include <algorithm>
#include <pugixml.hpp>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/element.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

class Converter {
 public:
  Converter(std::string_view text, Diagnostics& log) : lines_(text), limits_(log) {}

  int LineAt(std::ptrdiff_t offset) { return lines_.LineAt(std::max<std::ptrdiff_t>(offset, 0)); }

  // False if a limit is passed.
  bool Fill(const pugi::xml_node& element, std::size_t depth, Element& tree) {
    if (!limits_.Admit(1, depth, tree.line)) return false;
    for (const pugi::xml_attribute& attribute : element.attributes()) {
      tree.children.push_back(
          {.key = attribute.name(), .text = attribute.value(), .line = tree.line});
    }
    for (const pugi::xml_node& child : element.children()) {
      if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) {
        tree.text += child.value();
      } else if (child.type() == pugi::node_element) {
        tree.children.push_back({.key = child.name(), .line = LineAt(child.offset_debug())});
        if (!Fill(child, depth + 1, tree.children.back())) return false;
      }
    }
    tree.text = std::string(Trim(tree.text));
    return true;
  }

 private:
  LineCounter lines_;
  DocumentLimits limits_;
};

// An upper bound, so that an oversized document is refused before pugixml builds it.
std::size_t CountElementsAndAttributes(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '=' || (text[i] == '<' && text[i + 1] != '/')) ++count;
  }
  return count;
}

}  // namespace

bool AdmitXml(std::string_view text, Diagnostics& log) {
  return DocumentLimits(log).Admit(CountElementsAndAttributes(text), 0, kWholeFile);
}

std::optional<Element> ParseXml(std::string_view text, Diagnostics& log) {
  if (!AdmitXml(text, log)) return std::nullopt;
  Converter converter(text, log);
  pugi::xml_document document;
  const pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (!result) {
    log.Fault(converter.LineAt(result.offset),
              absl::StrCat("not valid XML (", result.description(),
                           "); correct it, or export the file again"));
    return std::nullopt;
  }
  for (const pugi::xml_node& node : document.children()) {
    if (node.type() != pugi::node_doctype ||
        std::string_view(node.value()).find("<!ENTITY") == std::string_view::npos) {
      continue;
    }
    log.Fault(
        converter.LineAt(node.offset_debug()),
        "the document declares entities, which are never expanded; write their text in place");
    return std::nullopt;
  }
  Element tree{.line = 1};
  if (!converter.Fill(document, 0, tree)) return std::nullopt;
  if (tree.children.size() > 1) {
    log.Fault(tree.children[1].line, "not valid XML (a second root element); keep one document");
    return std::nullopt;
  }
  return tree;
}

}  // namespace ringsmith::formats
