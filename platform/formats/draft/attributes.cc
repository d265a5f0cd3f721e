#include "platform/formats/draft/attributes.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

bool IsBlank(const Element& value) { return value.children.empty() && Trim(value.text).empty(); }

void RefuseValue(const Element& value, const char* wanted, Diagnostics& log) {
  log.Fault(value.line,
            absl::StrCat(value.key.empty() ? "an item" : Quote(value.key), " is ",
                         value.text.empty() ? "a list" : Quote(value.text), "; write ", wanted));
}

const Element& FirstOf(const Element& holder, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    if (holder[name].present()) return holder[name];
  }
  return holder[*names.begin()];
}

bool FitsGlobe(const Location& point) {
  return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

// `path` is a key, which may itself hold dots, or keys joined by dots.
const Element& FollowPath(const Element& item, std::string_view path) {
  const Element& whole = item[path];
  const std::size_t dot = path.find('.');
  if (whole.present() || dot == std::string_view::npos) return whole;
  return FollowPath(item[path.substr(0, dot)], path.substr(dot + 1));
}

// The values that `path` leads to from `item`, or failing that from the elements inside it.
void FindAttribute(const Element& item, std::string_view path, Items& found) {
  if (const Element& value = FollowPath(item, path); value.present()) {
    if (!IsBlank(value)) found.push_back(&value);
    return;
  }
  for (const Element& child : item.children) FindAttribute(child, path, found);
}

void ListNumericAttributes(const Element& item, const std::string& prefix,
                           std::set<std::string>& paths) {
  constexpr std::size_t kEnough = 100;
  constexpr std::size_t kLongestPath = 200;
  for (const Element& child : item.children) {
    if (paths.size() == kEnough || prefix.size() > kLongestPath) return;
    const std::string path = prefix + child.key.substr(child.key.rfind(':') + 1);
    if (ParseNumber(child.text)) paths.insert(path);
    if (!child.is_list) ListNumericAttributes(child, path + ".", paths);
  }
}

// One attribute's value on each link.
struct AttributeValues {
  std::string name{};  // Empty if no link has a value.
  std::vector<std::optional<double>> values{};
};

AttributeValues ReadNamed(const Items& items, const std::string& name, const char* flag,
                          Diagnostics& log) {
  AttributeValues column;
  for (const Element* item : items) {
    Items found;
    FindAttribute(*item, name, found);
    if (found.size() > 1) {
      log.Fault(item->line,
                absl::StrCat("this link has ", found.size(), " values named ", Quote(name),
                             "; give ", flag, " a path such as outer.", "inner"));
    }
    column.values.push_back(found.empty() ? std::nullopt : ReadNumber(*found[0], log));
    if (!found.empty()) column.name = name;
  }
  if (column.name.empty() && !items.empty()) {
    std::set<std::string> paths;
    for (const Element* item : items) ListNumericAttributes(*item, "", paths);
    log.Fault(kWholeFile,
              absl::StrCat("no link has the attribute ", Quote(name), " that ", flag, " names; ",
                           paths.empty() ? "the links have no numbers, so leave it out"
                                         : "they have " + QuoteSome({paths.begin(), paths.end()})));
  }
  return column;
}

AttributeValues ReadUsual(const Items& items, const std::vector<std::string_view>& names,
                          Diagnostics& log) {
  for (const std::string_view name : names) {
    const auto has_it = [name](const Element* item) { return !IsBlank(FollowPath(*item, name)); };
    if (std::none_of(items.begin(), items.end(), has_it)) continue;
    AttributeValues column{.name = std::string(name)};
    for (const Element* item : items)
      column.values.push_back(ReadNumber(FollowPath(*item, name), log));
    return column;
  }
  return {};
}

}  // namespace

std::optional<double> ReadNumber(const Element& value, Diagnostics& log) {
  if (IsBlank(value)) return std::nullopt;
  const std::optional<double> number = ParseNumber(value.text);
  if (!number) RefuseValue(value, "a finite number such as 12.5", log);
  return number;
}

std::optional<bool> ReadBool(const Element& value, Diagnostics& log) {
  if (IsBlank(value)) return std::nullopt;
  const std::optional<bool> truth = ParseBool(value.text);
  if (!truth) RefuseValue(value, "true or false", log);
  return truth;
}

std::string ReadName(const Element& value) {
  std::string name = CleanName(absl::StrReplaceAll(value.text, {{"\n", " "}, {"\t", " "}}));
  for (std::size_t i = 0; value.is_list && i < value.children.size(); ++i) {
    absl::StrAppend(&name, i == 0 ? "" : ",", ReadName(value.children[i]));
  }
  // Still too long to be accepted, but cheap to copy to every link that refers to it.
  constexpr std::size_t kLongestKept = 2 * kMaxNameBytes;
  return name.size() > kLongestKept ? Printable(name, kLongestKept) : name;
}

std::optional<Location> ReadPoint(const Element& x, const Element& y, bool geographic,
                                  Diagnostics& log) {
  // Bad coordinates only warn: data sets write "None" for unknown places.
  const std::optional<double> across = ParseNumber(x.text);
  const std::optional<double> along = ParseNumber(y.text);
  if (across && along) return Location{*across, *along, geographic};
  if (!IsBlank(x) || !IsBlank(y)) {
    log.Warn(std::max(x.line, y.line),
             absl::StrCat("ignored the coordinates ", Quote(x.text), " and ", Quote(y.text),
                          ", which are not both numbers"));
  }
  return std::nullopt;
}

