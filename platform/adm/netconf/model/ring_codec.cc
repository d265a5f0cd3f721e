#include "platform/adm/netconf/model/ring_codec.h"

#include <libyang/libyang.h>

#include <algorithm>
#include <functional>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

constexpr char kOperation[] = "ietf-netconf:operation";
constexpr std::size_t kMaxRings = 4096;  // On one device.
// Of all their paths together. A long key is repeated in the path of each leaf under it.
constexpr std::size_t kMaxPathBytes = 32 << 20;

bool IsMarked(const lyd_node* node) {
  return node->schema != nullptr && lyd_find_meta(node->meta, nullptr, kOperation) != nullptr;
}

std::string PathOf(const lyd_node* node) {
  return TakeText(lyd_path(node, LYD_PATH_STD, nullptr, 0));
}

// The topmost nodes among `first`, its later siblings and their descendants that pass `test`.
std::vector<lyd_node*> FindTopmost(lyd_node* first, const std::function<bool(lyd_node*)>& test) {
  std::vector<lyd_node*> found;
  for (lyd_node* node = first; node != nullptr; node = node->next) {
    if (test(node)) {
      found.push_back(node);
    } else {
      for (lyd_node* below : FindTopmost(lyd_child(node), test)) found.push_back(below);
    }
  }
  return found;
}

// Where a list is ordered by the user, an entry's place in it is part of its value.
// Stops once `path_bytes` has passed its limit.
void AddLeaves(const lyd_node* node, const std::string& place, RingEntry& entry,
               std::size_t& path_bytes) {
  if (path_bytes > kMaxPathBytes) return;
  if (node->schema == nullptr || (node->schema->nodetype & LYD_NODE_TERM) != 0) {
    if (node->schema == nullptr || !lyd_is_default(node)) {
      const char* value = lyd_get_value(node);
      const std::string path = PathOf(node);
      path_bytes += path.size();
      entry.leaves[path] = absl::StrCat("'", value == nullptr ? "" : value, "'", place);
    }
    return;
  }
  std::map<const lysc_node*, int> counts;
  for (const lyd_node* child = lyd_child(node); child != nullptr; child = child->next) {
    AddLeaves(child,
              lysc_is_userordered(child->schema)
                  ? absl::StrCat(" in place ", ++counts[child->schema])
                  : place,
              entry, path_bytes);
  }
}

void AddElement(const lyd_node* element, RingEntry& entry, std::size_t& path_bytes) {
  entry.elements.insert(PathOf(element));
  AddLeaves(element, "", entry, path_bytes);
}

RingEntry MarkedIn(const YangTree& tree) {
  RingEntry entry;
  std::size_t path_bytes = 0;
  for (const lyd_node* element : FindTopmost(tree.get(), IsMarked)) {
    AddElement(element, entry, path_bytes);
  }
  return entry;
}

bool HasNoSchema(const lyd_node* node) { return node->schema == nullptr; }

// For a node with no schema: whether the model lacks it, as opposed to not allowing its value.
bool IsUnknown(const lyd_node* node) {
  if (lyd_parent(node) == nullptr) return true;
  const lysc_node* known = nullptr;
  do {
    known = lys_getnext(known, lyd_parent(node)->schema, nullptr, 0);
  } while (known != nullptr && std::string_view(known->name) != LYD_NAME(node));
  return known == nullptr;
}

// Selection nodes for the marked elements under `first` and its siblings.
std::string FilterFor(const lyd_node* first) {
  std::set<std::string> parts;
  for (const lyd_node* node = first; node != nullptr; node = node->next) {
    if (node->schema == nullptr || lysc_is_key(node->schema)) continue;
    const bool whole = IsMarked(node) || node->schema->nodetype == LYS_LIST;
    const std::string rest =
        whole ? "/>" : absl::StrCat(">", FilterFor(lyd_child(node)), "</", node->schema->name, ">");
    parts.insert(
        absl::StrCat("<", node->schema->name, " xmlns=\"", node->schema->module->ns, "\"", rest));
  }
  std::string filter;
  for (const std::string& part : parts) filter += part;
  return filter;
}

absl::Status Merge(YangTree& edit, const lyd_node* addition) {
  lyd_node* first = edit.release();
  const LY_ERR error = lyd_merge_siblings(&first, addition, 0);
  edit.reset(first);
  return error == LY_SUCCESS ? absl::OkStatus() : absl::InternalError(TakeLibraryError());
}

// The pieces of `one` between the places where it has a 1 and `two` has a 2. None if the two differ
// in any other way.
std::vector<std::string> SplitAtNumber(const std::string& one, const std::string& two) {
  if (one.size() != two.size()) return {};
  std::vector<std::string> pieces(1);
  for (std::size_t i = 0; i < one.size(); ++i) {
    if (one[i] == two[i]) {
      pieces.back() += one[i];
    } else if (one[i] == '1' && two[i] == '2') {
      pieces.emplace_back();
    } else {
      return {};
    }
  }
  return pieces;
}

