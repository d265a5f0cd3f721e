#include "agent/ctl/grammar/command_table.h"

#include <unistd.h>

#include <filesystem>
#include <limits>
#include <utility>

#include "agent/ctl/grammar/follow_syntax.h"
#include "agent/ctl/grammar/parameters.h"
#include "solver/rules.h"

namespace ringsmith::ctl {
namespace {

using Commands = std::vector<CommandSyntax>;

constexpr int kMaxCount = std::numeric_limits<int>::max();

// FILE, and how to read it.
Parameters RequiredInput(Arguments& given) {
  return Join({{Parameter{"FILE", "", "A network; - is standard input", TextValue(given.input_path)}
                    .Required()},
               ReadingParameters(given.read)});
}

Parameter CsvSwitch(Arguments& given) {
  return Switch("--csv", "Print CSV instead of text", given.csv);
}

Parameter BillSwitch(Arguments& given) {
  return Switch("--bill", "Print the ADMs by site and each link's reserve, not the rings",
                given.bill);
}

Parameter Rings(std::string help, Arguments& given) {
  return {"--rings", "RINGS", std::move(help), TextValue(given.rings_path)};
}

Parameter RequiredName(std::string name, std::string help, std::string& target) {
  return Parameter{std::move(name), "", std::move(help), NameValue(StoreIn(target))}.Required();
}

Parameter RequiredVersion(Arguments& given) {
  return Parameter{"VERSION", "", "The design, as 'ringctl history' lists it",
                   VersionValue(given.version)}
      .Required();
}

CommandSyntax Group(std::string name, std::string help, Commands commands) {
  std::string example = commands.front().examples.front();
  return {.name = std::move(name),
          .help = std::move(help),
          .examples = {std::move(example)},
          .commands = std::move(commands)};
}

Commands FileCommands(Arguments& given) {
  PlanningArguments& planning = given.planning;
  const auto take_model = [&planning](const std::string& name) {
    planning.export_kind = name == "flow" ? ModelKind::kFlow : ModelKind::kCycle;
  };
  const auto fault = [&given]() -> std::string {
    const RingRules& rules = given.planning.options.plan.rules;
    if (const auto faults = PriceFaults(rules); !faults.empty()) return faults.front();
    if (given.bill && rules.objective != Objective::kEquipment) {
      return "--bill needs prices; give --objective equipment and each --ring-rate";
    }
    if (given.rings_path == kRingsOfDevices) {
      return "only 'load' reads rings from the devices; give a file, such as ./devices";
    }
    return given.rings_path.empty() || given.planning.method == Method::kExact
               ? ""
               : "--rings works only with --method exact";
  };
  return {{"plan",
           RunPlan,
           "Plan rings for a file, or judge given ones; needs no agent",
           {"plan network.csv --max-ring-nodes 16", "plan network.csv --rings rings.csv",
            "plan network.csv --export-model rings.lp"},
           Join({{CsvSwitch(given),
                  BillSwitch(given),
                  Rings("Judge these rings in service against the best design", given),
                  {"--export-model", "FILE", "Also write the model: MPS for *.mps, else LP",
                   TextValue(planning.export_path)},
                  Choice("--model", "Which one (default: cycle; flow for flow-mip)",
                         {"cycle", "flow"}, take_model)
                      .Needs("--export-model")},
                 PlanningParameters(planning.options),
                 {MethodParameter(planning.method)},
                 RequiredInput(given)}),
           fault},
          {"convert",
           RunConvert,
           "Print a file's topology as read, in CSV or JSON",
           {"convert network.gml > network.csv"},
           RequiredInput(given)},
          {"compare",
           RunCompare,
           "Run every method on a file, side by side",
           {"compare network.csv --time-limit 2"},
           Join({PlanningParameters(planning.options), RequiredInput(given)}),
           fault},
          {"report",
           RunReport,
           "Draw a file's design, or the agent's",
           {"report -o rings.html", "report network.csv -o rings.svg",
            "report network.csv --rings rings.csv -o difference.html"},
           Join({{{"FILE", "", "A network to plan (default: ask the agent)",
                   TextValue(given.input_path)},
                  Parameter{"-o,--output", "FILE", "Where to write it: SVG for *.svg, else HTML",
                            TextValue(given.output_path)}
                      .Required(),
                  {"--title", "TEXT", "The heading", NameValue(StoreIn(given.title))},
                  Parameter{"--design", "VERSION", "Which of the agent's (default: the newest)",
                            VersionValue(given.version)}
                      .Excludes("FILE"),
                  Rings("Draw how the best design differs from these rings", given).Needs("FILE")},
                 PlanningParameters(planning.options),
                 {MethodParameter(planning.method)},
                 ReadingParameters(given.read)}),
           fault}};
}

CommandSyntax LoadCommand(Arguments& given) {
  return {"load",
          RunLoad,
          "Replace the agent's topology with a file's",
          {"load network.csv --wait", "load network.csv --rings devices --dry-run"},
          Join({UpdateParameters(given.change),
                {Rings("Adopt the rings in service: from this file, or from the ADMs if it is "
                       "'devices'",
                       given),
                 Switch("--force", "Confirm a file that the guard would refuse", given.force),
                 Switch("--reset-unstated", "Forget cuts, weights and the like that FILE omits",
                        given.change.reset_unstated)},
                RequiredInput(given)})};
}

Commands LinkCommands(Arguments& given) {
  LinkArguments& link = given.link;
  const Parameters one_link =
      Join({{RequiredName("ID", "The link's id", link.id)}, UpdateParameters(given.change)});
  const Parameters some_links =
      Join({{Parameter{"ID", "", "The links' ids",
                       NameValue([&link](const std::string& id) { link.ids.push_back(id); })}
                 .Repeatable(),
             SrlgParameter("All links of this shared-risk group; repeatable", link)},
            UpdateParameters(given.change)});
  const auto no_links = [&link] {
    return link.ids.empty() && !link.srlgs ? "ID is required, or --srlg" : "";
  };
  const auto clear_srlgs = [&link](const std::string& on) {
    if (on == "true") link.srlgs.emplace();
    return true;
  };
  const auto nothing_to_set = [&link] {
    return link.weight || link.length_km || link.srlgs || link.source_port || link.target_port
               ? ""
               : "nothing to set; give --weight or another of the link's values";
  };
  return {
      {"add",
       RunLinkAdd,
       "Add a fibre; its weight is 1 unless given",
       {"link add L22 Boulder Atlanta --weight 12 --wait"},
       Join({one_link,
             {RequiredName("A", "The node at one end", link.source),
              RequiredName("B", "The node at the other", link.target)},
             LinkParameters(link),
             {Switch("--new-nodes", "Declare the ends that are not yet nodes", link.new_nodes)}})},
      {"set",
       RunLinkSet,
       "Change what is given, and leave the rest",
       {"link set L22 --weight 40 --dry-run"},
       Join(
           {one_link,
            LinkParameters(link),
            {Parameter{"--no-srlgs", "", "Take it out of all shared-risk groups", {"", clear_srlgs}}
                 .Excludes("--srlg")}}),
       nothing_to_set},
      {"remove",
       RunLinkRemove,
       "Remove a fibre for good, and repair the design",
       {"link remove L22 --wait"},
       one_link},
      {"down",
       RunLinkDown,
       "Report cuts; the links' rings stay as they are",
       {"link down L22", "link down --srlg north-duct --dry-run"},
       some_links,
       no_links},
      {"up", RunLinkUp, "Report that cuts are repaired", {"link up L7 L22"}, some_links, no_links}};
}

Commands NodeCommands(Arguments& given) {
  NodeArguments& node = given.node;
  const Parameters one_node =
      Join({{RequiredName("ID", "The node's id", node.id)}, UpdateParameters(given.change)});
  return {{"add",
           RunNodeAdd,
           "Add a node",
           {"node add Denver"},
           Join({one_node, LocationParameters(node, /*required=*/false)})},
          {"set",
           RunNodeSet,
           "Say where a node is",
           {"node set Denver --longitude -104.99 --latitude 39.74"},
           Join({one_node, LocationParameters(node, /*required=*/true)})},
          {"remove",
           RunNodeRemove,
           "Remove a node",
           {"node remove Denver --with-links"},
           Join({one_node, {Switch("--with-links", "Remove its links too", node.with_links)}})}};
}

Commands RingCommands(Arguments& given) {
  const Parameters one_ring = Join(
      {{RequiredName("ID", "The ring's id or name", given.ring)}, ChangeParameters(given.change)});
  return {
      {"pin",
       RunRingPin,
       "Keep its route for as long as its links exist",
       {"ring pin R2"},
       one_ring},
      {"unpin", RunRingUnpin, "Let repairs and replans replace it", {"ring unpin R2"}, one_ring}};
}

Commands DesignCommands(Arguments& given) {
  ChangeArguments& change = given.change;
  const Parameters one_design = Join({{RequiredVersion(given)}, ChangeParameters(change)});
  const auto accept_most = [&change](const std::string& text) {
    return text == "any" ||
           WholeValue(change.max_replaced_rings.emplace(), 0, kMaxCount).accept(text);
  };
  return {{"replan",
           RunReplan,
           "Search the whole network for better rings, and take them",
           {"replan --wait", "replan --max-replaced-rings 2 --dry-run"},
           Join({ChangeParameters(change),
                 {{"--max-replaced-rings",
                   "N|any",
                   "Take the best step that replaces at most N rings in service",
                   {"a whole number from 0 up, or any", accept_most}},
                  Switch("--cold", "Ignore the stored columns", change.cold),
                  Parameter{"--offer", "ID", "Take exactly the offer that 'ringctl status' showed",
                            TextValue(change.offer)}
                      .Excludes("--max-replaced-rings")
                      .Excludes("--cold")}})},
          {"approve",
           RunApprove,
           "Push a design that awaits approval",
           {"approve 2 --wait"},
           one_design},
          {"reject",
           RunReject,
           "Drop a design that awaits approval",
           {"reject 2"},
           {RequiredVersion(given)}},
          {"rollback",
           RunRollback,
           "Go back to the rings of an earlier design",
           {"rollback 1 --dry-run"},
           one_design}};
}

Commands DeviceCommands(Arguments& given) {
  return {{"pause", RunPause, "Hold all writes to the devices", {"pause"}},
          {"resume",
           RunResume,
           "Write to the devices again",
           {"resume --wait"},
           {Switch("--wait", "Return once they have caught up", given.change.wait)}},
          Group("device", "Try a device",
                {{"check",
                  RunDeviceCheck,
                  "Say what works and what to set, without changing the device",
                  {"device check Boulder"},
                  {RequiredName("NODE", "The node's id", given.node.id)}}})};
}

Commands QueryCommands(Arguments& given) {
  return {{"design",
           RunDesign,
           "Print the rings, their cost and its bound",
           {"design", "design 1 --csv > rings.csv"},
           {{"VERSION", "", "Which design (default: the newest)", VersionValue(given.version)},
            CsvSwitch(given),
            BillSwitch(given)}},
          {"topology",
           RunTopology,
           "Print the nodes and links",
           {"topology --json"},
           {CsvSwitch(given)}},
          {"status",
           RunStatus,
           "Print what is lost or exposed, the offer, and the devices",
           {"status --devices", "status --check"},
           {Switch("--check", "Print only what needs attention, and exit with 1 if anything does",
                   given.check),
            Switch("--devices", "List every device, also the ADM files in sync", given.all_devices),
            Switch("--links", "List every link that is lost, exposed or down", given.all_links)}},
          {"watch",
           RunWatch,
           "Print each new design until Ctrl-C",
           {"watch --json --count 1"},
           {{"--count", "N", "Stop after N designs; the present one is the first",
             WholeValue(given.count, 1, kMaxCount)}}},
          {"history",
           RunHistory,
           "List the designs, and who or what caused each",
           {"history --limit 5"},
           {{"--limit", "N", "Only the newest N", WholeValue(given.count, 1, kMaxCount)}}},
          {"diff",
           RunDiff,
           "Print what changed between two designs",
           {"diff", "diff 1 2"},
           {{"FROM", "", "A design's version (default: the one before TO)",
             VersionValue(given.from_version)},
            {"TO", "", "Another (default: the newest)", VersionValue(given.version)}}},
          {"adm",
           RunAdm,
           "Print one node's intended configuration",
           {"adm Boulder"},
           {RequiredName("NODE", "The node's id", given.node.id)}}};
}

CommandSyntax SuggestCommand(Arguments& given) {
  SuggestArguments& suggest = given.suggest;
  return {"suggest",
          RunSuggest,
          "Rank new fibres by what they protect and save",
          {"suggest --top 5", "suggest candidates.csv"},
          Join({{{"FILE", "", "The fibres to try (default: between nearby nodes)",
                  TextValue(given.input_path)},
                 {"--top", "N", "How many to print (default 10)",
                  WholeValue(suggest.top, 1, kMaxCount)},
                 {"--weight", "W", "Their load (default: as in FILE, or 0)",
                  AnyNumberValue(suggest.weight)},
                 {"--time-limit", "SECONDS", "For each candidate (default 0.5)",
                  NumberValue(suggest.time_limit_seconds, 0, kMaxOptionSeconds)},
                 Parameter{"--nearest", "N", "Try each node's N nearest (default 3)",
                           WholeValue(suggest.nearest, 1, 100)}
                     .Excludes("FILE"),
                 Parameter{"--max-candidates", "N", "Try at most N of those (default 100)",
                           WholeValue(suggest.max_candidates, 1, kMaxCount)}
                     .Excludes("FILE")},
                ReadingParameters(given.read)})};
}

Commands HousekeepingCommands(Arguments& given) {
  const auto to_terminal = [&given] {
    return given.output_path == "-" && isatty(STDOUT_FILENO) != 0
               ? "a backup is not for a terminal; name a file, or redirect the output"
               : "";
  };
  return {{"backup",
           RunBackup,
           "Copy the running agent's state to a file",
           {"backup ringsmith.db"},
           {Parameter{"FILE", "", "Where to write it; - is standard output",
                      TextValue(given.output_path)}
                .Required(),
            Switch("--force", "Replace FILE if it exists", given.force)},
           to_terminal},
          {"completion",
           RunCompletion,
           "Print the script for Tab completion",
           {"completion bash > ringsmith.bash"},
           {Choice("SHELL", "The shell that is to read it: bash", {"bash"}, [](const auto&) {
            }).Required()}}};
}

bool SameFile(const std::string& a, const std::string& b) {
  std::error_code missing;
  return std::filesystem::equivalent(a, b, missing);
}

// The rules that hold whatever the command.
std::string CommonFault(const Arguments& given) {
  if (given.json && given.csv) return "give --json or --csv, not both";
  if (given.connection.tls_cert.empty() != given.connection.tls_key.empty()) {
    return "--tls-cert and --tls-key go together";
  }
  if (given.input_path == "-" && given.rings_path == "-") {
    return "only one of FILE and RINGS can be standard input";
  }
  for (const std::string& output : {given.output_path, given.planning.export_path}) {
    for (const std::string& input : {given.input_path, given.read.demands_path, given.rings_path}) {
      if (SameFile(output, input)) return output + " is an input too; write to another file";
    }
  }
  return std::string(CheckReadOptions(given.read).message());
}

}  // namespace

CommandSyntax ProgramSyntax(Arguments& given) {
  CommandSyntax program{
      .name = "ringctl",
      .help = "Plans WDM protection rings, and drives the ringd agent.",
      .examples = {"plan network.csv", "load network.csv --wait", "link add --help"},
      .parameters = CommonParameters(given),
      .fault = [&given] { return CommonFault(given); }};
  const Commands changes = {
      LoadCommand(given), FollowCommand(given),
      Group("link", "Add, change or remove a link, or report a cut", LinkCommands(given)),
      Group("node", "Add, move or remove a node", NodeCommands(given)),
      Group("ring", "Pin a ring, or unpin it", RingCommands(given))};
  for (const Commands& some :
       {FileCommands(given), changes, DesignCommands(given), DeviceCommands(given),
        QueryCommands(given), Commands{SuggestCommand(given)}, HousekeepingCommands(given)}) {
    program.commands.insert(program.commands.end(), some.begin(), some.end());
  }
  return program;
}

}  // namespace ringsmith::ctl
