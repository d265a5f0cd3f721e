#include "platform/adm/file_driver.h"

#include <functional>
#include <optional>
#include <system_error>
#include <utility>

#include "platform/adm/config_json.h"
#include "platform/adm/node_file_name.h"
#include "platform/system/whole_file.h"

namespace ringsmith {
namespace {

class FileDriver final : public AdmDriver {
 public:
  FileDriver(const std::filesystem::path& dir, const std::string& node)
      : node_(node), file_(dir / NodeFileName(node)) {}

  absl::StatusOr<Reading> Read(const NodeConfig& intended, absl::Duration) override {
    if (!known_) file_.Discard();  // Left by an agent that was killed.
    const absl::StatusOr<std::string> text = ReadWholeFile(file_.path());
    if (absl::IsNotFound(text.status())) return Spoilt("its file is missing");
    if (!text.ok()) return text.status();
    if (known_ && known_->hash == Hash(*text)) return Reading{.config = known_->config};

    absl::StatusOr<NodeConfig> parsed = ConfigFromJson(*text);
    if (!parsed.ok()) return Spoilt("its file is not a valid configuration");
    Reading reading{.config = {.node = node_}};
    for (RingAssignment& ring : parsed->rings) reading.config.Put(std::move(ring));
    if (reading.config == intended) reading.config = intended;  // Shares the ring maps.
    if (ConfigToJson(reading.config) == *text) {
      known_ = {Hash(*text), reading.config};
    } else {
      reading.needs_rewrite = true;
      reading.remark = "its file was edited";
    }
    return reading;
  }

  absl::Status Prepare(const NodeConfig& config, absl::Duration) override {
    const std::string text = ConfigToJson(config);
    known_ = {Hash(text), config};
    return file_.Stage(text, /*sync=*/false);
  }

  absl::Status Commit(absl::Duration) override { return file_.Publish(); }
  absl::Status Confirm(absl::Duration) override { return absl::OkStatus(); }

  absl::Status Abort(absl::Duration) override {
    file_.Discard();
    return absl::OkStatus();
  }

  absl::Status Release() override { return file_.Remove(); }

 private:
  // A text that need not be parsed again.
  struct Known {
    std::size_t hash;
    NodeConfig config;
  };

  static std::size_t Hash(const std::string& text) { return std::hash<std::string>()(text); }

  Reading Spoilt(std::string remark) const {
    return {.config = {.node = node_}, .needs_rewrite = true, .remark = std::move(remark)};
  }

  const std::string node_;
  const StagedFile file_;
  std::optional<Known> known_;
};

}  // namespace

std::unique_ptr<AdmDriver> MakeFileDriver(const std::filesystem::path& dir,
                                          const std::string& node) {
  return std::make_unique<FileDriver>(dir, node);
}

std::vector<std::string> NodesWithFiles(const std::filesystem::path& dir) {
  std::vector<std::string> nodes;
  std::error_code error;
  for (std::filesystem::directory_iterator it(dir, error), end; !error && it != end;
       it.increment(error)) {
    if (it->path().extension() != ".json") continue;
    const absl::StatusOr<std::string> text = ReadWholeFile(it->path());
    if (!text.ok()) continue;
    const absl::StatusOr<NodeConfig> config = ConfigFromJson(*text);
    if (config.ok() && it->path().filename() == NodeFileName(config->node)) {
      nodes.push_back(config->node);
    }
  }
  return nodes;
}

}  // namespace ringsmith
