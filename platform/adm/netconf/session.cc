#include "platform/adm/netconf/session.h"

#include <fcntl.h>
#include <nc_client.h>
#include <sys/socket.h>
#include <unistd.h>

#include <string_view>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/ssh_login.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

// Fixed, so that a restarted agent can cancel what it left unconfirmed.
constexpr char kPersistId[] = "ringsmith";
// netconfd 2.13 aborts when it is asked for ietf-netconf a second time, even by another client. Its
// own copy of that module is in this folder, if it runs on this machine.
constexpr char kNetconfdModules[] = "/usr/share/yuma/modules/ietf";
constexpr int kNoTimeout = -1;  // The Line keeps the deadline.

// libnetconf2 writes the modules in place, so an agent that is killed can leave half of one.
void DropPartialModules(const std::filesystem::path& cache) {
  std::error_code error;
  for (std::filesystem::directory_iterator it(cache, error), end; !error && it != end;
       it.increment(error)) {
    const absl::StatusOr<std::string> text = ReadWholeFile(it->path());
    if (text.ok() && !absl::EndsWith(absl::StripTrailingAsciiWhitespace(*text), "}")) {
      unlink(it->path().c_str());
    }
  }
}

YangContext MakeContext(const DeviceSettings& device, const std::filesystem::path& cache) {
  std::error_code ignored;  // We can do without a cache.
  std::filesystem::create_directories(cache, ignored);
  DropPartialModules(cache);
  nc_client_set_schema_searchpath(cache.c_str());

  ly_ctx* context = nullptr;
  ly_ctx_new(nullptr, LY_CTX_DISABLE_SEARCHDIR_CWD, &context);
  if (context == nullptr) return nullptr;
  for (const std::filesystem::path& dir :
       {std::filesystem::path(kNetconfdModules), cache, device.schema_dir}) {
    if (std::filesystem::is_directory(dir, ignored)) ly_ctx_set_searchdir(context, dir.c_str());
  }
  return YangContext(context);
}

const lyd_node* Child(const lyd_node* parent, std::string_view name) {
  const lyd_node* child = lyd_child(parent);
  while (child != nullptr && LYD_NAME(child) != name) child = child->next;
  return child;
}

std::string DescribeRefusal(const lyd_node* error) {
  std::string text;
  const auto add = [&](const char* before, const lyd_node* parent, const char* name) {
    const lyd_node* field = Child(parent, name);
    const char* value = field == nullptr ? nullptr : lyd_get_value(field);
    if (value != nullptr) absl::StrAppend(&text, before, absl::StripAsciiWhitespace(value));
  };
  add("", error, "error-tag");
  add(": ", error, "error-message");
  add(" at ", error, "error-path");
  add(", held by session ", Child(error, "error-info"), "session-id");
  return text;
}

// The first rpc-error that is not a mere warning.
const lyd_node* FindRefusal(const lyd_node* envelope) {
  for (const lyd_node* child = lyd_child(envelope); child != nullptr; child = child->next) {
    if (LYD_NAME(child) != std::string_view("rpc-error")) continue;
    const lyd_node* severity = Child(child, "error-severity");
    if (severity == nullptr || !absl::StrContains(lyd_get_value(severity), "warning")) return child;
  }
  return nullptr;
}

// A number that the kernel gives to no other socket; 0 if `fd` is not one.
std::uint64_t SocketCookie(int fd) {
  std::uint64_t cookie = 0;
  socklen_t size = sizeof cookie;
  return getsockopt(fd, SOL_SOCKET, SO_COOKIE, &cookie, &size) == 0 ? cookie : 0;
}

}  // namespace

absl::StatusOr<std::unique_ptr<NetconfSession>> NetconfSession::Open(
    Line& line, const DeviceSettings& device, const std::filesystem::path& module_cache) {
  InitNetconfLibraries();
  const absl::StatusOr<int> socket = line.Dial(device.host, device.port);
  if (!socket.ok()) return socket.status();
  std::unique_ptr<NetconfSession> session(new NetconfSession(line));
  RINGSMITH_RETURN_IF_ERROR(session->Start(*socket, device, module_cache));
  return session;
}

absl::Status NetconfSession::Start(int socket, const DeviceSettings& device,
                                   const std::filesystem::path& module_cache) {
  cookie_ = SocketCookie(socket);
  lent_socket_ = fcntl(socket, F_DUPFD_CLOEXEC, 0);
  if (lent_socket_ < 0) return absl::UnavailableError("too many open files");
  ssh_session ssh = ssh_new();
  absl::Status status = SshLogin(ssh, lent_socket_, device);
  if (status.ok()) context_ = MakeContext(device, module_cache);
  if (context_ == nullptr) {
    ssh_free(ssh);
    status.Update(absl::InternalError(TakeLibraryError()));
    return status;
  }
  session_ = nc_connect_libssh(ssh, context_.get());  // Owns `ssh`, even if it fails.
  if (session_ == nullptr) {
    return absl::UnavailableError("NETCONF did not start: " + TakeLibraryError());
  }
  if (!has_candidate() && !Has("writable-running:1.0")) {
    return absl::FailedPreconditionError("the device has neither :candidate nor :writable-running");
  }
  return absl::OkStatus();
}

