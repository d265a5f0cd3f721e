// Node configurations, their files, deadlines, and the device settings.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

#include <set>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_replace.h"
#include "platform/adm/config_json.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/file_driver.h"
#include "platform/adm/netconf/protocol/line.h"
#include "platform/adm/node_file_name.h"
#include "platform/system/whole_file.h"
#include "solver/base/quoting.h"
#include "tests/platform/adm/scratch_dir.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::MatchesRegex;
using ::testing::Not;

constexpr absl::Duration kTimeout = absl::Seconds(10);

NetworkConfig Example(double capacity = 7.5) {
  Topology topology = MakeTopology("a-b c-b c-a spare=b-a island");
  topology.links[0].source_port = "1/1";
  topology.links[0].target_port = "2/2";
  const Design design{
      .rings = {{.id = "R10", .nodes = {"a", "b"}, .links = {"a-b", "spare"}, .capacity = capacity},
                {.id = "R2", .nodes = {"a", "b", "c"}, .links = {"a-b", "c-b", "c-a"}}},
      .owners = {{"a-b", "R2"}, {"c-b", "R2"}, {"c-a", "R2"}, {"spare", "R10"}}};
  return ConfigureNetwork(topology, design);
}

TEST(NodeConfigTest, JsonGivesEachRingFromThisNodesSide) {
  const NodeConfig config = Example().at("b");
  EXPECT_EQ(absl::StrReplaceAll(ConfigToJson(config), {{" ", ""}, {"\n", ""}, {"\"", ""}}),
            "{node:b,rings:["
            "{id:R2,position:1,capacity:0.0,ring_map:[a,b,c],"
            "east:{link:c-b,neighbor:c,port:,owner:true},"
            "west:{link:a-b,neighbor:a,port:2/2,owner:true}},"
            "{id:R10,position:1,capacity:7.5,ring_map:[a,b],"
            "east:{link:spare,neighbor:a,port:,owner:true},"
            "west:{link:a-b,neighbor:a,port:2/2,owner:false}}]}");
  EXPECT_EQ(ConfigFromJson(ConfigToJson(config)).value(), config);
}

TEST(NodeConfigTest, OnlyNodesWhoseRingsChangeAreTouched) {
  EXPECT_THAT(TouchedNodes(Example(), Example()), IsEmpty());
  EXPECT_THAT(TouchedNodes(Example(), Example(8)), ElementsAre("a", "b"));
  EXPECT_THAT(TouchedNodes(Example(), {}), ElementsAre("a", "b", "c"));
  EXPECT_THAT(TouchedNodes({}, Example()), ElementsAre("a", "b", "c"));
}

TEST(TextTest, FileNamesAreSafeAndDistinct) {
  EXPECT_EQ(NodeFileName("Palo-Alto_2.x"), "Palo-Alto_2.x.json");
  const std::string stem(511, '/');
  const std::vector<std::string> nodes = {".",   "..",   "../x", "a/b", "a%2Fb",    "a b",
                                          "-rf", "서울", "~",    "",    stem + "a", stem + "b"};
  std::set<std::string> names;
  for (const std::string& node : nodes) {
    names.insert(NodeFileName(node));
    EXPECT_THAT(NodeFileName(node), MatchesRegex("[A-Za-z0-9_%~][-A-Za-z0-9_%~.]{0,200}\\.json"));
  }
  EXPECT_EQ(names.size(), nodes.size());
}