absl::Status Misfit(const std::string& why) {
  return absl::FailedPreconditionError("the template does not fit the device's model: " + why);
}

}  // namespace

std::vector<std::string> Differences(const RingEntry& expected, const RingEntry& found) {
  std::vector<std::string> differences;
  for (const auto& [path, value] : expected.leaves) {
    const auto other = found.leaves.find(path);
    if (other == found.leaves.end()) {
      differences.push_back(absl::StrCat(path, " is not set to ", value));
    } else if (other->second != value) {
      differences.push_back(absl::StrCat(path, " is ", other->second, ", not ", value));
    }
  }
  for (const auto& [path, value] : found.leaves) {
    if (!expected.leaves.contains(path)) differences.push_back(absl::StrCat(path, " is ", value));
  }
  return differences;
}

absl::StatusOr<RingCodec> RingCodec::Create(const ly_ctx* context,
                                            const RingTemplate& ring_template) {
  RingCodec codec(context, ring_template);
  const absl::StatusOr<YangTree> sample =
      codec.Parse(ring_template.Render(RingTemplate::Sample("R1", 1)), /*strict=*/false);
  if (!sample.ok()) return sample.status();
  const auto is_marked_or_stray = [](const lyd_node* node) {
    return IsMarked(node) || node->schema == nullptr ||
           (lyd_child(node) == nullptr && !lysc_is_key(node->schema));
  };
  for (const lyd_node* node : FindTopmost(sample->get(), is_marked_or_stray)) {
    if (node->schema == nullptr) {
      return Misfit(absl::StrCat("none of its modules has ", PathOf(node),
                                 "; set 'template', or 'schema-dir' if it serves no modules"));
    }
    if (!IsMarked(node)) {
      return Misfit(absl::StrCat(PathOf(node), " is outside the elements marked nc:operation"));
    }
    for (const lyd_node* odd : FindTopmost(lyd_child(node), HasNoSchema)) {
      if (IsUnknown(odd)) return Misfit(absl::StrCat("none of its modules has ", PathOf(odd)));
    }
    codec.marked_.insert(node->schema);
  }
  RINGSMITH_RETURN_IF_ERROR(codec.LearnKeys());
  codec.why_no_shares_ = codec.WhyNoShares();
  codec.filter_ = FilterFor(sample->get());
  return codec;
}

absl::StatusOr<RingEntry> RingCodec::Encode(const RingAssignment& ring) const {
  if ((ring.east.working || ring.west.working) && !why_no_shares_.empty()) {
    return absl::FailedPreconditionError(
        "the objective 'equipment' tells each device its shares, but " + why_no_shares_);
  }
  const absl::StatusOr<YangTree> tree = Parse(template_->Render(ring), /*strict=*/true);
  if (!tree.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("ring ", ring.id, ": ", tree.status().message()));
  }
  return MarkedIn(*tree);
}

absl::StatusOr<RingEntries> RingCodec::Decode(const std::string& xml) const {
  const absl::StatusOr<YangTree> tree = Parse(xml, /*strict=*/false);
  if (!tree.ok()) return tree.status();
  RingEntries entries;
  std::size_t path_bytes = 0;
  for (const lyd_node* element :
       FindTopmost(tree->get(), [&](lyd_node* node) { return marked_.contains(node->schema); })) {
    const std::string path = PathOf(element);
    path_bytes += path.size();
    if (const std::string ring = RingAt(path); !ring.empty()) {
      AddElement(element, entries[ring], path_bytes);
    }
    if (entries.size() > kMaxRings || path_bytes > kMaxPathBytes) {
      return absl::FailedPreconditionError(absl::StrCat("the device holds more than ", kMaxRings,
                                                        " rings or ", kMaxPathBytes >> 20,
                                                        " MiB of them"));
    }
  }
  return entries;
}

