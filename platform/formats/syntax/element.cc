#include "platform/formats/syntax/element.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/reader.h"

namespace ringsmith::formats {
namespace {

void SkipJoiners(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of("-_ "), text.size()));
}

void Gather(const Element& element, std::string_view name, Items& found) {
  for (const Element& child : element.children) {
    if (SameKey(child.key, name)) {
      found.push_back(&child);
    } else {
      Gather(child, name, found);
    }
  }
}

}  // namespace

bool SameKey(std::string_view key, std::string_view name) {
  key.remove_prefix(key.rfind(':') + 1);
  while (true) {
    SkipJoiners(key);
    SkipJoiners(name);
    if (key.empty() || name.empty()) return key.empty() && name.empty();
    if (absl::ascii_tolower(key.front()) != absl::ascii_tolower(name.front())) return false;
    key.remove_prefix(1);
    name.remove_prefix(1);
  }
}

const Element& Element::operator[](std::string_view name) const {
  static const Element absent;
  for (const Element& child : children) {
    if (child.key == name) return child;
  }
  for (const Element& child : children) {
    if (SameKey(child.key, name)) return child;
  }
  return absent;
}

Items Element::Each(std::string_view name) const {
  Items items;
  for (const Element& child : children) {
    if (!SameKey(child.key, name)) continue;
    if (child.is_list) {
      for (const Element& item : child.children) items.push_back(&item);
    } else if (!child.children.empty() || !child.text.empty()) {
      items.push_back(&child);
    }
  }
  return items;
}

Items Element::Descendants(std::string_view name) const {
  Items found;
  Gather(*this, name, found);
  return found;
}

Items Element::EachDescendant(std::string_view name) const {
  Items items;
  for (const Element* found : Descendants(name)) {
    if (!found->is_list) {
      items.push_back(found);
      continue;
    }
    for (const Element& item : found->children) items.push_back(&item);
  }
  return items;
}

const Element& Element::Inside(std::initializer_list<std::string_view> names) const {
  const Element* holder = this;
  for (const std::string_view name : names) {
    if ((*holder)[name].present()) holder = &(*holder)[name];
  }
  return *holder;
}

bool DocumentLimits::Admit(std::size_t values, std::size_t depth, int line) {
  values_ += values;
  if (values_ > kMaxDocumentValues) {
    log_.Fault(line, absl::StrCat("the document passes the limit of ", kMaxDocumentValues,
                                  " values; export only the nodes and links"));
    return false;
  }
  if (depth > kMaxNesting) {
    log_.Fault(line, absl::StrCat("the document is nested deeper than the limit of ", kMaxNesting,
                                  " levels; check that it is a topology"));
    return false;
  }
  return true;
}

int LineCounter::LineAt(std::size_t offset) {
  offset = std::min(offset, text_.size());
  const auto [from, to] = std::minmax(offset, offset_);
  const auto lines = static_cast<int>(std::count(text_.begin() + from, text_.begin() + to, '\n'));
  line_ += offset > offset_ ? lines : -lines;
  offset_ = offset;
  return line_;
}

}  // namespace ringsmith::formats