TEST(TextTest, DevicesWordsBecomeOneHarmlessLine) {
  EXPECT_EQ(OneLine("\n no\r\n\troom \x1b[2J \xc2\x9b \xff \xed\xa0\x80 서울\xe2"),
            "no room ?[2J ? ? ??? 서울?");
  EXPECT_LT(OneLine(std::string(100'000, 'x')).size(), 500);
}

std::unique_ptr<AdmDriver> DriverOfA(const ScratchDir& dir) {
  return MakeFileDriver(std::make_shared<std::filesystem::path>(dir.path()), "a");
}

TEST(FileDriverTest, NothingShowsBeforeTheCommitOrAfterAnAbort) {
  const ScratchDir dir;
  const NodeConfig config = Example().at("a");
  const std::unique_ptr<AdmDriver> driver = DriverOfA(dir);
  EXPECT_TRUE(driver->Read(config, kTimeout)->needs_rewrite);
  ASSERT_TRUE(driver->Prepare(config, kTimeout).ok());
  EXPECT_THAT(NodesWithFiles(dir.path()), IsEmpty());
  ASSERT_TRUE(driver->Abort(kTimeout).ok());
  EXPECT_TRUE(std::filesystem::is_empty(dir.path()));

  ASSERT_TRUE(driver->Prepare(config, kTimeout).ok() && driver->Commit(kTimeout, {}).ok());
  EXPECT_EQ(DriverOfA(dir)->Read({}, kTimeout)->config, config);
}

TEST(FileDriverTest, NoticesAnEditThatKeepsTheValuesAndIgnoresOthersFiles) {
  const ScratchDir dir;
  const NodeConfig config = Example().at("a");
  dir.Write("a.json", "{\"note\": 1," + ConfigToJson(config).substr(1));
  dir.Write("copy-of-b.json", ConfigToJson(Example().at("b")));
  dir.Write("notes.json", "[]");
  const Reading reading = DriverOfA(dir)->Read(config, kTimeout).value();
  EXPECT_EQ(reading.config, config);
  EXPECT_TRUE(reading.needs_rewrite);
  EXPECT_THAT(NodesWithFiles(dir.path()), ElementsAre("a"));
}

TEST(FileDriverTest, ChangeOfAShareAloneIsADifference) {
  const ScratchDir dir;
  NodeConfig held = Example().at("a");
  held.rings[0].east.working = 1;
  dir.Write("a.json", ConfigToJson(held));
  const auto driver = DriverOfA(dir);
  EXPECT_EQ(driver->Read(held, kTimeout).value().config, held);
  NodeConfig intended = held;
  intended.rings[0].east.working = 2;
  EXPECT_EQ(driver->Read(intended, kTimeout).value().config, held);
}

TEST(LineTest, WorkThatOutlastsItsTimeFailsEvenIfItClaimsSuccess) {
  const int listener = socket(AF_INET, SOCK_STREAM, 0);
  const absl::Cleanup closer = [listener] { close(listener); };
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  ASSERT_EQ(bind(listener, reinterpret_cast<sockaddr*>(&address), size), 0);
  ASSERT_EQ(listen(listener, 1), 0);
  ASSERT_EQ(getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size), 0);

  netconf::Line line;
  pollfd silent{.fd = -1, .events = POLLIN, .revents = 0};
  const auto dial = [&] {
    const absl::StatusOr<int> fd = line.Dial("127.0.0.1", ntohs(address.sin_port));
    silent.fd = fd.value_or(-1);
    return fd.status();
  };
  ASSERT_TRUE(line.Within(absl::Minutes(1), dial).ok());
  EXPECT_TRUE(absl::IsDeadlineExceeded(line.Within(absl::Milliseconds(1), [&] {
    poll(&silent, 1, -1);
    return absl::OkStatus();
  })));
  EXPECT_TRUE(line.IsCut());

  line.Interrupt();
  EXPECT_FALSE(line.Within(absl::Minutes(1), dial).ok());
}

class DeviceSettingsTest : public testing::Test {
 protected:
  absl::StatusOr<std::vector<DeviceSettings>> Parse(std::vector<DeviceKey> keys) {
    dir_.Write("key", "");
    keys.insert(keys.end(),
                {{"", "user", "adm"}, {"", "key_file", "key"}, {"", "known-hosts", "key"}});
    return ParseDeviceSettings(keys, dir_.path());
  }

  ScratchDir dir_;
};

TEST_F(DeviceSettingsTest, SectionsInheritTheDefaults) {
  const std::vector<DeviceSettings> devices = Parse({{"a", "address", "adm1.example"},
                                                     {"b", "address", "[::1]:2022"},
                                                     {"b", "node", "St. John's"},
                                                     {"b", "user", "other"},
                                                     {"c", "driver", "file"}})
                                                  .value();
  ASSERT_EQ(devices.size(), 3);
  EXPECT_EQ(std::tie(devices[0].node, devices[0].host, devices[0].port, devices[0].user),
            std::tuple("a", "adm1.example", 830, "adm"));
  EXPECT_EQ(devices[0].key_file, dir_.path() / "key");
  EXPECT_EQ(std::tie(devices[1].node, devices[1].host, devices[1].port, devices[1].user),
            std::tuple("St. John's", "::1", 2022, "other"));
  EXPECT_EQ(devices[2].driver, DriverKind::kFile);
}

TEST_F(DeviceSettingsTest, DeviceCanLeaveASharedKeyOrPortStateOut) {
  const std::vector<DeviceSettings> devices = Parse({{"", "port-state", "ietf-interfaces"},
                                                     {"a", "address", "a"},
                                                     {"a", "port-down", "LOS, dark"},
                                                     {"b", "address", "b"},
                                                     {"b", "port-state", "off"},
                                                     {"b", "key-file", ""},
                                                     {"b", "password-file", "key"}})
                                                  .value();
  EXPECT_FALSE(devices[0].port_paths.empty());
  EXPECT_EQ(devices[0].port_words.IsUp("los"), false);
  EXPECT_EQ(devices[0].port_words.IsUp("x:inService"), true);
  EXPECT_EQ(devices[0].port_words.IsUp("down"), std::nullopt);
  EXPECT_TRUE(devices[1].port_paths.empty() && devices[1].key_file.empty());
}

TEST_F(DeviceSettingsTest, AllFaultsAreNamedAndNoSecretIsRepeated) {
  const absl::Status status = Parse({{"a", "address", "x:70000"},
                                     {"a", "password", "hunter2"},
                                     {"a", "passphrase-file", "hunter2"},
                                     {"a", "password-file", "hunter2"},
                                     {"a", "legacy-ssh", "maybe"},
                                     {"a", "port-state", "/ports/port[name]/state"},
                                     {"a", "port-up", "down"},
                                     {"b", "driver", "snmp"},
                                     {"b", "node", "a"},
                                     {"c", "address", "y"},
                                     {"c", "address", "z"},
                                     {"d", "address", "y:830"},
                                     {"d", "confirm-timeout", "0"},
                                     {"e", "address", "::1"},
                                     {"", "address", "y"}})
                                  .status();
  EXPECT_THAT(
      std::string(status.message()),
      AllOf(HasSubstr("[device.a]: 'address' must be"), HasSubstr("'password' is not a key"),
            HasSubstr("[device.a]: 'passphrase-file' must name a file"),
            HasSubstr("'password-file' must name a file"),
            HasSubstr("'legacy-ssh' must be true or"), HasSubstr("'port-state' must be"),
            HasSubstr("'port-up' has a word of"), HasSubstr("[device.b]: 'driver'"),
            HasSubstr("[device.b]: 'address' is missing"),
            HasSubstr("node 'a' belongs to [device.a]"), HasSubstr("is given twice"),
            HasSubstr("address y:830 belongs to [device.c]"),
            HasSubstr("'confirm-timeout' must be"), HasSubstr("[device.e]: 'address'"),
            HasSubstr("[device]: 'address' cannot be shared"), Not(HasSubstr("hunter2"))));
}

}  // namespace
}  // namespace ringsmith
