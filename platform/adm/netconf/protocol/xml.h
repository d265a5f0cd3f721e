// XML from a device, within bounds.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_XML_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_XML_H_

#include <cstddef>
#include <memory>
#include <pugixml.hpp>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace ringsmith::netconf {

// The bounds keep the memory of a tree small, and the time that libyang needs for its data.
inline constexpr std::size_t kMaxXmlMarks = 500'000;  // Tags and attributes.
inline constexpr std::size_t kMaxXmlChildren = 20'000;
inline constexpr int kMaxXmlDepth = 64;

class XmlDocument {
 public:
  // Expands no entity but XML's own five. The error completes "the device sent ...".
  static absl::StatusOr<XmlDocument> Parse(std::string text);

  pugi::xml_node root() const { return parsed_->document.document_element(); }

 private:
  struct Parsed {
    std::string text;  // The document points into it.
    pugi::xml_document document;
  };

  std::unique_ptr<Parsed> parsed_ = std::make_unique<Parsed>();
};

// These go by names without their prefix and namespace, on which devices disagree. All accept a
// null node.
std::string_view LocalName(pugi::xml_node element);
pugi::xml_node Child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> Children(pugi::xml_node parent, std::string_view name);
std::string Text(pugi::xml_node element);
std::string ChildText(pugi::xml_node parent, std::string_view name);  // Without outer spaces.

// The elements under `parent` as XML that stands alone, with no attributes. Leaves out those that
// are in none of `namespaces`, and all under them.
std::string ContentIn(pugi::xml_node parent, const std::set<std::string, std::less<>>& namespaces);

std::string EscapeXml(std::string_view text);
// <name>text</name>, with the text escaped.
std::string Leaf(const std::string& name, std::string_view text);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_XML_H_