// The line is cut first, since a polite close would wait for the device.
NetconfSession::~NetconfSession() {
  line_.Cut();
  if (session_ != nullptr) nc_session_free(session_, nullptr);
  // libssh closes a socket that it was given on some paths and not on others.
  if (cookie_ != 0 && SocketCookie(lent_socket_) == cookie_) close(lent_socket_);
}

bool NetconfSession::Has(const std::string& capability) const {
  return nc_session_cpblt(session_, ("urn:ietf:params:netconf:capability:" + capability).c_str()) !=
         nullptr;
}

// Running is not locked beside the candidate: on netconfd that defeats the rollback.
absl::Status NetconfSession::Lock() {
  return Call("lock", nc_rpc_lock(has_candidate() ? NC_DATASTORE_CANDIDATE : NC_DATASTORE_RUNNING))
      .status();
}

absl::Status NetconfSession::Unlock() {
  return Call("unlock",
              nc_rpc_unlock(has_candidate() ? NC_DATASTORE_CANDIDATE : NC_DATASTORE_RUNNING))
      .status();
}

absl::StatusOr<std::string> NetconfSession::GetRunning(const std::string& filter) {
  const absl::StatusOr<YangTree> output = Call(
      "get-config",
      nc_rpc_getconfig(NC_DATASTORE_RUNNING, filter.c_str(), NC_WD_UNKNOWN, NC_PARAMTYPE_CONST));
  if (!output.ok()) return output.status();
  const lyd_node* data = Child(output->get(), "data");
  char* text = nullptr;
  if (data == nullptr || lyd_any_value_str(data, &text) != LY_SUCCESS) {
    return absl::FailedPreconditionError("the reply to get-config has no data");
  }
  return TakeText(text);
}

absl::Status NetconfSession::Edit(const std::string& content) {
  const auto edit = [&](NC_DATASTORE target, NC_RPC_EDIT_ERROPT on_error) {
    return Call("edit-config",
                nc_rpc_edit(target, NC_RPC_EDIT_DFLTOP_UNKNOWN, NC_RPC_EDIT_TESTOPT_UNKNOWN,
                            on_error, content.c_str(), NC_PARAMTYPE_CONST))
        .status();
  };
  if (!has_candidate()) {
    return edit(NC_DATASTORE_RUNNING, Has("rollback-on-error:1.0") ? NC_RPC_EDIT_ERROPT_ROLLBACK
                                                                   : NC_RPC_EDIT_ERROPT_UNKNOWN);
  }
  // The candidate starts afresh each time: if others can write to running it may lag, and a commit
  // would undo their work.
  const auto edit_candidate = [&] {
    const absl::Status status = Call("discard-changes", nc_rpc_discard()).status();
    return status.ok() ? edit(NC_DATASTORE_CANDIDATE, NC_RPC_EDIT_ERROPT_UNKNOWN) : status;
  };
  absl::Status status = edit_candidate();
  if (!status.ok() || !Has("validate:1.1")) return status;
  status = Call("validate", nc_rpc_validate(NC_DATASTORE_CANDIDATE, nullptr, NC_PARAMTYPE_CONST))
               .status();
  // netconfd 2.13 silently drops new data from a commit that follows a validate, so we edit again.
  return status.ok() ? edit_candidate() : status;
}

absl::Status NetconfSession::Commit() {
  return Call("commit", nc_rpc_commit(0, 0, nullptr, nullptr, NC_PARAMTYPE_CONST)).status();
}

absl::Status NetconfSession::ConfirmedCommit(int timeout_seconds) {
  return Call("commit", nc_rpc_commit(1, timeout_seconds, kPersistId, nullptr, NC_PARAMTYPE_CONST))
      .status();
}

// Unlike a plain commit, this fails if the device has rolled back meanwhile.
absl::Status NetconfSession::ConfirmCommit() {
  return Call("the confirming commit", nc_rpc_commit(0, 0, nullptr, kPersistId, NC_PARAMTYPE_CONST))
      .status();
}

absl::Status NetconfSession::CancelCommit() {
  return Call("cancel-commit", nc_rpc_cancel(kPersistId, NC_PARAMTYPE_CONST)).status();
}

absl::StatusOr<YangTree> NetconfSession::Call(const char* name, nc_rpc* rpc) {
  const absl::Cleanup free_rpc = [rpc] { nc_rpc_free(rpc); };
  TakeLibraryError();  // Drops what earlier calls have left.
  std::uint64_t id = 0;
  lyd_node* envelope = nullptr;
  lyd_node* output = nullptr;
  NC_MSG_TYPE type = line_.IsCut() ? NC_MSG_ERROR : nc_send_rpc(session_, rpc, kNoTimeout, &id);
  while (type == NC_MSG_RPC || type == NC_MSG_NOTIF) {
    type = nc_recv_reply(session_, rpc, id, kNoTimeout, &envelope, &output);
  }
  const YangTree envelope_owner(envelope);
  YangTree output_owner(output);
  if (type != NC_MSG_REPLY) {
    line_.Cut();
    const std::string cause = TakeLibraryError();
    return absl::UnavailableError(
        absl::StrCat("the session broke during ", name, cause.empty() ? "" : ": ", cause));
  }
  if (const lyd_node* refusal = FindRefusal(envelope)) {
    return absl::FailedPreconditionError(
        absl::StrCat("the device refused ", name, ": ", DescribeRefusal(refusal)));
  }
  return output_owner;
}

}  // namespace ringsmith::netconf