std::optional<Location> ReadDegrees(const Element& holder, Diagnostics& log) {
  return ReadPoint(FirstOf(holder, {"longitude", "lon", "lng", "long"}),
                   FirstOf(holder, {"latitude", "lat"}), true, log);
}

double GreatCircleKm(const Location& a, const Location& b) {
  constexpr double kEarthRadiusKm = 6371.0088;
  constexpr double kRadians = std::numbers::pi / 180;
  const double north = std::sin((b.y - a.y) * kRadians / 2);
  const double east = std::sin((b.x - a.x) * kRadians / 2);
  const double haversine =
      north * north + std::cos(a.y * kRadians) * std::cos(b.y * kRadians) * east * east;
  const double km = 2 * kEarthRadiusKm * std::asin(std::sqrt(std::clamp(haversine, 0.0, 1.0)));
  return std::round(km * 1000) / 1000;
}

std::optional<std::size_t> ChooseNetwork(const std::vector<NetworkChoice>& choices,
                                         const Context& context) {
  const std::string& wanted = context.options.network;
  std::vector<std::string> all;
  std::vector<std::string> linked;
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const NetworkChoice& choice = choices[i];
    if (!wanted.empty() && (choice.id == wanted || choice.name == wanted)) return i;
    all.push_back(choice.name.empty() ? choice.id : choice.name);
    if (choice.merit > 0) linked.push_back(all.back());
    if (!best || choice.merit > choices[*best].merit) best = i;
  }
  if (!wanted.empty()) {
    context.log.Fault(kWholeFile, absl::StrCat("no network has the id ", Quote(wanted),
                                               "; give --network one of ", QuoteSome(all)));
    return std::nullopt;
  }
  if (linked.size() > 1) {
    context.log.Warn(
        kWholeFile, absl::StrCat("read ", Quote(all[*best]), " of the networks ", QuoteSome(linked),
                                 "; choose another with --network"));
  }
  return best;
}

void SortNames(std::vector<std::string>& names) {
  std::erase(names, "");
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

std::vector<std::string> ReadSrlgs(const Element& holder) {
  std::vector<std::string> groups;
  for (const char* name : {"srlgs", "srlg", "shared_risk_link_group", "shared_risk_link_groups"}) {
    for (const Element* value : holder.Each(name)) {
      const std::vector<std::string> parts = absl::StrSplit(ReadName(*value), '|');
      for (const std::string& part : parts) groups.push_back(CleanName(part));
    }
  }
  SortNames(groups);
  return groups;
}

std::optional<double> ToKilometres(std::optional<double> length, const Element& unit,
                                   Diagnostics& log) {
  if (!length || unit.text.empty()) return length;
  const std::optional<double> factor = KilometresPer(unit.text);
  if (!factor) RefuseValue(unit, "a unit such as km, m or mi", log);
  return factor == 1 ? *length : RoundToMillionths(*length * factor.value_or(1));
}

void VetLocations(std::vector<DraftNode>& nodes, Diagnostics& log) {
  const DraftNode* off_globe = nullptr;
  std::set<std::pair<double, double>> points;
  std::size_t located = 0;
  for (const DraftNode& node : nodes) {
    if (!node.location) continue;
    ++located;
    points.emplace(node.location->x, node.location->y);
    if (node.location->geographic && !FitsGlobe(*node.location)) off_globe = &node;
  }
  if (off_globe != nullptr) {
    log.Warn(off_globe->line,
             absl::StrCat("node ", Quote(off_globe->key),
                          " lies off the globe, so all coordinates "
                          "are taken as a drawing; check for swapped latitude and longitude"));
  }
  for (DraftNode& node : nodes) {
    if (!node.location) continue;
    if (off_globe != nullptr) node.location->geographic = false;
    if (node.location == Location{0, 0, true} || (located > 1 && points.size() == 1)) {
      node.location.reset();
    }
  }
}

void GuessIfGeographic(std::vector<DraftNode>& nodes) {
  bool fit = true;
  bool whole = true;
  bool tiny = true;
  for (const DraftNode& node : nodes) {
    if (!node.location) continue;
    const auto [x, y, geographic] = *node.location;
    fit = fit && std::abs(x) <= 180 && std::abs(y) <= 90;
    whole = whole && x == std::floor(x) && y == std::floor(y);
    tiny = tiny && std::abs(x) <= 1 && std::abs(y) <= 1;
  }
  for (DraftNode& node : nodes) {
    if (node.location) node.location->geographic = fit && !whole && !tiny;
  }
}

void ReadLinkValues(const Items& items, const UsualAttributes& usual, const Context& context,
                    Draft& draft) {
  const auto read = [&](const std::string& named, const char* flag, const auto& usual_names) {
    return named.empty() ? ReadUsual(items, usual_names, context.log)
                         : ReadNamed(items, named, flag, context.log);
  };
  if (context.WantsFileWeights()) {
    const AttributeValues weights =
        read(context.options.weight_attribute, "--weight-attribute", usual.weight);
    draft.weight_source = "attribute " + Quote(weights.name);
    for (std::size_t i = 0; i < weights.values.size(); ++i) {
      draft.links[i].has_weight = weights.values[i].has_value();
      draft.links[i].weight = weights.values[i].value_or(1);
    }
  }
  const AttributeValues lengths =
      read(context.options.length_attribute, "--length-attribute", usual.length_km);
  if (lengths.name.empty()) return;
  draft.length_source = "attribute " + Quote(lengths.name);
  for (std::size_t i = 0; i < lengths.values.size(); ++i) {
    draft.links[i].length_km = lengths.values[i];
  }
}

}  // namespace ringsmith::formats
