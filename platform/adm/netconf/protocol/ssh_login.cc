#include "platform/adm/netconf/protocol/ssh_login.h"

#include <libssh/libssh.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "platform/adm/netconf/protocol/host_key.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

constexpr std::size_t kMaxSecretBytes = 1 << 20;

// For `legacy-ssh`. libssh cannot add to its defaults, so these name the modern ones too, first.
constexpr char kKeyTypes[] =
    "ssh-ed25519,ecdsa-sha2-nistp521,ecdsa-sha2-nistp384,ecdsa-sha2-nistp256,rsa-sha2-512,"
    "rsa-sha2-256,ssh-rsa";
constexpr char kKeyExchanges[] =
    "curve25519-sha256,curve25519-sha256@libssh.org,ecdh-sha2-nistp256,ecdh-sha2-nistp384,"
    "ecdh-sha2-nistp521,diffie-hellman-group18-sha512,diffie-hellman-group16-sha512,"
    "diffie-hellman-group-exchange-sha256,diffie-hellman-group14-sha256,"
    "diffie-hellman-group14-sha1,diffie-hellman-group-exchange-sha1,diffie-hellman-group1-sha1";
constexpr char kCiphers[] =
    "chacha20-poly1305@openssh.com,aes256-gcm@openssh.com,aes128-gcm@openssh.com,aes256-ctr,"
    "aes192-ctr,aes128-ctr,aes256-cbc,aes192-cbc,aes128-cbc,3des-cbc";
constexpr char kMacs[] =
    "hmac-sha2-256-etm@openssh.com,hmac-sha2-512-etm@openssh.com,hmac-sha2-256,hmac-sha2-512,"
    "hmac-sha1-etm@openssh.com,hmac-sha1";
constexpr std::array<std::pair<ssh_options_e, const char*>, 7> kLegacyOptions = {{
    {SSH_OPTIONS_HOSTKEYS, kKeyTypes},
    {SSH_OPTIONS_PUBLICKEY_ACCEPTED_TYPES, kKeyTypes},
    {SSH_OPTIONS_KEY_EXCHANGE, kKeyExchanges},
    {SSH_OPTIONS_CIPHERS_C_S, kCiphers},
    {SSH_OPTIONS_CIPHERS_S_C, kCiphers},
    {SSH_OPTIONS_HMAC_C_S, kMacs},
    {SSH_OPTIONS_HMAC_S_C, kMacs},
}};

bool SetOptions(ssh_session ssh, int socket, const DeviceSettings& device) {
  const bool process_config = false;
  const long timeout_seconds = 86'400;  // The Line keeps the real deadline.
  const unsigned port = device.port;
  // libssh expands % in this path.
  const std::string known_hosts = absl::StrReplaceAll(device.known_hosts.string(), {{"%", "%%"}});
  const auto set = [&](const auto& option) {
    return ssh_options_set(ssh, option.first, option.second) == 0;
  };
  return ssh_options_set(ssh, SSH_OPTIONS_PROCESS_CONFIG, &process_config) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_FD, &socket) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_HOST, device.host.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_PORT, &port) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_USER, device.user.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_TIMEOUT, &timeout_seconds) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_COMPRESSION, "none") == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_SSH_DIR, "/nonexistent") == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_KNOWNHOSTS, known_hosts.c_str()) == 0 &&
         ssh_options_set(ssh, SSH_OPTIONS_GLOBAL_KNOWNHOSTS, "/dev/null") == 0 &&
         (!device.legacy_ssh || std::all_of(kLegacyOptions.begin(), kLegacyOptions.end(), set));
}

absl::Status SshFailure(ssh_session ssh, const DeviceSettings& device) {
  const std::string error = ssh_get_error(ssh);
  if (!absl::StrContains(error, "no match for method")) {
    return absl::UnavailableError("SSH failed: " + error);
  }
  return absl::UnavailableError(absl::StrCat(
      "no SSH algorithm in common", device.legacy_ssh ? "" : "; for old gear set legacy-ssh = true",
      ": ", error.substr(0, error.find(", client"))));
}

// The first line of a file, wiped when it goes.
class Secret {
 public:
  Secret() = default;
  Secret(const Secret&) = delete;
  Secret& operator=(const Secret&) = delete;
  ~Secret() { explicit_bzero(text_.data(), text_.size()); }

  absl::Status Read(const std::filesystem::path& file) {
    RINGSMITH_ASSIGN_OR_RETURN(text_, ReadWholeFile(file, kMaxSecretBytes));
    std::replace_if(
        text_.begin(), text_.end(), [](char c) { return c == '\r' || c == '\n'; }, '\0');
    return absl::OkStatus();
  }
  const char* c_str() const { return text_.c_str(); }

 private:
  std::string text_;
};

// Keeps the libraries from asking for a passphrase on the terminal.
int NoPassphrase(const char*, char*, std::size_t, int, int, void*) { return -1; }