absl::StatusOr<std::string> RingCodec::Edit(const std::vector<RingAssignment>& rings,
                                            const std::string& xml,
                                            const std::set<std::string>& doomed) const {
  YangTree edit;
  const absl::StatusOr<YangTree> held = Parse(doomed.empty() ? "" : xml, /*strict=*/false);
  if (!held.ok()) return held.status();
  for (const lyd_node* element : FindTopmost(held->get(), [&](lyd_node* node) {
         return marked_.contains(node->schema) && doomed.contains(PathOf(node));
       })) {
    lyd_node* stub = nullptr;  // Just its keys and ancestors.
    lyd_dup_single(element, nullptr, LYD_DUP_WITH_PARENTS | LYD_DUP_NO_META, &stub);
    const YangTree owner(stub);
    if (stub == nullptr ||
        lyd_new_meta(context_, stub, nullptr, kOperation, "delete", 0, nullptr) != LY_SUCCESS) {
      return absl::InternalError(TakeLibraryError());
    }
    while (lyd_parent(stub) != nullptr) stub = lyd_parent(stub);
    RINGSMITH_RETURN_IF_ERROR(Merge(edit, stub));
  }
  for (const RingAssignment& ring : rings) {
    const absl::StatusOr<YangTree> tree = Parse(template_->Render(ring), /*strict=*/true);
    if (!tree.ok()) return tree.status();
    RINGSMITH_RETURN_IF_ERROR(Merge(edit, tree->get()));
  }
  char* text = nullptr;
  const LY_ERR error =
      lyd_print_mem(&text, edit.get(), LYD_XML, LYD_PRINT_WITHSIBLINGS | LYD_PRINT_SHRINK);
  std::string content = TakeText(text);
  if (error != LY_SUCCESS) return absl::InternalError(TakeLibraryError());
  return content;
}

// Unless `strict`, what the model does not allow becomes a node with no schema.
absl::StatusOr<YangTree> RingCodec::Parse(const std::string& xml, bool strict) const {
  TakeLibraryError();  // Drops what earlier calls have left.
  lyd_node* first = nullptr;
  const LY_ERR error =
      lyd_parse_data_mem(context_, xml.c_str(), LYD_XML,
                         LYD_PARSE_ONLY | (strict ? LYD_PARSE_STRICT : LYD_PARSE_OPAQ), 0, &first);
  YangTree tree(first);
  if (error != LY_SUCCESS) {
    return absl::FailedPreconditionError("not allowed by the device's model: " +
                                         TakeLibraryError());
  }
  return tree;
}

RingEntry RingCodec::EncodeLoosely(const RingAssignment& ring) const {
  const absl::StatusOr<YangTree> tree = Parse(template_->Render(ring), /*strict=*/false);
  return tree.ok() ? MarkedIn(*tree) : RingEntry();
}

absl::Status RingCodec::LearnKeys() {
  const std::set<std::string> ones = EncodeLoosely(RingTemplate::Sample("R1", 0)).elements;
  const std::set<std::string> twos = EncodeLoosely(RingTemplate::Sample("R2", 0)).elements;
  for (const std::string& one : ones) {
    for (const std::string& two : twos) {
      std::vector<std::string> pieces = SplitAtNumber(one, two);
      if (pieces.size() < 2 || twos.contains(one)) continue;
      key_patterns_.push_back(std::move(pieces));
      break;
    }
  }
  if (!ones.empty() && key_patterns_.size() == ones.size() &&
      ones == EncodeLoosely(RingTemplate::Sample("R1", 1)).elements) {
    return absl::OkStatus();
  }
  return Misfit(
      "the key of each marked element must hold {{id}} or {{number}}, and no other value of the "
      "ring");
}

std::string RingCodec::WhyNoShares() const {
  const RingAssignment sample = RingTemplate::Sample("R1", 2);
  for (RingSide RingAssignment::*side : {&RingAssignment::east, &RingAssignment::west}) {
    // A ring has a share also where it is not the owner, or where the port has no name.
    for (const bool bare : {false, true}) {
      RingAssignment one = sample;
      if (bare) one.*side = {(sample.*side).link, (sample.*side).neighbor, "", false, 1};
      RingAssignment other = one;
      (other.*side).working = 2;
      if (EncodeLoosely(other) != EncodeLoosely(one)) continue;
      return "the template has no place for them; put {{working}} into both sides, outside "
             "{{#owner}} and {{#port}}";
    }
  }
  const absl::StatusOr<YangTree> tree = Parse(template_->Render(sample), /*strict=*/false);
  if (!tree.ok()) return std::string(tree.status().message());
  for (const lyd_node* odd : FindTopmost(tree->get(), HasNoSchema)) {
    if (!IsUnknown(odd)) continue;
    return absl::StrCat("its model has no '", LYD_NAME(odd),
                        "'; install a revision that has, such as 2026-12-21 of ringsmith-adm");
  }
  return "";
}

// The ring, if any, whose element would have this path.
std::string RingCodec::RingAt(const std::string& path) const {
  constexpr std::size_t kMaxDigits = 20;
  for (const std::vector<std::string>& pieces : key_patterns_) {
    const std::size_t fixed = absl::StrJoin(pieces, "").size();
    if (path.size() <= fixed) continue;
    const std::string number =
        path.substr(pieces.front().size(), (path.size() - fixed) / (pieces.size() - 1));
    if (number.size() <= kMaxDigits &&
        number.find_first_not_of("0123456789") == std::string::npos &&
        absl::StrJoin(pieces, number) == path) {
      return "R" + number;
    }
  }
  return "";
}

}  // namespace ringsmith::netconf
