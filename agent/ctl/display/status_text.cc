#include "agent/ctl/display/status_text.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "agent/ctl/display/text_table.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"
#include "platform/report/reasons.h"

namespace ringsmith::ctl {
namespace {

// A link that is lost or exposed. `link` is the empty message if the agent did not describe it.
struct LinkAtRisk {
  const v1::ExposedLink* entry;
  const v1::Link* link;
};

// "" if all are shown.
std::string RestText(std::size_t count, std::size_t most, const char* hint) {
  return count <= most ? "" : absl::StrCat("  and ", count - most, " more", hint, "\n");
}

std::string RiskTable(std::vector<LinkAtRisk> links, bool lost, std::size_t most) {
  const auto urgency = [](const LinkAtRisk& risk) {
    return std::tuple(risk.link->down(), !IsLastingReason(risk.entry->reason()),
                      risk.link->weight());
  };
  std::stable_sort(links.begin(), links.end(), [&](const LinkAtRisk& a, const LinkAtRisk& b) {
    return urgency(a) > urgency(b);
  });
  TextTable table({"  LINK", "ENDS", ">LOAD", "RING", "WHY"});
  for (std::size_t i = 0; i < std::min(links.size(), most); ++i) {
    const auto [entry, link] = links[i];
    const bool known = !link->id().empty();
    const std::string why =
        link->down() ? "down; its ring carries its traffic" : ExplainReason(entry->reason());
    table.AddRow({"  " + entry->link(), known ? link->source() + " - " + link->target() : "",
                  known ? Number(link->weight()) : "", lost ? "" : entry->ring(), lost ? "" : why});
  }
  return table.Render(OutputWidth()) + RestText(links.size(), most, "");
}

std::string SettingsText(const v1::PlanningSettings& settings) {
  std::vector<std::string> parts = {"objective " + settings.objective()};
  for (const v1::RingRate& rate : settings.rates()) {
    parts.push_back(absl::StrCat("rate ", Number(rate.capacity()), " at ", Number(rate.price())));
  }
  if (settings.km_price() > 0) parts.push_back(Number(settings.km_price()) + " per km");
  if (settings.max_ring_nodes() > 0) {
    parts.push_back(absl::StrCat("rings of up to ", settings.max_ring_nodes(), " nodes"));
  }
  if (settings.max_ring_km() > 0) {
    parts.push_back(absl::StrCat("rings of up to ", Number(settings.max_ring_km()), " km"));
  }
  parts.push_back(absl::StrCat("time limit ", Number(settings.time_limit_seconds()), " s"));
  parts.push_back(absl::StrCat("change cost ", Number(settings.change_cost_percent()), "%"));
  if (settings.has_max_replaced_rings()) {
    parts.push_back("repairs replace up to " + Count(settings.max_replaced_rings(), "ring"));
  }
  if (!settings.guard().empty()) parts.push_back("guard " + settings.guard());
  if (settings.require_approval()) parts.emplace_back("approval required");
  return absl::StrJoin(parts, ", ");
}

std::string DeviceStateText(v1::DeviceState state) {
  return EnumText(v1::DeviceState_Name(state), "DEVICE_STATE_");
}

// "3 in sync, 1 failed".
template <typename Kind, typename Name>
std::string CountsText(const std::map<Kind, int>& counts, Name name_of) {
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [kind, count] : counts) parts.push_back(absl::StrCat(count, " ", name_of(kind)));
  return parts.empty() ? "none" : absl::StrJoin(parts, ", ");
}

std::string DeviceCounts(const v1::AgentStatus& status) {
  std::map<v1::DeviceState, int> counts;
  for (const v1::DeviceStatus& device : status.devices()) ++counts[device.state()];
  return CountsText(counts, DeviceStateText);
}

std::string ExposedCounts(const v1::AgentStatus& status) {
  const std::set<std::string> lost(status.lost_links().begin(), status.lost_links().end());
  std::map<std::string, int> counts;
  for (const v1::ExposedLink& exposed : status.exposed_links()) {
    if (!lost.contains(exposed.link())) ++counts[exposed.reason()];
  }
  if (counts.empty() && !lost.empty()) return "";
  return CountsText(counts, [](const std::string& reason) { return reason; });
}

std::string ProposalText(const v1::AgentStatus& status) {
  const std::uint64_t version = status.design_version();
  if (version <= status.intended_version()) return "";
  return absl::StrCat("design ", version,
                      " awaits approval; see 'ringctl diff', then 'ringctl approve ", version,
                      "' or 'ringctl reject ", version, "'");
}

const char* PlannerText(const v1::AgentStatus& status) {
  if (status.planning()) return "planning";
  return status.searching() ? "searching in the background for a saving, or a proof" : "idle";
}

std::string SummaryTable(const v1::AgentStatus& status, const std::string& address,
                         std::size_t most) {
  TextTable table({"", ""});
  const auto add = [&](const char* heading, const std::string& text) {
    if (!text.empty()) table.AddRow({heading, text});
  };
  add("Agent", absl::StrCat("ringd ", status.agent_version(), " at ", address, ", up since ",
                            TimeText(status.start_time().seconds())));
  add("Settings", SettingsText(status.settings()));
  add("Topology",
      absl::StrCat("version ", status.topology_version(), ": ", Count(status.node_count(), "node"),
                   ", ", Count(status.link_count(), "link")));
  add("Design",
      status.intended_version() == 0
          ? "none yet"
          : absl::StrCat(Count(status.ring_count(), "ring"), ", ",
                         CostText(status.cost(), status.lower_bound(), status.optimal())));
  add("Offer", OfferText(status));
  add("Versions",
      absl::StrCat("intended ", status.intended_version(), ", applied ", status.applied_version()));
  add("Proposal", ProposalText(status));
  for (const std::string& reason : status.held().reasons()) add("Held back", reason);
  add("Planner", PlannerText(status));
  add("Planning error", status.planning_error());
  add("Storage error", status.storage_error());
  add("Devices", DeviceCounts(status));
  if (status.has_pause()) {
    add("Writes paused", PauseText(status.pause()) + "; 'ringctl resume' ends that");
  }
  if (!status.flagged_rings().empty()) {
    add("Flagged rings", ListText(status.flagged_rings(), most) +
                             "; 'ringctl design' gives the rule that each breaks");
  }
  add("Lost links", ListText(status.lost_links(), most));
  add("Down links", ListText(status.down_links(), most));
  add("Degraded rings", ListText(status.degraded_rings(), most));
  add("Exposed links", ExposedCounts(status));
  return table.Render(OutputWidth());
}

std::string CutsTable(const v1::AgentStatus& status, std::size_t most) {
  TextTable table({"CUT", "SINCE", "MARKED BY"});
  std::size_t count = 0;
  for (const v1::Cut& cut : status.cuts()) {
    if (count++ >= most) continue;
    table.AddRow({cut.link(), cut.has_since() ? TimeText(cut.since().seconds()) : "",
                  ListText(cut.marks())});
  }
  return table.Render(OutputWidth()) + RestText(count, most, "");
}

std::string SourcesTable(const v1::AgentStatus& status) {
  TextTable table({"SOURCE", "STATE", "ADDS LINKS", "LAST ANSWER", "LAST ERROR"});
  for (const v1::Source& source : status.sources()) {
    std::string state = source.last_error().empty() ? "ok" : "failing";
    if (source.silent())
      state = "follower silent since " + TimeText(source.last_report().seconds());
    table.AddRow({source.name(), state, source.adds_links() ? "yes" : "no",
                  source.has_last_answer() ? TimeText(source.last_answer().seconds()) : "never",
                  source.last_error()});
  }
  return table.Render(OutputWidth());
}

std::string DevicesTable(const v1::AgentStatus& status, bool all) {
  std::vector<const v1::DeviceStatus*> devices;
  for (const v1::DeviceStatus& device : status.devices()) {
    const bool uneventful = device.driver() == "file" && device.drift_count() == 0 &&
                            device.state() == v1::DEVICE_STATE_IN_SYNC;
    if (all || !uneventful) devices.push_back(&device);
  }
  const std::size_t most = all ? kWholeList : kShortList;
  if (devices.size() > most) {
    const auto urgency = [](const v1::DeviceStatus* device) {
      return std::pair(device->state() == v1::DEVICE_STATE_FAILED,
                       device->state() != v1::DEVICE_STATE_IN_SYNC);
    };
    std::stable_sort(devices.begin(), devices.end(),
                     [&](const auto* a, const auto* b) { return urgency(a) > urgency(b); });
  }
  TextTable table({"DEVICE", "DRIVER", "STATE", ">APPLIED", ">DRIFTS", "LAST ERROR OR DRIFT"});
  for (std::size_t i = 0; i < std::min(devices.size(), most); ++i) {
    const v1::DeviceStatus& device = *devices[i];
    table.AddRow({device.node(), device.driver(), DeviceStateText(device.state()),
                  absl::StrCat(device.applied_version()), absl::StrCat(device.drift_count()),
                  device.last_error().empty() ? device.last_drift() : device.last_error()});
  }
  return table.Render(OutputWidth()) +
         RestText(devices.size(), most, "; 'ringctl status --devices' lists all");
}

// An older agent names its exposed links without describing them.
v1::Exposure ExposureOf(const v1::GetStatusResponse& response) {
  if (response.has_exposure()) return response.exposure();
  v1::Exposure exposure;
  *exposure.mutable_exposed_links() = response.status().exposed_links();
  return exposure;
}

}  // namespace

