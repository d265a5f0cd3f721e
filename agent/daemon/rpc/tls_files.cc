#include "agent/daemon/rpc/tls_files.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "absl/strings/str_cat.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxPemBytes = 1 << 20;

// All the objects of the file that `parse` reads; at least one.
template <typename Object, typename Parse>
absl::StatusOr<std::vector<std::shared_ptr<Object>>> ReadPem(const char* flag,
                                                             const std::string& path,
                                                             const char* kind, Parse parse,
                                                             void (*release)(Object*)) {
  const absl::StatusOr<std::string> text = ReadWholeFile(path, kMaxPemBytes);
  if (!text.ok())
    return absl::InvalidArgumentError(absl::StrCat(flag, ": ", text.status().message()));
  const std::shared_ptr<BIO> source(BIO_new_mem_buf(text->data(), text->size()), BIO_free);
  pem_password_cb* const no_passphrase = [](char*, int, int, void*) { return -1; };
  std::vector<std::shared_ptr<Object>> objects;
  while (Object* object = parse(source.get(), nullptr, no_passphrase, nullptr))
    objects.emplace_back(object, release);
  ERR_clear_error();  // The end of the file counts as one.
  if (objects.empty())
    return absl::InvalidArgumentError(absl::StrCat(flag, " ", path, " holds no ", kind));
  return objects;
}

std::string DateOf(const ASN1_TIME* time) {
  std::tm parts{};
  ASN1_TIME_to_tm(time, &parts);
  return absl::FormatTime("%Y-%m-%d %H:%M UTC", absl::FromTM(parts, absl::UTCTimeZone()),
                          absl::UTCTimeZone());
}

// Empty if the certificate is valid at `now`.
std::string DateFault(const X509& cert, absl::Time now) {
  std::time_t seconds = absl::ToTimeT(now);
  if (X509_cmp_time(X509_get0_notAfter(&cert), &seconds) < 0) {
    return "expired on " + DateOf(X509_get0_notAfter(&cert)) + "; renew it";
  }
  if (X509_cmp_time(X509_get0_notBefore(&cert), &seconds) > 0) {
    return "is not valid before " + DateOf(X509_get0_notBefore(&cert)) +
           "; check this machine's clock";
  }
  return "";
}

}  // namespace

absl::Status CheckTlsFiles(const TlsFiles& paths, absl::Time now) {
  RINGSMITH_ASSIGN_OR_RETURN(const auto chain, ReadPem("--tls-cert", paths.cert, "PEM certificate",
                                                       PEM_read_bio_X509, X509_free));
  RINGSMITH_ASSIGN_OR_RETURN(const auto keys, ReadPem("--tls-key", paths.key, "unencrypted PEM key",
                                                      PEM_read_bio_PrivateKey, EVP_PKEY_free));
  RINGSMITH_ASSIGN_OR_RETURN(
      const auto cas,
      ReadPem("--tls-client-ca", paths.client_ca, "PEM certificate", PEM_read_bio_X509, X509_free));
  if (X509_check_private_key(chain.front().get(), keys.front().get()) != 1) {
    return absl::InvalidArgumentError(
        absl::StrCat("--tls-key ", paths.key, " is not the key of --tls-cert ", paths.cert));
  }
  if (const std::string fault = DateFault(*chain.front(), now); !fault.empty()) {
    return absl::OutOfRangeError(absl::StrCat("--tls-cert ", paths.cert, " ", fault));
  }
  const auto is_valid = [&](const auto& ca) { return DateFault(*ca, now).empty(); };
  if (std::any_of(cas.begin(), cas.end(), is_valid)) return absl::OkStatus();
  return absl::OutOfRangeError(
      absl::StrCat("--tls-client-ca ", paths.client_ca, " ", DateFault(*cas.front(), now)));
}

}  // namespace ringsmith
