// A parsed JSON, XML or GML document: nested elements with line numbers, so that readers need no
// parser's API.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_ELEMENT_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_ELEMENT_H_

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/diagnostics.h"

namespace ringsmith::formats {

inline constexpr std::size_t kMaxDocumentValues = 5'000'000;

struct Element;
using Items = std::vector<const Element*>;

// Lookups never fail: what is missing is an absent element, whose own members are all absent.
// They prefer the exact key, then one that SameKey accepts.
struct Element {
  std::string key{};   // Empty for an item of a list.
  std::string text{};  // Of a string, number, boolean or XML element; empty for JSON's null.
  std::vector<Element> children{};  // An XML element's attributes come before its elements.
  int line = 0;
  bool is_list = false;

  bool present() const { return line > 0; }
  const Element& operator[](std::string_view name) const;
  // The items of the list `name`; or, as XML and GML write lists, every member of that name.
  Items Each(std::string_view name) const;
  // Every member `name` at any depth, but not those inside another.
  Items Descendants(std::string_view name) const;
  // Those, with each list replaced by its items.
  Items EachDescendant(std::string_view name) const;
  // Steps into each of `names` in turn that is present, as into the envelopes of a reply.
  const Element& Inside(std::initializer_list<std::string_view> names) const;
};

// Ignores letter case, '-', '_', spaces, and a prefix such as "ietf-network:" on `key`.
bool SameKey(std::string_view key, std::string_view name);

// Counts the values of a document as it is parsed.
class DocumentLimits {
 public:
  explicit DocumentLimits(Diagnostics& log) : log_(log) {}

  // False, with a fault logged, if these values pass kMaxDocumentValues or kMaxNesting.
  bool Admit(std::size_t values, std::size_t depth, int line);

 private:
  Diagnostics& log_;
  std::size_t values_ = 0;
};

// Gives the line of each place in a text, quickly if the places come in order.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}

  int LineAt(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  int line_ = 1;
};

// Each takes UTF-8, and returns nothing, with a fault logged, if the syntax is wrong.
std::optional<Element> ParseJson(std::string_view text, Diagnostics& log);
// The document's root element is the result's only child. No DTD or entity is ever fetched.
std::optional<Element> ParseXml(std::string_view text, Diagnostics& log);
std::optional<Element> ParseGml(std::string_view text, Diagnostics& log);

// False, with a fault logged, if XML of this text could pass kMaxDocumentValues.
bool AdmitXml(std::string_view text, Diagnostics& log);

bool LooksLikeGml(std::string_view text);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_ELEMENT_H_