std::string ExposureText(const v1::Exposure& exposure, std::size_t most) {
  std::map<std::string, const v1::Link*> described;
  for (const v1::Link& link : exposure.links()) described[link.id()] = &link;
  const std::set<std::string> lost_ids(exposure.lost_links().begin(), exposure.lost_links().end());
  std::vector<LinkAtRisk> lost;
  std::vector<LinkAtRisk> exposed;
  for (const v1::ExposedLink& entry : exposure.exposed_links()) {
    const auto link = described.find(entry.link());
    (lost_ids.contains(entry.link()) ? lost : exposed)
        .push_back(
            {&entry, link == described.end() ? &v1::Link::default_instance() : link->second});
  }
  std::string text;
  if (!lost.empty()) {
    absl::StrAppend(&text, "TRAFFIC LOST on ", Count(lost.size(), "link"),
                    ": down, and carried by no ring\n", RiskTable(lost, /*lost=*/true, most));
  }
  if (!exposed.empty()) {
    absl::StrAppend(&text, "Traffic exposed on ", Count(exposed.size(), "link"),
                    ": one more cut can take it down\n", RiskTable(exposed, /*lost=*/false, most));
  }
  return text;
}

bool IsAlarming(const v1::Exposure& exposure) {
  const auto& links = exposure.exposed_links();
  return !exposure.lost_links().empty() ||
         std::any_of(links.begin(), links.end(),
                     [](const v1::ExposedLink& link) { return !IsLastingReason(link.reason()); });
}

