#include "platform/adm/netconf/protocol/ssh_channel.h"

#include <fcntl.h>
#include <libssh/callbacks.h>
#include <libssh/libssh.h>
#include <libssh/server.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

// A number that the kernel gives to no other socket; 0 if `fd` is not one.
std::uint64_t SocketCookie(int fd) {
  std::uint64_t cookie = 0;
  socklen_t size = sizeof cookie;
  return getsockopt(fd, SOL_SOCKET, SO_COOKIE, &cookie, &size) == 0 ? cookie : 0;
}

// Without these two, libssh would queue all that nobody asks for.
int OnData(ssh_session, ssh_channel, void* data, std::uint32_t size, int is_stderr, void* sink) {
  if (is_stderr == 0) {
    (*static_cast<std::function<void(std::string_view)>*>(sink))({static_cast<char*>(data), size});
  }
  return static_cast<int>(size);
}
int RefuseRequest(ssh_session, ssh_message, void*) { return 1; }

}  // namespace

struct SshChannel::Handles {
  ssh_session ssh = ssh_new();
  ssh_channel channel = nullptr;  // Belongs to `ssh`.
  ssh_event event = nullptr;
  ssh_channel_callbacks_struct callbacks{};
};

SshChannel::SshChannel(Line& line, std::function<void(std::string_view)> on_data)
    : line_(line), on_data_(std::move(on_data)), handles_(std::make_unique<Handles>()) {}

// The line is cut first, since a polite close would wait for the device.
SshChannel::~SshChannel() {
  line_.Cut();
  if (handles_->event != nullptr) {
    ssh_event_remove_session(handles_->event, handles_->ssh);
    ssh_event_free(handles_->event);
  }
  ssh_free(handles_->ssh);
  // libssh closes a socket that it was given on some paths and not on others.
  if (cookie_ != 0 && SocketCookie(lent_socket_) == cookie_) close(lent_socket_);
}

absl::Status SshChannel::Open(const DeviceSettings& device, LoginTrace& trace) {
  std::signal(SIGPIPE, SIG_IGN);
  RINGSMITH_ASSIGN_OR_RETURN(const int socket, line_.Dial(device.host, device.port));
  cookie_ = SocketCookie(socket);
  lent_socket_ = fcntl(socket, F_DUPFD_CLOEXEC, 0);
  if (lent_socket_ < 0) return absl::UnavailableError("too many open files");
  Handles& own = *handles_;
  ssh_set_message_callback(own.ssh, RefuseRequest, nullptr);
  RINGSMITH_RETURN_IF_ERROR(SshLogin(own.ssh, lent_socket_, device, trace));

  own.callbacks.userdata = &on_data_;
  own.callbacks.channel_data_function = OnData;
  ssh_callbacks_init(&own.callbacks);
  own.channel = ssh_channel_new(own.ssh);
  own.event = ssh_event_new();
  if (own.channel == nullptr || ssh_set_channel_callbacks(own.channel, &own.callbacks) != SSH_OK ||
      ssh_channel_open_session(own.channel) != SSH_OK ||
      ssh_channel_request_subsystem(own.channel, "netconf") != SSH_OK ||
      ssh_event_add_session(own.event, own.ssh) != SSH_OK) {
    return absl::UnavailableError(absl::StrCat("NETCONF did not start (", ssh_get_error(own.ssh),
                                               "); turn it on there, or check the port"));
  }
  return absl::OkStatus();
}

bool SshChannel::Write(const std::string& bytes) {
  return ssh_channel_write(handles_->channel, bytes.data(), bytes.size()) ==
         static_cast<int>(bytes.size());
}

SshChannel::Traffic SshChannel::Receive(absl::Duration wait) {
  const Handles& own = *handles_;
  if (line_.IsCut() || ssh_is_connected(own.ssh) == 0 || ssh_channel_is_eof(own.channel) != 0 ||
      ssh_channel_is_closed(own.channel) != 0) {
    return Traffic::kEnded;
  }
  const int result = ssh_event_dopoll(own.event, static_cast<int>(absl::ToInt64Milliseconds(wait)));
  return result == SSH_OK ? Traffic::kSome : result == SSH_AGAIN ? Traffic::kNone : Traffic::kEnded;
}

}  // namespace ringsmith::netconf
