// What the user asked ringctl for, as plain values. Each command reads only the parts it declares.
#ifndef RINGSMITH_AGENT_CTL_ARGUMENTS_H_
#define RINGSMITH_AGENT_CTL_ARGUMENTS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "agent/follow/options.h"
#include "platform/formats/reader.h"
#include "solver/paper/methods.h"

namespace ringsmith::ctl {

struct ConnectionArguments {
  std::string server{};  // Empty: DefaultServerAddress().
  // Paths of PEM files. Any of them turns TLS on for TCP.
  std::string tls_ca{};
  std::string tls_cert{};
  std::string tls_key{};
  std::string tls_server_name{};
  std::optional<double> timeout_seconds{};
};

struct PlanningArguments {
  Method method = Method::kExact;
  MethodOptions options{};
  std::string export_path{};
  std::optional<ModelKind> export_kind{};
};

// How a change is made.
struct ChangeArguments {
  bool wait = false;
  bool dry_run = false;
  std::optional<std::uint64_t> expected_version{};
  std::string request_id{};
  bool reset_unstated = false;  // load
  // replan
  bool cold = false;
  std::optional<int> max_replaced_rings{};
  std::string offer{};
};

struct LinkArguments {
  std::string id{};
  std::string source{};
  std::string target{};
  std::optional<double> weight{};
  std::optional<double> length_km{};
  std::optional<std::vector<std::string>> srlgs{};
  std::optional<std::string> source_port{};
  std::optional<std::string> target_port{};
  bool new_nodes = false;
  std::vector<std::string> ids{};  // down, up
};

struct NodeArguments {
  std::string id{};
  // Both or neither.
  std::optional<double> longitude{};
  std::optional<double> latitude{};
  bool with_links = false;
};

struct SuggestArguments {
  int nearest = 3;
  int max_candidates = 100;
  int top = 10;
  std::optional<double> weight{};
  double time_limit_seconds = 0.5;
};

// The value of --rings that stands for what the ADMs hold.
inline constexpr char kRingsOfDevices[] = "devices";

struct Arguments {
  ConnectionArguments connection{};
  bool json = false;
  bool csv = false;
  bool bill = false;

  std::string input_path{};  // Or the URL to follow.
  ReadOptions read{};
  std::string rings_path{};
  std::string output_path{};
  bool force = false;

  PlanningArguments planning{};
  ChangeArguments change{};
  LinkArguments link{};
  NodeArguments node{};
  SuggestArguments suggest{};
  follow::Options follow{};
  std::string forgotten_source{};

  std::uint64_t version = 0;       // Of a design; 0: the newest.
  std::uint64_t from_version = 0;  // 0: the design before `version`.
  int count = 0;                   // Of designs to list or to watch; 0: no limit.
  std::string ring{};
  bool all_devices = false;
  bool all_links = false;
  bool check = false;
  std::string title{};
};

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_ARGUMENTS_H_
