// The parsers of what a device sends, without a device.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <filesystem>
#include <random>

#include "platform/adm/netconf/model/trial_run.h"
#include "platform/adm/netconf/model/yang_source.h"
#include "platform/adm/netconf/port_states.h"
#include "platform/system/whole_file.h"
#include "tests/platform/adm/fuzz/promises.h"

namespace ringsmith::netconf {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

constexpr char kSeeds[] = RINGSMITH_SOURCE_DIR "/tests/platform/adm/fuzz/seeds";

std::string Seed(const std::string& name) {
  return ReadWholeFile(std::filesystem::path(kSeeds) / name).value();
}

TEST(FramingTest, FramingChangesAfterTheHelloThoughAllCameAtOnce) {
  MessageReader reader;
  reader.Feed(Seed("frames"));
  EXPECT_EQ(reader.Next(Framing::kEndMarker).value(), "<ok/>");
  EXPECT_EQ(reader.Next(Framing::kChunks).value(), "<ok/>");
  EXPECT_EQ(reader.Next(Framing::kChunks).value(), std::nullopt);
}

TEST(FramingTest, BadHeadersAndLongMessagesAreRefused) {
  for (const std::string& bytes : std::vector<std::string>{
           "\n#0\n", "\n#-1\n", "\n#1x\n", "\n#\n", "\n#99999999999999", "\n#4294967296\n",
           "\n#65\n", "\n#40\n" + std::string(40, 'x') + "\n#40\n"}) {
    MessageReader reader(64);
    reader.Feed(bytes);
    EXPECT_FALSE(reader.Next(Framing::kChunks).ok()) << bytes;
  }
  MessageReader reader(64);
  for (int i = 0; i < 100; ++i) reader.Feed("x");
  EXPECT_FALSE(reader.Next(Framing::kEndMarker).ok());
}

TEST(MessagesTest, HelloAndRefusalAreReadWhateverTheirPrefixes) {
  const Hello hello = ReadHello(XmlDocument::Parse(Seed("hello.xml"))->root()).value();
  const Capabilities& can = hello.capabilities;
  EXPECT_EQ(hello.session_id, 7);
  EXPECT_TRUE(can.base_1_1 && can.candidate && can.confirmed_commit);
  EXPECT_FALSE(can.confirmed_commit_1_1 || can.writable_running);
  ASSERT_EQ(hello.modules.size(), 1);
  EXPECT_EQ(hello.modules[0].revision, "2020-01-01");
  EXPECT_THAT(hello.modules[0].features, ElementsAre("a", "b"));

  EXPECT_EQ(FindRefusal(XmlDocument::Parse(Seed("error.xml"))->root()).value_or(Refusal()).text,
            "lock-denied: held by somebody at /a, held by session 4");
  EXPECT_FALSE(FindRefusal(XmlDocument::Parse("<r><data><rpc-error/></data></r>")->root()));
}

TEST(XmlTest, ContentKeepsItsNamespacesAndThePrefixesInItsValues) {
  const auto document = XmlDocument::Parse(
      "<!DOCTYPE r [<!ENTITY e 'x'>]><r xmlns:a='urn:a' xmlns:b='urn:b' xmlns='urn:c'><data>"
      "<a:top odd='1'><a:kind>b:fibre</a:kind><other><a:lost/></other><b:name> &e;<![CDATA[<]]>"
      "</b:name></a:top></data></r>");
  EXPECT_EQ(ContentIn(Child(document->root(), "data"), {"urn:a", "urn:b"}),
            "<top xmlns=\"urn:a\"><kind xmlns:b=\"urn:b\">b:fibre</kind>"
            "<name xmlns=\"urn:b\"> &amp;e;&lt;</name></top>");
}

TEST(PortStatesTest, PortOfWhichEntriesDisagreeIsUnknown) {
  const auto document = XmlDocument::Parse(
      "<data><slot><port><id>1</id><state> up </state></port><port><id>2</id><state>up</state>"
      "</port></slot><slot><port><id>2</id><state>down</state></port><port/></slot></data>");
  EXPECT_THAT(PortStatesIn(document->root(), ParsePortPaths("/{urn:a}slot/port[id]/state")->at(0)),
              ElementsAre(Pair("1", "up")));
  for (const char* path : {"ietf", "/{u}a/b", "/{u}a[k]", "/{u}a[k]/b[k]/c", "/{u", "/{u}a[]/b"}) {
    EXPECT_FALSE(ParsePortPaths(path).ok()) << path;
  }
}

TEST(YangSourceTest, HeaderIsReadPastCommentsAndStringsAndIncludesAreOrdered) {
  for (const char* file : {"module.yang", "module.yin"}) {
    const YangSource source = ScanYang(Seed(file));
    EXPECT_EQ(
        std::tie(source.name, source.xml_namespace, source.revision, source.imports.at(0).name),
        std::tuple("m", "urn:m", "2020-02-02", "i"));
  }
  std::vector sources = {ScanYang(Seed("module.yang")), ScanYang("submodule s1 { include s2; }")};
  OrderIncludes(sources);
  ASSERT_EQ(sources[0].includes.size(), 2);
  EXPECT_EQ(sources[0].includes[0].name, "s2");
  EXPECT_EQ(sources[0].includes[1].revision, "2020-01-01");
}

TEST(TrialRunTest, CrashesAndEndlessWorkStayInTheChild) {
  const auto fault = [](const std::function<void()>& work, absl::Duration time, bool give_up) {
    return std::string(RunTrial(work, {1 << 30, time}, [=] { return give_up; }).message());
  };
  const auto spin = [] {
    while (true) getppid();
  };
  EXPECT_EQ(fault([] {}, absl::Minutes(1), false), "");
  EXPECT_EQ(fault([] { std::raise(SIGSEGV); }, absl::Minutes(1), false), "crashes");
  EXPECT_THAT(fault(spin, absl::Milliseconds(20), false), HasSubstr("too long"));
  EXPECT_THAT(fault(spin, absl::Hours(1), true), HasSubstr("too long"));
}

TEST(TrialRunTest, ChildThatInheritsAHeldLockIsStartedAgain) {
  bool held = true;
  const auto work = [&] {
    while (held) pause();
  };
  const auto release = [&] { return held = false; };
  EXPECT_TRUE(RunTrial(work, {1 << 30, absl::Minutes(1)}, release).ok());
}

TEST(PromisesTest, HoldForTheSeedsAndForDamagedCopies) {
  std::mt19937 random(1);
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(kSeeds)) files.insert(entry.path());
  ASSERT_FALSE(files.empty());
  for (const std::filesystem::path& file : files) {
    const std::string seed = ReadWholeFile(file).value();
    for (int i = 0; i < 200; ++i) {
      std::string bytes = seed;
      if (i > 0) {
        const std::string piece = seed.substr(random() % seed.size(), random() % 12);
        const std::size_t at = random() % seed.size();
        bytes.replace(at, random() % 12, piece);
      }
      ASSERT_EQ(BrokenPromise(bytes), "") << bytes;
    }
  }
}

}  // namespace
}  // namespace ringsmith::netconf
