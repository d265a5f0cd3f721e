#include "agent/follow/pieces.h"

#include <set>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "platform/formats/syntax/element.h"
#include "solver/base/status_macros.h"

namespace ringsmith::follow {
namespace {

using formats::Element;
using http::Response;
using http::Url;

constexpr char kNetBoxLargestPage[] = "1000";

// Absent unless `body` is a JSON object. What is wrong with it is for the reader to say.
Element ParseObject(const std::string& body) {
  formats::Diagnostics unheard("");
  std::optional<Element> document = formats::ParseJson(body, unheard);
  return document && !document->is_list && document->text.empty() ? *std::move(document)
                                                                  : Element();
}

// The text between the braces of a JSON object.
std::string Members(const std::string& object) {
  const std::size_t first = object.find('{') + 1;
  return object.substr(first, object.rfind('}') - first);
}

Url Below(Url url, const std::string& path) {
  url.path += path;
  return url;
}

// Without an order, NetBox loses and repeats rows between pages. Paging by `start` has its own.
Url InStableOrder(const Url& url) {
  return url.HasParameter("start") ? url : url.WithParameter("ordering", "id");
}

absl::StatusOr<Response> FetchPages(http::Session& session, http::Budget& budget) {
  Url url = InStableOrder(session.url());
  if (!url.HasParameter("limit")) url = url.WithParameter("limit", kNetBoxLargestPage);
  std::vector<std::string> pages;
  for (std::set<std::string> asked; asked.insert(url.Text()).second;) {
    RINGSMITH_ASSIGN_OR_RETURN(Response page, session.Get(url, budget));
    const Element document = ParseObject(page.body);
    if (!document["results"].is_list) {
      if (pages.empty()) return page;  // Such as an export as CSV.
      return absl::DataLossError(absl::StrCat("page ", pages.size() + 1, " of ", url.Shown(),
                                              " is no list of results; see the server's log"));
    }
    pages.push_back(std::move(page.body));
    const std::string& next = document["next"].text;
    if (next.empty()) return Response{.body = absl::StrCat("[", absl::StrJoin(pages, ","), "]")};
    const absl::StatusOr<Url> following = http::ParseUrl(next, &url);
    if (!following.ok()) break;
    // Behind a proxy, NetBox may not know its own address.
    if (following->Origin() == url.Origin()) url.path = following->path;
    url.query = InStableOrder(*following).query;
  }
  return absl::DataLossError(absl::StrCat("the pages of ", url.Shown(),
                                          " do not lead to a last one; check the server's proxy"));
}

// The members of the reply, which is the list `name`. Unimplemented if it is something else.
absl::StatusOr<std::string> FetchList(http::Session& session, const Url& parent, const char* name,
                                      http::Budget& budget) {
  RINGSMITH_ASSIGN_OR_RETURN(const Response reply,
                             session.Get(Below(parent, absl::StrCat("/", name)), budget));
  if (!ParseObject(reply.body)[name].is_list) return absl::UnimplementedError(name);
  return Members(reply.body);
}

// NotFound or Unimplemented if the server does not serve its topologies in this way.
absl::StatusOr<Response> FetchTopologies(http::Session& session, http::Budget& budget) {
  RINGSMITH_ASSIGN_OR_RETURN(
      Response index, session.Get(session.url().WithParameter("fields", "topology(uuid)"), budget));
  const Element document = ParseObject(index.body);
  std::vector<std::string> topologies;
  for (const Element* topology : document.Inside({"topology-context"}).Each("topology")) {
    if ((*topology)["link"].present()) return index;  // The server has ignored `fields`.
    const std::string uuid = http::PercentEncoded((*topology)["uuid"].text);
    const Url url = Below(session.url(), "/topology=" + uuid);
    const absl::StatusOr<std::string> links = FetchList(session, url, "link", budget);
    if (absl::IsNotFound(links.status())) continue;  // RESTCONF's answer for an empty list.
    RINGSMITH_RETURN_IF_ERROR(links.status());
    RINGSMITH_ASSIGN_OR_RETURN(const std::string nodes, FetchList(session, url, "node", budget));
    topologies.push_back(absl::StrCat(R"({"uuid":")", uuid, "\",", *links, ",", nodes, "}"));
  }
  if (topologies.empty()) return absl::NotFoundError("no topology has links");
  return Response{.body = absl::StrCat(R"({"topology":[)", absl::StrJoin(topologies, ","), "]}")};
}

// Only the devices tell which of the links' ends are amplifiers, and where the others stand.
absl::StatusOr<Response> AddOnosDevices(Response links, http::Session& session,
                                        http::Budget& budget) {
  RINGSMITH_ASSIGN_OR_RETURN(const Url url, http::ParseUrl("devices", &session.url()));
  if (!ParseObject(links.body)["links"].is_list) return links;
  const absl::StatusOr<Response> devices = session.Get(url, budget);
  if (absl::IsNotFound(devices.status())) return links;
  RINGSMITH_RETURN_IF_ERROR(devices.status());
  const Element document = ParseObject(devices->body);
  if (document["links"].present()) return links;  // A copy of the export, served under any path.
  if (!document["devices"].is_list) {
    return absl::DataLossError(url.Shown() + " gives no list of devices; see the server's log");
  }
  return Response{.body = absl::StrCat("{", Members(links.body), ",", Members(devices->body), "}")};
}

bool HasNextPage(const std::string& body) {
  return absl::StrContains(body, R"("results")") && !ParseObject(body)["next"].text.empty();
}

}  // namespace

absl::StatusOr<Response> FetchWhole(http::Session& session, http::Budget& budget) {
  const std::string& path = session.url().path;
  if (absl::StrContains(path, "/api/circuits/") || absl::StrContains(path, "/api/dcim/")) {
    return FetchPages(session, budget);
  }
  if (path.ends_with("topology-context")) {
    absl::StatusOr<Response> joined = FetchTopologies(session, budget);
    if (!absl::IsNotFound(joined.status()) && !absl::IsUnimplemented(joined.status()))
      return joined;
  }
  RINGSMITH_ASSIGN_OR_RETURN(Response reply, session.Get(session.url(), budget));
  if (path.ends_with("/onos/v1/links")) return AddOnosDevices(std::move(reply), session, budget);
  if (HasNextPage(reply.body)) return FetchPages(session, budget);
  return reply;
}

}  // namespace ringsmith::follow
