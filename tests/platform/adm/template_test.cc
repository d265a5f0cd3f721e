// Templates, and reading a vendor's model back, without a device.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <libyang/libyang.h>

#include "absl/strings/str_replace.h"
#include "platform/adm/netconf/sent_rings.h"
#include "platform/system/whole_file.h"
#include "tests/platform/adm/memory_notes.h"
#include "tests/platform/adm/scratch_dir.h"

namespace ringsmith::netconf {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

// Of ietf-netconf, libyang needs only the name to accept its attribute.
constexpr char kNetconfStub[] =
    "module ietf-netconf { namespace 'urn:ietf:params:xml:ns:netconf:base:1.0'; prefix nc; }";

class TemplateTest : public testing::Test {
 protected:
  void SetUp() override {
    InitLibyang();
    ly_ctx* context = nullptr;
    ASSERT_EQ(ly_ctx_new(RINGSMITH_SOURCE_DIR "/deploy/yang", 0, &context), LY_SUCCESS);
    context_.reset(context);
    ASSERT_EQ(lys_parse_mem(context, kNetconfStub, LYS_IN_YANG, nullptr), LY_SUCCESS);
    ASSERT_NE(ly_ctx_load_module(context, "example-vendor", nullptr, nullptr), nullptr);
  }

  // The example template, with one piece replaced.
  absl::StatusOr<RingCodec> Codec(const std::string& from = "", const std::string& to = "") {
    const std::string text =
        ReadWholeFile(RINGSMITH_SOURCE_DIR "/deploy/yang/example-vendor.mustache").value();
    template_ = RingTemplate::Load(
        {.node = "d", .template_file = dir_.Write("t", absl::StrReplaceAll(text, {{from, to}}))});
    if (!template_.ok()) return template_.status();
    return RingCodec::Create(context_.get(), *template_);
  }

  std::string Fault(const std::string& from, const std::string& to) {
    return std::string(Codec(from, to).status().message());
  }

  // As after a restart.
  SentRings Sent() {
    SentRings sent(notes_, "d", dir_.path() / "d.json");
    EXPECT_TRUE(sent.Load().ok());
    return sent;
  }

  Reading Recognise(const RingCodec& codec, const std::string& xml, const NodeConfig& intended) {
    return Sent().Recognise(codec, codec.Decode(xml).value(), intended);
  }

  void NoteAsSent(const RingAssignment& ring) {
    const NodeConfig config{.rings = {ring}};
    ASSERT_TRUE(Sent().Keep({&config}).ok());
  }

  RingAssignment WithoutLinkIds() const {
    RingAssignment ring = ring_;
    ring.east.link = ring.west.link = "";
    return ring;
  }

