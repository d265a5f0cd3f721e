#include "platform/adm/netconf/protocol/host_key.h"

#include <libssh/libssh.h>

#include <algorithm>
#include <string>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "platform/system/whole_file.h"

namespace ringsmith::netconf {
namespace {

std::string TakeSshText(char* text) {
  std::string copy = text == nullptr ? "" : text;
  ssh_string_free_char(text);
  return copy;
}

std::string Fingerprint(ssh_key key) {
  unsigned char* hash = nullptr;
  std::size_t size = 0;
  if (ssh_get_publickey_hash(key, SSH_PUBLICKEY_HASH_SHA256, &hash, &size) != SSH_OK) return "?";
  std::string text = TakeSshText(ssh_get_fingerprint_hash(SSH_PUBLICKEY_HASH_SHA256, hash, size));
  ssh_clean_pubkey_hash(&hash);
  return text;
}

// libssh skips the lines that have a marker.
bool IsRevoked(const std::string& base64, const std::string& known_hosts) {
  for (const absl::string_view line : absl::StrSplit(known_hosts, '\n')) {
    const std::vector<absl::string_view> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (!words.empty() && words[0] == "@revoked" &&
        std::find(words.begin(), words.end(), base64) != words.end()) {
      return true;
    }
  }
  return false;
}

}  // namespace

absl::Status CheckHostKey(ssh_session ssh, const DeviceSettings& device, LoginTrace& trace) {
  ssh_key key = nullptr;
  const absl::Cleanup free_key = [&] { ssh_key_free(key); };
  char* text = nullptr;
  if (ssh_get_server_publickey(ssh, &key) != SSH_OK ||
      ssh_pki_export_pubkey_base64(key, &text) != SSH_OK) {
    return absl::UnauthenticatedError("its host key cannot be read");
  }
  const std::string base64 = TakeSshText(text);
  trace.fingerprint = Fingerprint(key);

  const absl::StatusOr<std::string> known_hosts = ReadWholeFile(device.known_hosts);
  if (!known_hosts.ok()) return absl::UnauthenticatedError(known_hosts.status().message());
  if (IsRevoked(base64, *known_hosts)) {
    return absl::UnauthenticatedError(absl::StrCat("the host key ", trace.fingerprint,
                                                   " is revoked in ", device.known_hosts.string(),
                                                   "; give the device a new key"));
  }
  text = nullptr;
  ssh_session_export_known_hosts_entry(ssh, &text);
  trace.known_hosts_line = TakeSshText(text);
  absl::StripAsciiWhitespace(&trace.known_hosts_line);

  const ssh_known_hosts_e verdict = ssh_session_is_known_server(ssh);
  trace.host_key_accepted = verdict == SSH_KNOWN_HOSTS_OK;
  if (trace.host_key_accepted) return absl::OkStatus();
  const bool changed = verdict == SSH_KNOWN_HOSTS_CHANGED || verdict == SSH_KNOWN_HOSTS_OTHER;
  return absl::UnauthenticatedError(absl::StrCat(
      changed ? "the host key has changed to " : "unknown host key ", trace.fingerprint,
      "; if that is the device's key, put it into ", device.known_hosts.string()));
}

}  // namespace ringsmith::netconf
