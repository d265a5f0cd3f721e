#include "tests/platform/adm/fuzz/promises.h"

#include <libyang/libyang.h>

#include <set>
#include <vector>

#include "platform/adm/netconf/model/infer_ring.h"
#include "platform/adm/netconf/model/yang_source.h"
#include "platform/adm/netconf/port_states.h"
#include "solver/base/quoting.h"

namespace ringsmith::netconf {
namespace {

std::vector<std::string> Messages(const std::string& bytes, Framing framing, std::size_t piece) {
  MessageReader reader;
  std::vector<std::string> messages;
  for (std::size_t at = 0; at < bytes.size(); at += piece) {
    reader.Feed(std::string_view(bytes).substr(at, piece));
    while (true) {
      const absl::StatusOr<std::optional<std::string>> next = reader.Next(framing);
      if (!next.ok()) return messages;
      const std::optional<std::string>& message = *next;
      if (!message) break;
      messages.push_back(*message);
    }
  }
  return messages;
}

std::string CheckFraming(const std::string& bytes) {
  for (const Framing framing : {Framing::kEndMarker, Framing::kChunks}) {
    if (Messages(bytes, framing, 3) != Messages(bytes, framing, bytes.size())) {
      return "the messages depend on how the bytes arrive";
    }
  }
  const bool whole = bytes.empty() || Messages(Frame(bytes, Framing::kChunks), Framing::kChunks,
                                               7) == std::vector{bytes};
  return whole ? "" : "a message does not survive its framing";
}

std::string CheckYang(const std::string& bytes) {
  std::vector<YangSource> sources = {ScanYang(bytes), ScanYang("submodule s1 { include s2; }")};
  const std::size_t includes = sources[0].includes.size();
  OrderIncludes(sources);
  const bool same = sources[0].includes.size() == includes &&
                    std::multiset(bytes.begin(), bytes.end()) ==
                        std::multiset(sources[0].text.begin(), sources[0].text.end());
  return same ? "" : "ordering the includes has changed the module";
}

// Both of our models. They are never freed.
const std::vector<RingCodec>& Codecs() {
  static const std::vector<RingCodec>* const codecs = [] {
    InitLibyang();
    ly_ctx* context = nullptr;
    ly_ctx_new(RINGSMITH_SOURCE_DIR "/deploy/yang", 0, &context);
    lys_parse_mem(context,
                  "module ietf-netconf { namespace 'urn:ietf:params:xml:ns:netconf:base:1.0'; "
                  "prefix nc; }",
                  LYS_IN_YANG, nullptr);
    auto* made = new std::vector<RingCodec>();
    for (const std::string name : {"ringsmith-adm", "example-vendor"}) {
      ly_ctx_load_module(context, name.c_str(), nullptr, nullptr);
      const std::string file = RINGSMITH_SOURCE_DIR "/deploy/yang/" + name + ".mustache";
      const auto* text = new RingTemplate(RingTemplate::Load({.template_file = file}).value());
      made->push_back(RingCodec::Create(context, *text).value());
    }
    return made;
  }();
  return *codecs;
}

std::string CheckData(pugi::xml_node data) {
  static const std::vector<PortPath> paths = ParsePortPaths("ietf-interfaces").value();
  for (const auto& [port, word] : PortStatesIn(data, paths[0])) PortWords().IsUp(word);

  const std::string xml = ContentIn(data, {"urn:ringsmith:yang:adm", "urn:example:vendor:shelf"});
  if (!XmlDocument::Parse("<data>" + xml + "</data>").ok()) return "the content is not XML";
  for (const RingCodec& codec : Codecs()) {
    for (const auto& [id, entry] : codec.Decode(xml).value_or(RingEntries())) {
      codec.Encode(InferRing(codec, "a", id, entry)).IgnoreError();
      codec.Edit({}, xml, entry.elements).IgnoreError();
    }
  }
  return "";
}

std::string CheckXml(const std::string& bytes) {
  const absl::StatusOr<XmlDocument> document = XmlDocument::Parse(bytes);
  if (!document.ok()) return "";
  ReadHello(document->root()).IgnoreError();
  const std::optional<Refusal> refusal = FindRefusal(document->root());
  if (refusal && (ValidUtf8(refusal->text) != refusal->text ||
                  refusal->text.find('\n') != std::string::npos)) {
    return "a refusal is not one line of text";
  }
  return CheckData(Child(document->root(), "data"));
}

}  // namespace

std::string BrokenPromise(const std::string& bytes) {
  ParsePortPaths(bytes).IgnoreError();
  return CheckFraming(bytes) + CheckYang(bytes) + CheckXml(bytes);
}

}  // namespace ringsmith::netconf
