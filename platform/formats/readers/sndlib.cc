// SNDlib's networks, in its native syntax and in XML.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"

namespace ringsmith::formats {
namespace {

using Words = std::vector<std::string_view>;

// Removes the first line from `text`, and returns its first words; a bracket is a word. No entry
// needs more, and those of admissible paths are counted by `depth` alone.
Words TakeLine(std::string_view& text, int& depth) {
  constexpr std::size_t kMaxWords = 12;
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  line = line.substr(0, line.find('#'));
  Words words;
  while (true) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (line.empty()) return words;
    const std::string_view word =
        line.substr(0, std::max<std::size_t>(line.find_first_of(" \t()"), 1));
    line.remove_prefix(word.size());
    depth += static_cast<int>(word == "(") - static_cast<int>(word == ")");
    if (words.size() < kMaxWords) words.push_back(word);
  }
}

// True if `words` start as `pattern` does, where 'w' is any word but a bracket.
bool Matches(const Words& words, std::string_view pattern) {
  return words.size() >= pattern.size() &&
         std::equal(pattern.begin(), pattern.end(), words.begin(),
                    [](char c, std::string_view word) {
                      return word == "(" || word == ")" ? c == word[0] : c == 'w';
                    });
}

struct Section {
  std::string_view name;  // In the native syntax.
  const char* entry;      // In XML.
  std::string_view pattern;
  // The XML name of the word at each place of an entry, if it is to be kept.
  std::vector<const char*> members;
  const char* example;
};

const std::vector<Section>& Sections() {
  static const std::vector<Section> sections = {
      {"NODES", "node", "w(ww)", {"id", "", "x", "y"}, "Oslo ( 10.75 59.91 )"},
      {"LINKS",
       "link",
       "w(ww)",
       {"id", "", "source", "target", "", "preInstalledCapacity", "preInstalledCapacityCost",
        "routingCost", "setupCost"},
       "L1 ( Oslo Bergen ) 0 0 0 0 ( )"},
      {"DEMANDS",
       "demand",
       "w(ww)ww",
       {"id", "", "source", "target", "", "", "demandValue"},
       "D1 ( Oslo Bergen ) 1 40 UNLIMITED"}};
  return sections;
}

class NativeParser {
 public:
  explicit NativeParser(Diagnostics& log) : log_(log), limits_(log) {}

  std::optional<Element> Parse(std::string_view text) {
    int depth = 0;
    for (int line = 1; !text.empty() && !log_.full(); ++line) {
      const int depth_before = depth;
      const Words words = TakeLine(text, depth);
      if (words.empty() || words[0].starts_with('?')) continue;
      if (depth_before == 0) {
        if (!OpenSection(words, line, depth)) return std::nullopt;
      } else if (section_ != nullptr && words[0] != ")") {
        if (!limits_.Admit(section_->members.size(), 0, line)) return std::nullopt;
        AddEntry(words, line, /*balanced=*/depth == 1);
        depth = 1;
      }
      depth = std::max(depth, 0);
    }
    if (depth > 0) {
      log_.Fault(section_line_, "this section is never closed; check that the file is complete");
    }
    Element structure{.key = "networkStructure", .line = 1};
    structure.children.push_back(std::move(lists_[0]));
    structure.children.push_back(std::move(lists_[1]));
    Element network{.key = "network", .line = 1};
    network.children.push_back(std::move(structure));
    network.children.push_back(std::move(lists_[2]));
    Element document{.line = 1};
    document.children.push_back(std::move(network));
    return document;
  }

 private:
  bool OpenSection(const Words& words, int line, int depth) {
    const bool is_empty = words.size() == 3 && Matches(words, "w()");
    if (!is_empty && (words.size() != 2 || !Matches(words, "w(") || depth != 1)) {
      log_.Fault(line,
                 absl::StrCat(Quote(words[0]), " stands outside any section; start one with ",
                              "a line such as 'NODES (', and put each entry on its own line"));
      return false;
    }
    section_ = nullptr;
    section_line_ = line;
    for (std::size_t i = 0; i < Sections().size(); ++i) {
      if (!SameKey(words[0], Sections()[i].name)) continue;
      section_ = &Sections()[i];
      list_ = &lists_[i];
      list_->key = Sections()[i].name;
      list_->line = line;
    }
    return true;
  }

