#include "platform/adm/file_driver.h"

#include <functional>
#include <system_error>
#include <tuple>
#include <utility>

#include "absl/hash/hash.h"
#include "platform/adm/config_json.h"
#include "platform/adm/node_file_name.h"
#include "platform/system/whole_file.h"

namespace ringsmith {
namespace {

std::size_t Hash(const std::string& text) { return std::hash<std::string>()(text); }

std::size_t Hash(const NodeConfig& config) {
  // Each field is named, so that a new one breaks the build here and is not left out.
  const auto side = [](const RingSide& fields) {
    const auto& [link, neighbor, port, owner, working] = fields;
    return absl::HashOf(link, neighbor, port, owner, working.has_value(), working.value_or(0));
  };
  std::size_t hash = 0;
  for (const RingAssignment& ring : config.rings) {
    const auto& [id, position, capacity, map, east, west, altered] = ring;
    hash = absl::HashOf(hash, id, position, capacity, map.nodes(), side(east), side(west));
  }
  return hash;
}

// There may be 100,000 of these, so one keeps neither its path nor its configuration.
class FileDriver final : public AdmDriver {
 public:
  FileDriver(std::shared_ptr<const std::filesystem::path> dir, std::string node)
      : dir_(std::move(dir)), node_(std::move(node)) {}

  absl::StatusOr<Reading> Read(const NodeConfig& intended, absl::Duration) override {
    const StagedFile file = File();
    if (!std::exchange(swept_, true)) file.Discard();  // Left by an agent that was killed.
    const absl::StatusOr<std::string> text = ReadWholeFile(file.path());
    if (absl::IsNotFound(text.status())) return Spoilt("its file is missing");
    if (!text.ok()) return text.status();
    const Pairing pairing{Hash(*text), Hash(intended)};
    if (pairing == known_ || ConfigToJson(intended) == *text) {
      known_ = pairing;
      return Reading{.config = intended};
    }

    absl::StatusOr<NodeConfig> parsed = ConfigFromJson(*text);
    if (!parsed.ok()) return Spoilt("its file is not a valid configuration");
    Reading reading{.config = {.node = node_}};
    for (RingAssignment& ring : parsed->rings) reading.config.Put(std::move(ring));
    if (Pairing{pairing.first, Hash(reading.config)} != known_ &&
        ConfigToJson(reading.config) != *text) {
      reading.needs_rewrite = true;
      reading.remark = "its file was edited";
    }
    return reading;
  }

  absl::Status Prepare(const NodeConfig& config, absl::Duration) override {
    const std::string text = ConfigToJson(config);
    known_ = {Hash(text), Hash(config)};
    return File().Stage(text, /*sync=*/false);
  }

  absl::Status Commit(absl::Duration, absl::Duration) override { return File().Publish(); }
  absl::Status Confirm(absl::Duration) override { return absl::OkStatus(); }

  absl::Status Abort(absl::Duration) override {
    File().Discard();
    return absl::OkStatus();
  }

  absl::Status Release() override { return File().Remove(); }

 private:
  using Pairing = std::pair<std::size_t, std::size_t>;  // The hashes of a text and a configuration.

  StagedFile File() const { return StagedFile(*dir_ / NodeFileName(node_)); }

  Reading Spoilt(std::string remark) const {
    return {.config = {.node = node_}, .needs_rewrite = true, .remark = std::move(remark)};
  }

  const std::shared_ptr<const std::filesystem::path> dir_;
  const std::string node_;
  Pairing known_;  // That text is exactly what that configuration gives.
  bool swept_ = false;
};

}  // namespace

std::unique_ptr<AdmDriver> MakeFileDriver(std::shared_ptr<const std::filesystem::path> dir,
                                          const std::string& node) {
  return std::make_unique<FileDriver>(std::move(dir), node);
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
