#include "platform/adm/netconf/model/module_search.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <optional>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/model/schema_folder.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

constexpr std::size_t kMaxFetches = 256;
constexpr std::size_t kMaxFetchedBytes = 32 << 20;
constexpr std::size_t kMaxLinks = 16'384;  // Imports and includes of all modules together.

// libyang has these built in.
constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kBuiltIn = {{
    {"ietf-inet-types", "2013-07-15"},
    {"ietf-yang-types", "2013-07-15"},
    {"ietf-yang-metadata", "2016-08-05"},
}};

// Of the errors here, NotFound means that the search may go on without that module.
class Search {
 public:
  Search(NetconfSession& session, const std::filesystem::path& schema_dir)
      : session_(session), advertised_(session.TakeModules()), folder_(schema_dir) {}

  absl::Status AddNamespace(const std::string& xml_namespace) {
    RINGSMITH_ASSIGN_OR_RETURN(const std::vector<AdvertisedModule> candidates,
                               Candidates(xml_namespace));
    for (AdvertisedModule module : candidates) {
      RINGSMITH_RETURN_IF_ERROR(AddWithLinks({module.name, module.revision}));
      const YangSource* source = Find({module.name});
      if (source == nullptr || source->is_submodule) continue;
      module.revision = source->revision;
      RINGSMITH_RETURN_IF_ERROR(AddDeviations(module));
      found_.wanted.push_back(std::move(module));
      break;
    }
    return absl::OkStatus();
  }

  ModuleSet Finish() {
    OrderIncludes(found_.sources);
    return std::move(found_);
  }

 private:
  // A device need not advertise its modules: Junos does not, and none does those in YANG 1.1.
  absl::StatusOr<std::vector<AdvertisedModule>> Candidates(const std::string& xml_namespace) {
    std::vector<AdvertisedModule> candidates;
    for (const AdvertisedModule& module : advertised_) {
      if (module.xml_namespace == xml_namespace) candidates.push_back(module);
    }
    if (!candidates.empty()) return candidates;
    if (std::string name = folder_.NameOf(xml_namespace); !name.empty()) {
      return std::vector<AdvertisedModule>{{.name = std::move(name)}};
    }
    const absl::StatusOr<Reply> reply = session_.Get(
        absl::StrCat("<netconf-state xmlns=\"", kMonitoringNamespace, "\"><schemas><schema>",
                     Leaf("namespace", xml_namespace), "</schema></schemas></netconf-state>"));
    if (absl::IsFailedPrecondition(reply.status())) return candidates;
    if (!reply.ok()) return reply.status();
    const pugi::xml_node schemas = Child(Child(reply->data(), "netconf-state"), "schemas");
    for (const pugi::xml_node schema : Children(schemas, "schema")) {
      if (ChildText(schema, "namespace") != xml_namespace) continue;
      candidates.push_back({ChildText(schema, "identifier"), ChildText(schema, "version")});
    }
    return candidates;
  }

  absl::Status AddDeviations(AdvertisedModule& module) {
    for (std::string& name : std::exchange(module.deviations, {})) {
      const std::size_t before = found_.sources.size();
      absl::Status status = AddWithLinks({name});
      if (status.ok()) {
        module.deviations.push_back(std::move(name));
      } else if (absl::IsNotFound(status)) {
        found_.sources.resize(before);
      } else {
        return status;
      }
    }
    return absl::OkStatus();
  }

  absl::Status AddWithLinks(YangLink first) {
    std::vector<YangLink> due = {std::move(first)};
    while (!due.empty()) {
      YangLink link = std::move(due.back());
      due.pop_back();
      if (Find(link) != nullptr) continue;
      if (link.revision.empty()) link.revision = AdvertisedRevision(link.name);
      if (IsBuiltIn(link)) continue;
      RINGSMITH_ASSIGN_OR_RETURN(YangSource source, Obtain(link));
      if (Find({source.name, source.revision}) != nullptr) continue;
      links_ += source.imports.size() + source.includes.size();
      if (links_ > kMaxLinks) return TooMuch();
      due.insert(due.end(), source.imports.begin(), source.imports.end());
      due.insert(due.end(), source.includes.begin(), source.includes.end());
      found_.sources.push_back(std::move(source));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<YangSource> Obtain(const YangLink& link) {
    std::optional<YangSource> own = folder_.Read(link.name, link.revision);
    if (own && (link.revision.empty() || own->revision == link.revision)) return *std::move(own);
    absl::StatusOr<YangSource> served = Fetch(link);
    if (own && absl::IsNotFound(served.status())) return *std::move(own);
    return served;
  }

  absl::StatusOr<YangSource> Fetch(const YangLink& link) {
    const auto missing = [&](const std::string& why) {
      return absl::NotFoundError(absl::StrCat("the template needs the module ", Quote(link.name),
                                              ", so put it into 'schema-dir': ", why));
    };
    if (link.name == "ietf-netconf" && session_.capabilities().is_netconfd) {
      return missing("netconfd aborts the second time that it serves it");
    }
    if (++fetches_ > kMaxFetches || fetched_bytes_ > kMaxFetchedBytes ||
        absl::FromChrono(std::chrono::steady_clock::now() - start_) >
            session_.Limit(NetconfSession::Pace::kCommit)) {
      return TooMuch();
    }
    const absl::StatusOr<Reply> reply =
        session_.Call(absl::StrCat("get-schema xmlns=\"", kMonitoringNamespace, "\""),
                      Leaf("identifier", link.name) +
                          (link.revision.empty() ? "" : Leaf("version", link.revision)));
    if (absl::IsFailedPrecondition(reply.status())) {
      return missing(std::string(reply.status().message()));
    }
    if (!reply.ok()) return reply.status();
    YangSource source = ScanYang(Text(reply->data()));
    fetched_bytes_ += source.text.size();
    if (source.name.empty() || source.name != link.name)
      return missing("the device serves another text");
    found_.from_device = true;
    return source;
  }

  static absl::Status TooMuch() {
    return absl::FailedPreconditionError(
        "the modules that the template needs are too many, too large or too slow to fetch; put "
        "them into 'schema-dir'");
  }

  static bool IsBuiltIn(const YangLink& link) {
    return std::any_of(kBuiltIn.begin(), kBuiltIn.end(), [&](const auto& own) {
      return own.first == link.name && (link.revision.empty() || own.second == link.revision);
    });
  }

  std::string AdvertisedRevision(const std::string& name) const {
    for (const AdvertisedModule& module : advertised_) {
      if (module.name == name) return module.revision;
    }
    return "";
  }

  const YangSource* Find(const YangLink& link) const {
    return FindSource(found_.sources, link.name, link.revision);
  }

  NetconfSession& session_;
  const std::vector<AdvertisedModule> advertised_;
  SchemaFolder folder_;
  ModuleSet found_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t fetches_ = 0;
  std::size_t fetched_bytes_ = 0;
  std::size_t links_ = 0;
};

}  // namespace

absl::StatusOr<ModuleSet> FindModules(NetconfSession& session,
                                      const std::vector<std::string>& namespaces,
                                      const std::filesystem::path& schema_dir) {
  Search search(session, schema_dir);
  for (const std::string& xml_namespace : namespaces) {
    const absl::Status status = search.AddNamespace(xml_namespace);
    if (absl::IsNotFound(status)) return absl::FailedPreconditionError(status.message());
    RINGSMITH_RETURN_IF_ERROR(status);
  }
  return search.Finish();
}

}  // namespace ringsmith::netconf