  void AddEntry(const Words& words, int line, bool balanced) {
    const bool bare_node = section_->name == "NODES" && words.size() == 1 && Matches(words, "w");
    if (!bare_node && (!Matches(words, section_->pattern) || !balanced)) {
      log_.Fault(line, absl::StrCat("this is not a ", section_->entry, "; write one as in '",
                                    section_->example, "'"));
      return;
    }
    Element& entry = list_->children.emplace_back(Element{.key = section_->entry, .line = line});
    for (std::size_t i = 0; i < std::min(words.size(), section_->members.size()); ++i) {
      if (i > 4 && words[i] == "(") break;  // The link's modules.
      if (*section_->members[i] == '\0') continue;
      entry.children.push_back({section_->members[i], std::string(words[i]), {}, line});
    }
  }

  Diagnostics& log_;
  DocumentLimits limits_;
  Element lists_[3];                  // One for each of Sections().
  const Section* section_ = nullptr;  // Null in a section that is skipped.
  Element* list_ = nullptr;
  int section_line_ = 0;
};

void ReadNodes(const Element& list, Diagnostics& log, Draft& draft) {
  const std::string& kind = list["coordinatesType"].text;
  for (const Element* node : list.Each("node")) {
    const Element& point = (*node)["coordinates"].present() ? (*node)["coordinates"] : *node;
    draft.nodes.push_back(
        {.key = ReadName((*node)["id"]),
         .location = ReadPoint(point["x"], point["y"], kind == "geographical", log),
         .line = node->line});
  }
  if (kind.empty()) GuessIfGeographic(draft.nodes);
  VetLocations(draft.nodes, log);
}

}  // namespace

bool LooksLikeSndlib(std::string_view text) {
  constexpr int kMaxLinesAboveSection = 100;
  int depth = 0;
  for (int line = 0; line < kMaxLinesAboveSection; ++line) {
    const Words words = TakeLine(text, depth);
    if (words.empty()) continue;
    return words[0] == "?SNDlib" ||
           (words.size() == 2 && words[1] == "(" && (words[0] == "NODES" || words[0] == "META"));
  }
  return false;
}

std::optional<Element> ParseSndlib(std::string_view text, Diagnostics& log) {
  return NativeParser(log).Parse(text);
}

bool IsSndlib(const Element& document) {
  const Element& structure = document["network"]["networkStructure"];
  return structure["nodes"].present() && structure["links"].present();
}

Draft ReadSndlib(const Element& document, const Context& context) {
  const Element& network = document["network"];
  Draft draft;
  ReadNodes(network["networkStructure"]["nodes"], context.log, draft);
  const Items items = network["networkStructure"]["links"].Each("link");
  for (const Element* item : items) {
    DraftLink& link = draft.links.emplace_back();
    link.line = item->line;
    link.id = ReadName((*item)["id"]);
    link.source = ReadName((*item)["source"]);
    link.target = ReadName((*item)["target"]);
    // Whether links are directed is in a separate model file, and some networks list both ways.
    link.direction = Direction::kDirected;
  }
  ReadLinkValues(items, {}, context, draft);
  for (const Element* item : network["demands"].Each("demand")) {
    const Element& value = (*item)["demandValue"];
    if (value.text.empty())
      context.log.Fault(item->line, "this demand has no demandValue; add one");
    draft.demands.push_back({ReadName((*item)["source"]), ReadName((*item)["target"]),
                             ReadNumber(value, context.log).value_or(0), item->line});
  }
  return draft;
}

}  // namespace ringsmith::formats
