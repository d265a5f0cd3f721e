#include "agent/ctl/grammar/parameters.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/options/planning_options.h"
#include "solver/base/utf8.h"

namespace ringsmith::ctl {
namespace {

constexpr std::uint64_t kMaxVersion = std::numeric_limits<std::uint64_t>::max();
// More choices than this are listed in the description, where they can be wrapped.
constexpr std::size_t kMostChoicesInPlaceholder = 3;

Parameters ListedUnder(const char* heading, Parameters parameters) {
  for (Parameter& parameter : parameters) parameter.group = heading;
  return parameters;
}

Parameter FileSetting(std::string name, std::string help, const char* variable, std::string& path) {
  return {.name = std::move(name),
          .placeholder = "FILE",
          .help = std::move(help),
          .value = TextValue(path),
          .environment = variable};
}

}  // namespace

OptionValue NameValue(const Take<std::string>& take) {
  return {"UTF-8 text", [take](const std::string& text) {
            take(text);
            return IsUtf8(text);
          }};
}

OptionValue AnyNumberValue(std::optional<double>& number) {
  return {"a number such as 12 or 0.5",
          [&number](const std::string& text) { return absl::SimpleAtod(text, &number.emplace()); }};
}

OptionValue CountValue(std::uint64_t least, std::uint64_t most, const Take<std::uint64_t>& take) {
  return {absl::StrCat("a whole number from ", least,
                       most == kMaxVersion ? " up" : absl::StrCat(" to ", most)),
          [=](const std::string& text) {
            std::uint64_t number = 0;
            if (!absl::SimpleAtoi(text, &number) || number < least || number > most) return false;
            take(number);
            return true;
          }};
}

OptionValue VersionValue(std::uint64_t& version) {
  return CountValue(1, kMaxVersion, StoreIn(version));
}

Parameter Switch(std::string name, std::string help, bool& target) {
  return {std::move(name), "", std::move(help), SwitchValue(target)};
}

Parameter Choice(std::string name, std::string help, const std::vector<std::string>& choices,
                 const Take<std::string>& take) {
  const std::string list = absl::StrJoin(choices, ", ");
  const bool few = choices.size() <= kMostChoicesInPlaceholder;
  const auto accept = [=](const std::string& text) {
    if (std::find(choices.begin(), choices.end(), text) == choices.end()) return false;
    take(text);
    return true;
  };
  return {std::move(name),
          few ? absl::StrJoin(choices, "|") : "NAME",
          few ? std::move(help) : absl::StrCat(help, ". One of: ", list),
          {"one of " + list, accept},
          choices};
}

Parameters Join(std::initializer_list<Parameters> groups) {
  Parameters all;
  for (const Parameters& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Parameters CommonParameters(Arguments& arguments) {
  ConnectionArguments& connection = arguments.connection;
  const auto accept_timeout = [&connection](const std::string& text) {
    return NumberValue(connection.timeout_seconds.emplace(), 0, kMaxOptionSeconds).accept(text);
  };
  return ListedUnder(
      kCommonGroup,
      {Switch("--json", "Print JSON instead of text", arguments.json),
       {"--server", "ADDRESS", "HOST:PORT or unix:PATH (default: the local agent)",
        TextValue(connection.server)},
       {"--timeout",
        "SECONDS",
        "Give up on a call to the agent after this long",
        {"a number of seconds from 0 up", accept_timeout}},
       FileSetting("--tls-ca", "The CA that signed the agent's certificate", "RINGSMITH_TLS_CA",
                   connection.tls_ca),
       FileSetting("--tls-cert", "This client's certificate", "RINGSMITH_TLS_CERT",
                   connection.tls_cert),
       FileSetting("--tls-key", "This client's private key", "RINGSMITH_TLS_KEY",
                   connection.tls_key),
       {"--tls-server-name", "NAME", "The name in the agent's certificate, if not HOST",
        TextValue(connection.tls_server_name)}});
}

Parameters ReadingParameters(ReadOptions& options) {
  return ListedUnder(
      kReadingGroup,
      {Choice("--format", "The format (default: by the content)", FormatNames(),
              StoreIn(options.format)),
       {"--encoding", "NAME", "The character set, such as windows-1250",
        TextValue(options.encoding)},
       Choice("--decimal-mark", "For numbers that could be read either way", {"point", "comma"},
              StoreIn(options.decimal_mark)),
       Parameter{"--column", "FIELD=HEADING", "Name a column, as in source=Von; repeatable",
                 NameValue([&](const std::string& column) { options.columns.push_back(column); })}
           .Repeatable(),
       {"--header", "FIELDS", "For a table without one, as in source,target,length_km",
        TextValue(options.header)},
       Choice("--weights", "Their source (default: the first that FILE has)",
              {"file", "demands", "unit"}, StoreIn(options.weights)),
       {"--weight-attribute", "NAME", "The column or attribute with the weights",
        TextValue(options.weight_attribute)},
       {"--length-attribute", "NAME", "The column or attribute with the lengths in km",
        TextValue(options.length_attribute)},
       {"--demands", "FILE", "Route these demands to get the weights",
        TextValue(options.demands_path)},
       {"--network", "ID", "Which network, layer or sheet of several", TextValue(options.network)},
       Switch("--pair-directions", "A row and its reverse are one link", options.pair_directions)});
}

Parameters PlanningParameters(MethodOptions& options) {
  Parameters parameters;
  for (const Option& option : PlanningOptionTable(options.plan)) {
    parameters.push_back({.name = "--" + option.name,
                          .placeholder = option.placeholder,
                          .help = option.help,
                          .value = option.value,
                          .repeatable = option.repeatable});
    // The table speaks of the agent's repairs, and a file has no later changes to repair.
    if (option.name == "max-replaced-rings") {
      parameters.back().help = "Of the given rings, the most that the best design may replace";
    }
  }
  parameters.push_back({"--lookahead", "K", "Steps of acg's greedy pricing (default 3)",
                        WholeValue(options.lookahead, 1, kMaxLookahead)});
  parameters.push_back({"--model-rings", "K", "Rings in the two MIP models (default 0: enough)",
                        WholeValue(options.max_rings, 0, kMaxLinks)});
  return ListedUnder(kPlanningGroup, std::move(parameters));
}

Parameter MethodParameter(Method& method) {
  std::vector<std::string> names;
  for (const Method each : AllMethods()) names.push_back(MethodName(each));
  Parameter parameter = Choice("--method", "Ours (exact, the default) or the paper's", names,
                               [&method](const std::string& name) { method = *ParseMethod(name); });
  parameter.group = kPlanningGroup;
  return parameter;
}

Parameters ChangeParameters(ChangeArguments& change) {
  return {Switch("--wait", "Return once the design is pushed, and print what changed", change.wait),
          Switch("--dry-run", "Print what would change, and change nothing", change.dry_run)};
}

Parameters UpdateParameters(ChangeArguments& change) {
  return Join({ChangeParameters(change),
               {{"--expected-version", "N", "Refuse unless the topology has this version",
                 CountValue(0, kMaxVersion, StoreIn(change.expected_version))},
                {"--request-id", "ID", "A retry with the same id changes nothing",
                 NameValue(StoreIn(change.request_id))}}});
}

Parameters LinkParameters(LinkArguments& link) {
  return {
      {"--weight", "W", "The working load, such as wavelengths", AnyNumberValue(link.weight)},
      {"--length-km", "KM", "The length", AnyNumberValue(link.length_km)},
      SrlgParameter("A shared-risk group; repeat it to list them all", link),
      {"--source-port", "PORT", "The port at its first node", NameValue(StoreIn(link.source_port))},
      {"--target-port", "PORT", "The port at its second node",
       NameValue(StoreIn(link.target_port))}};
}

Parameter SrlgParameter(std::string help, LinkArguments& link) {
  const auto add = [&link](const std::string& name) {
    (link.srlgs ? *link.srlgs : link.srlgs.emplace()).push_back(name);
  };
  return Parameter{"--srlg", "NAME", std::move(help), NameValue(add)}.Repeatable();
}

Parameters LocationParameters(NodeArguments& node, bool required) {
  return {Parameter{"--longitude", "DEGREES", "East of Greenwich", AnyNumberValue(node.longitude)}
              .Needs("--latitude")
              .Required(required),
          Parameter{"--latitude", "DEGREES", "North of the equator", AnyNumberValue(node.latitude)}
              .Needs("--longitude")
              .Required(required)};
}

}  // namespace ringsmith::ctl