// These return one of libssh's SSH_AUTH_ results.
absl::StatusOr<int> TryKey(ssh_session ssh, const DeviceSettings& device) {
  Secret passphrase;
  if (!device.passphrase_file.empty()) {
    RINGSMITH_RETURN_IF_ERROR(passphrase.Read(device.passphrase_file));
  }
  ssh_key key = nullptr;
  const absl::Cleanup forget = [&] { ssh_key_free(key); };
  if (ssh_pki_import_privkey_file(device.key_file.c_str(),
                                  *passphrase.c_str() == '\0' ? nullptr : passphrase.c_str(),
                                  NoPassphrase, nullptr, &key) != SSH_OK) {
    return absl::UnauthenticatedError(absl::StrCat("cannot use the private key ",
                                                   device.key_file.string(),
                                                   "; check 'key-file' and 'passphrase-file'"));
  }
  return ssh_userauth_publickey(ssh, nullptr, key);
}

// The password is given once, to a prompt that hides it: each wrong try brings a lock-out nearer.
int AnswerPrompts(ssh_session ssh, const Secret& password) {
  constexpr int kMostRounds = 4;
  bool given = false;
  int result = ssh_userauth_kbdint(ssh, nullptr, nullptr);
  for (int round = 0; result == SSH_AUTH_INFO && round < kMostRounds; ++round) {
    if (const int prompts = ssh_userauth_kbdint_getnprompts(ssh); prompts != 0) {
      char echo = 0;
      ssh_userauth_kbdint_getprompt(ssh, 0, &echo);
      if (prompts != 1 || echo != 0 || std::exchange(given, true)) return SSH_AUTH_DENIED;
      ssh_userauth_kbdint_setanswer(ssh, 0, password.c_str());
    }
    result = ssh_userauth_kbdint(ssh, nullptr, nullptr);
  }
  return result;
}

absl::StatusOr<int> TryPassword(ssh_session ssh, const DeviceSettings& device) {
  Secret password;
  RINGSMITH_RETURN_IF_ERROR(password.Read(device.password_file));
  if (device.key_file.empty()) {  // Otherwise its refusal has named the methods.
    const int result = ssh_userauth_none(ssh, nullptr);
    if (result == SSH_AUTH_SUCCESS || result == SSH_AUTH_ERROR) return result;
  }
  const int methods = ssh_userauth_list(ssh, nullptr);
  const bool prompts =
      (methods & SSH_AUTH_METHOD_INTERACTIVE) != 0 && (methods & SSH_AUTH_METHOD_PASSWORD) == 0;
  return prompts ? AnswerPrompts(ssh, password)
                 : ssh_userauth_password(ssh, nullptr, password.c_str());
}

std::string RemedyForDenial(ssh_session ssh, const DeviceSettings& device) {
  if (!device.legacy_ssh && absl::StrContains(ssh_get_error(ssh), "'ssh-rsa' is not allowed")) {
    return "it takes RSA keys only with SHA-1, so set legacy-ssh = true";
  }
  const int methods = ssh_userauth_list(ssh, nullptr);
  const bool takes_keys = (methods & SSH_AUTH_METHOD_PUBLICKEY) != 0;
  const bool takes_passwords =
      (methods & (SSH_AUTH_METHOD_PASSWORD | SSH_AUTH_METHOD_INTERACTIVE)) != 0;
  if (device.password_file.empty()) {
    return takes_passwords && !takes_keys ? "it wants a password, so set 'password-file'"
                                          : "authorize its public key there";
  }
  return takes_keys && !takes_passwords
             ? "it takes only keys, so set 'key-file' to one that it knows"
             : "check 'user' and 'password-file'";
}

absl::Status Authenticate(ssh_session ssh, const DeviceSettings& device, LoginTrace& trace) {
  int result = SSH_AUTH_DENIED;
  std::string credential;
  if (!device.key_file.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(result, TryKey(ssh, device));
    credential = "the key " + device.key_file.string();
  }
  if (!device.password_file.empty() && result != SSH_AUTH_SUCCESS && result != SSH_AUTH_ERROR) {
    RINGSMITH_ASSIGN_OR_RETURN(result, TryPassword(ssh, device));
    credential = "the password in " + device.password_file.string();
  }
  if (result == SSH_AUTH_ERROR) return SshFailure(ssh, device);
  if (result != SSH_AUTH_SUCCESS) {
    return absl::UnauthenticatedError(absl::StrCat("the device does not let user '", device.user,
                                                   "' in with ", credential, "; ",
                                                   RemedyForDenial(ssh, device)));
  }
  trace.credential = credential;
  return absl::OkStatus();
}

}  // namespace

absl::Status SshLogin(ssh_session ssh, int socket, const DeviceSettings& device,
                      LoginTrace& trace) {
  if (!SetOptions(ssh, socket, device) || ssh_connect(ssh) != SSH_OK) {
    return SshFailure(ssh, device);
  }
  RINGSMITH_RETURN_IF_ERROR(CheckHostKey(ssh, device, trace));
  return Authenticate(ssh, device, trace);
}

}  // namespace ringsmith::netconf
