#include "platform/adm/netconf/ssh_login.h"

#include <cstring>
#include <string>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

bool SetOptions(ssh_session ssh, int socket, const DeviceSettings& device) {
  const bool process_config = false;
  const long timeout_seconds = 86'400;  // The Line keeps the real deadline.
  const unsigned port = device.port;
  // libssh expands % in this path.
  const std::string known_hosts = absl::StrReplaceAll(device.known_hosts.string(), {{"%", "%%"}});
  return ssh_options_set(ssh, SSH_OPTIONS_PROCESS_CONFIG, &process_config) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_FD, &socket) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_HOST, device.host.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_PORT, &port) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_USER, device.user.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_TIMEOUT, &timeout_seconds) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_SSH_DIR, "/nonexistent") == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_KNOWNHOSTS, known_hosts.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_GLOBAL_KNOWNHOSTS, "/dev/null") == 0;
}

std::string HostFingerprint(ssh_session ssh) {
  ssh_key key = nullptr;
  unsigned char* hash = nullptr;
  std::size_t size = 0;
  char* text = nullptr;
  if (ssh_get_server_publickey(ssh, &key) == SSH_OK &&
      ssh_get_publickey_hash(key, SSH_PUBLICKEY_HASH_SHA256, &hash, &size) == SSH_OK) {
    text = ssh_get_fingerprint_hash(SSH_PUBLICKEY_HASH_SHA256, hash, size);
  }
  std::string fingerprint = text == nullptr ? "unreadable" : text;
  ssh_string_free_char(text);
  ssh_clean_pubkey_hash(&hash);
  ssh_key_free(key);
  return fingerprint;
}

absl::Status CheckHostKey(ssh_session ssh, const DeviceSettings& device) {
  const ssh_known_hosts_e verdict = ssh_session_is_known_server(ssh);
  if (verdict == SSH_KNOWN_HOSTS_OK) return absl::OkStatus();
  const bool changed = verdict == SSH_KNOWN_HOSTS_CHANGED || verdict == SSH_KNOWN_HOSTS_OTHER;
  return absl::UnauthenticatedError(absl::StrCat(
      changed ? "the host key has changed to " : "unknown host key ", HostFingerprint(ssh),
      "; if that is the device's key, put it into ", device.known_hosts.string()));
}

// Keeps the libraries from asking for a passphrase on the terminal.
int NoPassphrase(const char*, char*, std::size_t, int, int, void*) { return -1; }

absl::Status Authenticate(ssh_session ssh, const DeviceSettings& device) {
  absl::StatusOr<std::string> passphrase = std::string();
  if (!device.passphrase_file.empty()) passphrase = ReadWholeFile(device.passphrase_file);
  if (!passphrase.ok()) return passphrase.status();
  ssh_key key = nullptr;
  const absl::Cleanup forget = [&] {
    explicit_bzero(passphrase->data(), passphrase->size());
    ssh_key_free(key);
  };
  passphrase->resize(std::min(passphrase->size(), passphrase->find_first_of("\r\n")));
  if (ssh_pki_import_privkey_file(device.key_file.c_str(),
                                  passphrase->empty() ? nullptr : passphrase->c_str(), NoPassphrase,
                                  nullptr, &key) != SSH_OK) {
    return absl::UnauthenticatedError(absl::StrCat("cannot use the private key ",
                                                   device.key_file.string(),
                                                   "; check 'key-file' and 'passphrase-file'"));
  }
  const int result = ssh_userauth_publickey(ssh, nullptr, key);
  if (result == SSH_AUTH_SUCCESS) return absl::OkStatus();
  if (result == SSH_AUTH_ERROR) return absl::UnavailableError(ssh_get_error(ssh));
  return absl::UnauthenticatedError(absl::StrCat("the device does not let user '", device.user,
                                                 "' in with the key ", device.key_file.string(),
                                                 "; authorize its public key there"));
}

}  // namespace

absl::Status SshLogin(ssh_session ssh, int socket, const DeviceSettings& device) {
  if (!SetOptions(ssh, socket, device) || ssh_connect(ssh) != SSH_OK) {
    return absl::UnavailableError(absl::StrCat("SSH failed: ", ssh_get_error(ssh)));
  }
  RINGSMITH_RETURN_IF_ERROR(CheckHostKey(ssh, device));
  return Authenticate(ssh, device);
}

}  // namespace ringsmith::netconf