  MemoryNotes notes_;
  ScratchDir dir_;
  YangContext context_;
  absl::StatusOr<RingTemplate> template_;
  RingAssignment ring_ = RingTemplate::Sample("R12", 1);
};

TEST_F(TemplateTest, MistakesAreNamed) {
  EXPECT_THAT(Fault("{{neighbor}}", "{{neighbour}}"), HasSubstr("unknown variable 'neighbour'"));
  EXPECT_THAT(Fault("{{neighbor}}", "{{{neighbor}}}"), HasSubstr("escapes its value"));
  EXPECT_THAT(Fault("{{neighbor}}", "{{ &neighbor}}"), HasSubstr("escapes its value"));
  EXPECT_THAT(Fault("{{/sides}}", ""), HasSubstr("does not parse"));
  EXPECT_THAT(Fault("</span>", ""), HasSubstr("well-formed"));
  EXPECT_THAT(Fault(" nc:operation=\"replace\"", ""), HasSubstr("must mark"));
  EXPECT_THAT(Fault("urn:example:vendor", "urn:other"), HasSubstr("none of its modules has"));
  EXPECT_THAT(Fault("far-end", "farend"), HasSubstr("none of its modules has"));
  EXPECT_THAT(Fault("<protection>", "<location>x</location><protection>"),
              HasSubstr("location is outside"));
  EXPECT_THAT(Fault("<protection>", "<protection nc:operation=\"replace\">"), HasSubstr("the key"));
  EXPECT_THAT(Fault("{{id}}", "{{id}}{{east.link}}"), HasSubstr("the key"));
}

TEST_F(TemplateTest, NamesStayTextAndCapacityRoundsUp) {
  ring_.east.neighbor = "</far-end>&{{id}}\"'";
  ring_.capacity = 40.0001;
  const RingCodec codec = Codec().value();
  const std::string group = "/example-vendor:shelf/protection/group[name='ringsmith-R12']/";
  const RingEntry entry = codec.Decode(codec.Edit({ring_}, "", {}).value()).value().at("R12");
  EXPECT_EQ(entry.leaves.at(group + "span[direction='clockwise']/far-end"),
            "'" + ring_.east.neighbor + "'");
  EXPECT_EQ(entry.leaves.at(group + "channels"), "'41'");

  ring_.capacity = 0.1 + 0.2;
  EXPECT_THAT(RingTemplate::Load({})->Render(ring_), HasSubstr("<capacity>0.300</capacity>"));
}

TEST_F(TemplateTest, OldRingIsRecognisedWithItsLinksAndOwnersAfterARestart) {
  const RingCodec codec = Codec().value();
  NoteAsSent(ring_);
  ring_.west.owner = false;
  EXPECT_EQ(Recognise(codec, template_->Render(ring_), {}).config.rings, std::vector{ring_});
}

TEST_F(TemplateTest, EditsAndAChangedOrderAreDriftButSpeltOutDefaultsAreNot) {
  const RingCodec codec = Codec().value();
  const auto drift = [&](const std::string& from, const std::string& to) {
    const Reading reading = Recognise(
        codec, absl::StrReplaceAll(template_->Render(ring_), {{from, to}}), {.rings = {ring_}});
    EXPECT_EQ(reading.config.rings.at(0).altered, !reading.remark.empty());
    EXPECT_EQ(reading.config.rings.at(0).east, ring_.east);
    return reading.remark;
  };
  EXPECT_EQ(drift("</group>", "<admin-state>up</admin-state></group>"), "");
  EXPECT_THAT(drift("</group>", "<admin-state>down</admin-state></group>"),
              HasSubstr("admin-state is 'down'"));
  EXPECT_THAT(drift("c</member><member>d", "d</member><member>c"), HasSubstr("in place 2"));
}

TEST_F(TemplateTest, EntryThatWasNeverSentIsOursOnlyIfItBearsOurName) {
  const RingCodec named = Codec().value();
  const Reading reading = Recognise(named, template_->Render(ring_), {});
  EXPECT_EQ(reading.config.rings, std::vector{WithoutLinkIds()});

  const RingCodec plain = Codec("ringsmith-{{id}}", "7{{number}}0").value();
  EXPECT_TRUE(plain.Decode(template_->Render(ring_))->contains("R12"));
  EXPECT_THAT(Recognise(plain, template_->Render(ring_), {}).config.rings, IsEmpty());
  EXPECT_EQ(Recognise(plain, template_->Render(ring_), {}).unclaimed,
            std::vector{WithoutLinkIds()});
}

TEST_F(TemplateTest, EntryThatWasOnceSentOrIntendedStaysOurs) {
  const RingCodec codec = Codec("ringsmith-{{id}}", "{{number}}").value();
  const std::string xml = template_->Render(ring_);
  Recognise(codec, xml, {.rings = {ring_}});
  EXPECT_EQ(Recognise(codec, xml, {}).config.rings, std::vector{ring_});
  NoteAsSent(RingTemplate::Sample("R13"));
  EXPECT_EQ(Recognise(codec, xml, {}).config.rings, std::vector{WithoutLinkIds()});
}

TEST_F(TemplateTest, IntendedRingWithAnotherCapacityIsOursEvenWithoutNotes) {
  const RingCodec codec = Codec("ringsmith-{{id}}", "{{number}}").value();
  const std::string xml = template_->Render(ring_);
  RingAssignment elsewhere = RingTemplate::Sample("R12", 0);
  EXPECT_THAT(Recognise(codec, xml, {.rings = {elsewhere}}).config.rings, IsEmpty());
  ring_.capacity = 9;
  EXPECT_TRUE(Recognise(codec, xml, {.rings = {ring_}}).config.rings.at(0).altered);
}

TEST_F(TemplateTest, NotesOfTheFirstReleaseAreMovedFromTheirFile) {
  const RingCodec codec = Codec("ringsmith-{{id}}", "{{number}}").value();
  dir_.Write("d.json", ConfigToJson({.node = "d", .rings = {ring_}}));
  Sent();
  EXPECT_FALSE(std::filesystem::exists(dir_.path() / "d.json"));
  EXPECT_EQ(Recognise(codec, template_->Render(ring_), {}).config.rings, std::vector{ring_});
}

TEST_F(TemplateTest, OurOwnModelGivesEveryValueBackWithoutNotes) {
  ASSERT_NE(ly_ctx_load_module(context_.get(), "ringsmith-adm", nullptr, nullptr), nullptr);
  template_ = RingTemplate::Load({.node = "d"});
  const RingCodec codec = RingCodec::Create(context_.get(), *template_).value();
  ring_.capacity = 30.25;
  ring_.west.working = 7.125;
  ring_.east = {"it's <&>", "e", "", false};
  EXPECT_EQ(Recognise(codec, template_->Render(ring_), {}).config.rings, std::vector{ring_});
}

TEST_F(TemplateTest, SharesAreReadAsTheDeviceHasThemEvenWithoutNotes) {
  const RingCodec codec = Codec().value();
  ring_.east.working = 12;
  ring_.west.working = 0;
  const std::string xml = template_->Render(ring_);
  EXPECT_EQ(Recognise(codec, xml, {}).config.rings, std::vector{WithoutLinkIds()});
  for (const std::optional<double> share : {std::optional(5.0), std::optional<double>()}) {
    RingAssignment intended = ring_;
    intended.east.working = intended.west.working = share;
    notes_.Put("d", "").IgnoreError();
    EXPECT_EQ(Recognise(codec, xml, {.rings = {intended}}).config.rings, std::vector{ring_});
  }
}

TEST_F(TemplateTest, TemplateOrModelWithNoPlaceForSharesFailsOnlyWhenThereAreAny) {
  const auto fault = [&](const std::string& from, const std::string& to) {
    const RingCodec codec = Codec(from, to).value();
    EXPECT_TRUE(codec.Encode(ring_).ok());
    return std::string(codec.Encode(RingTemplate::Sample("R1", 2)).status().message());
  };
  EXPECT_EQ(fault("", ""), "");
  EXPECT_THAT(fault("{{working_whole}}", "1"), HasSubstr("put {{working}} into both sides"));
  EXPECT_THAT(
      fault("{{working_whole}}", "{{#owner}}{{working_whole}}{{/owner}}{{^owner}}0{{/owner}}"),
      HasSubstr("outside {{#owner}}"));
  EXPECT_THAT(fault("working-channels", "share"), HasSubstr("its model has no 'share'"));
}

TEST_F(TemplateTest, OddNamesAndATemplateWithNoMapAreReadBack) {
  ring_.ring_map = RingMap({"St. John's", "d", "e"});
  ring_.west.neighbor = "St. John's";
  const RingCodec codec = Codec().value();
  EXPECT_EQ(Recognise(codec, template_->Render(ring_), {}).config.rings,
            std::vector{WithoutLinkIds()});
  const RingCodec mapless =
      Codec("{{#ring_map}}<member>{{node}}</member>{{/ring_map}}", "").value();
  ring_.ring_map = {};
  EXPECT_EQ(Recognise(mapless, template_->Render(ring_), {}).config.rings,
            std::vector{WithoutLinkIds()});
}

TEST_F(TemplateTest, LongKeyOverManyLeavesIsRefused) {
  constexpr char kModule[] =
      "module long { namespace 'urn:long'; prefix l; list ring { key id; leaf id { type string; } "
      "list side { key name; leaf name { type string; } leaf-list item { type string; } } } }";
  ASSERT_EQ(lys_parse_mem(context_.get(), kModule, LYS_IN_YANG, nullptr), LY_SUCCESS);
  template_ =
      RingTemplate::Load({.template_file = dir_.Write(
                              "t",
                              "<ring xmlns='urn:long' nc:operation='replace' xmlns:nc='urn:ietf:"
                              "params:xml:ns:netconf:base:1.0'><id>{{id}}</id></ring>")});
  std::string xml =
      "<ring xmlns='urn:long'><id>R1</id><side><name>" + std::string(1 << 20, 'x') + "</name>";
  for (int i = 0; i < 100; ++i) xml += "<item>" + std::to_string(i) + "</item>";
  const RingCodec codec = RingCodec::Create(context_.get(), *template_).value();
  EXPECT_THAT(std::string(codec.Decode(xml + "</side></ring>").status().message()),
              HasSubstr("MiB of them"));
}

TEST_F(TemplateTest, DeletionNamesOnlyTheRingsOwnElements) {
  const RingCodec codec = Codec().value();
  const std::string held = absl::StrReplaceAll(
      template_->Render(ring_), {{" nc:operation=\"replace\"", ""},
                                 {"</group>", "</group><group><name>mine</name></group>"}});
  EXPECT_THAT(
      codec.Edit({}, held, codec.Decode(held)->at("R12").elements).value(),
      AllOf(HasSubstr("\"delete\"><name>ringsmith-R12</name></group>"),
            HasSubstr("\"delete\"><index>12</index></squelch-table>"), Not(HasSubstr("mine"))));
}

}  // namespace
}  // namespace ringsmith::netconf