std::string OfferText(const v1::AgentStatus& status) {
  if (!status.has_offer()) return "";
  const v1::Offer& offer = status.offer();
  return absl::StrCat(SavingText(status.cost(), offer.cost(), offer.rings_replaced()), " (cost ",
                      Number(offer.cost()), "); take it with 'ringctl replan --offer ", offer.id(),
                      "'");
}

std::string PauseText(const v1::Pause& pause) {
  return absl::StrCat("since ", TimeText(pause.since().seconds()), ", by ",
                      Printable(pause.actor()));
}

std::string StatusText(const v1::GetStatusResponse& response, const std::string& address,
                       StatusDetail detail) {
  const v1::AgentStatus& status = response.status();
  const std::size_t most = detail.all_links ? kWholeList : kShortList;
  std::string exposure = ExposureText(ExposureOf(response), most);
  if (std::cmp_greater(status.exposed_links_size(), most)) {
    exposure += "'ringctl status --links' lists all.\n";
  }
  std::string text;
  for (const std::string& part :
       {exposure, SummaryTable(status, address, most), CutsTable(status, most),
        SourcesTable(status), DevicesTable(status, detail.all_devices)}) {
    if (!part.empty()) absl::StrAppend(&text, text.empty() ? "" : "\n", part);
  }
  return text;
}

std::string DeviceCheckText(const v1::CheckDeviceResponse& response) {
  std::size_t widest = 0;
  for (const auto& finding : response.findings()) {
    widest = std::max(widest, DisplayWidth(Printable(finding.topic())));
  }
  // Not a table: a line for known_hosts must be neither wrapped nor indented.
  std::string text;
  for (const auto& finding : response.findings()) {
    const std::string topic = Printable(finding.topic());
    absl::StrAppend(&text, finding.ok() ? "ok      " : "FAILED  ", topic,
                    std::string(widest - DisplayWidth(topic) + 2, ' '));
    for (const absl::string_view line : absl::StrSplit(finding.text(), '\n')) {
      absl::StrAppend(&text, Printable(std::string(line)), "\n");
    }
  }
  return text;
}

}  // namespace ringsmith::ctl
