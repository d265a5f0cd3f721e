#include "platform/adm/netconf/model/device_model.h"

#include <libyang/libyang.h>

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/model/module_search.h"
#include "platform/adm/netconf/model/trial_run.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

// The operator's own files get more room than what a device sends.
constexpr TrialLimits kServedLimits{64 << 20, absl::Seconds(10)};
constexpr TrialLimits kOwnLimits{1024 << 20, absl::Seconds(60)};

// Of ietf-netconf, libyang needs only the name to accept nc:operation.
constexpr char kNetconfStub[] =
    "module ietf-netconf { namespace 'urn:ietf:params:xml:ns:netconf:base:1.0'; prefix nc; }";

// What a device says of features and deviations need not fit its own modules.
enum class Variant { kAsAdvertised, kPlain };

LY_ERR Supply(const char* module, const char* module_revision, const char* submodule,
              const char* submodule_revision, void* set, LYS_INFORMAT* format, const char** text,
              ly_module_imp_data_free_clb* free_text) {
  const char* revision = submodule != nullptr ? submodule_revision : module_revision;
  const YangSource* source =
      FindSource(static_cast<ModuleSet*>(set)->sources, submodule != nullptr ? submodule : module,
                 revision != nullptr ? revision : "");
  if (source == nullptr) return LY_ENOTFOUND;
  *format = source->is_yin ? LYS_IN_YIN : LYS_IN_YANG;
  *text = source->text.c_str();
  *free_text = nullptr;
  return LY_SUCCESS;
}

// With no features named, all are on: the device has the last word on what it takes.
bool Implement(ly_ctx* context, const std::string& name, const std::vector<std::string>& features) {
  std::vector<const char*> list;
  list.reserve(features.size() + 2);
  for (const std::string& feature : features) list.push_back(feature.c_str());
  if (list.empty()) list.push_back("*");
  list.push_back(nullptr);
  return ly_ctx_load_module(context, name.c_str(), nullptr, list.data()) != nullptr;
}

bool Fill(ly_ctx* context, ModuleSet& set, Variant variant) {
  ly_ctx_set_module_imp_clb(context, Supply, &set);
  bool loaded = FindSource(set.sources, "ietf-netconf", "") != nullptr
                    ? Implement(context, "ietf-netconf", {})
                    : lys_parse_mem(context, kNetconfStub, LYS_IN_YANG, nullptr) == LY_SUCCESS;
  for (AdvertisedModule module : set.wanted) {
    if (variant == Variant::kPlain) module = {.name = module.name};
    loaded = loaded && Implement(context, module.name, module.features);
    for (const std::string& name : module.deviations)
      loaded = loaded && Implement(context, name, {});
  }
  ly_ctx_set_module_imp_clb(context, nullptr, nullptr);
  return loaded && ly_ctx_compile(context) == LY_SUCCESS;
}

absl::StatusOr<YangContext> Compile(ModuleSet& set, Variant variant, NetconfSession& session) {
  // Made before the child, since that takes a lock of the whole process.
  ly_ctx* empty = nullptr;
  ly_ctx_new(nullptr, LY_CTX_DISABLE_SEARCHDIRS | LY_CTX_NO_YANGLIBRARY | LY_CTX_EXPLICIT_COMPILE,
             &empty);
  YangContext context(empty);
  if (context == nullptr) return absl::InternalError(TakeLibraryError());

  const auto start = std::chrono::steady_clock::now();
  const auto give_up = [&] {
    return !session.IsOpen() || absl::FromChrono(std::chrono::steady_clock::now() - start) >
                                    session.Limit(NetconfSession::Pace::kCommit);
  };
  const absl::Status trial = RunTrial([&] { Fill(empty, set, variant); },
                                      set.from_device ? kServedLimits : kOwnLimits, give_up);
  if (!trial.ok()) return absl::FailedPreconditionError(absl::StrCat("libyang ", trial.message()));
  TakeLibraryError();
  if (!Fill(empty, set, variant)) return absl::FailedPreconditionError(TakeLibraryError());
  return context;
}

}  // namespace

absl::StatusOr<std::unique_ptr<DeviceModel>> DeviceModel::Load(NetconfSession& session,
                                                               const DeviceSettings& device,
                                                               const RingTemplate& ring_template) {
  InitLibyang();
  const std::vector<std::string> namespaces = ring_template.Namespaces();
  RINGSMITH_ASSIGN_OR_RETURN(ModuleSet set, FindModules(session, namespaces, device.schema_dir));
  std::vector<std::string> names;
  bool qualified = false;
  for (const AdvertisedModule& module : set.wanted) {
    names.push_back(module.name);
    qualified |= !module.features.empty() || !module.deviations.empty();
  }
  absl::StatusOr<YangContext> context = Compile(set, Variant::kAsAdvertised, session);
  if (!context.ok() && qualified) context = Compile(set, Variant::kPlain, session);
  if (!context.ok()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "cannot load the module ", QuoteSome(names), "; put a copy that libyang reads ",
        "into 'schema-dir': ", context.status().message()));
  }
  RINGSMITH_ASSIGN_OR_RETURN(RingCodec codec, RingCodec::Create(context->get(), ring_template));
  std::unique_ptr<DeviceModel> model(new DeviceModel(*std::move(context), std::move(codec)));
  model->modules_ = std::move(names);
  model->namespaces_.insert(namespaces.begin(), namespaces.end());
  return model;
}

absl::StatusOr<std::string> DeviceModel::FetchXml(NetconfSession& session) const {
  RINGSMITH_ASSIGN_OR_RETURN(const Reply reply, session.GetRunning(codec_.filter()));
  return ContentIn(reply.data(), namespaces_);
}

}  // namespace ringsmith::netconf
