// Addresses and secrets as text. tests/agent/follow has the requests, against a local server.
#include <gmock/gmock.h>

#include "platform/http/secrets.h"
#include "platform/http/session.h"

namespace ringsmith::http {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string Refusal(const std::string& url, const Access& access = {}) {
  return std::string(CheckAddresses(url, access).message());
}

TEST(Url, HasOneOriginHoweverItIsSpelt) {
  EXPECT_EQ(ParseUrl("HTTPS://Nms.Example:443/a?b=1#c")->Text(), "https://nms.example/a?b=1");
  EXPECT_EQ(ParseUrl("https://nms.example:8543")->Origin(), "https://nms.example:8543");
  const Url base = *ParseUrl("https://nms.example:8543/a/b?token=x");
  EXPECT_EQ(ParseUrl("/login", &base)->Text(), "https://nms.example:8543/login");
  EXPECT_EQ(base.Shown(), "https://nms.example:8543/a/b");
}

TEST(Url, ReplacesAParameterAndKeepsTheOthers) {
  const Url url = *ParseUrl("https://nms.example/?ordering=cid&tag=a&tag=b&limit_to=1");
  EXPECT_EQ(url.WithParameter("ordering", "id").query, "tag=a&tag=b&limit_to=1&ordering=id");
  EXPECT_FALSE(url.HasParameter("limit"));
}

TEST(Addresses, PlainHttpNeedsLoopbackOrLeave) {
  for (const char* url :
       {"http://localhost:1/", "http://127.0.0.9/", "http://[::1]:1/", "https://nms.example/"}) {
    EXPECT_EQ(Refusal(url), "") << url;
  }
  for (const char* url :
       {"http://nms.example/", "http://127.0.0.1.example/", "http://192.0.2.1/"}) {
    EXPECT_THAT(Refusal(url), HasSubstr("--allow-http")) << url;
    EXPECT_EQ(Refusal(url, {.allow_http = true}), "") << url;
  }
  EXPECT_THAT(Refusal("https://nms.example/", {.login_url = "http://nms.example/login"}),
              HasSubstr("--login-url: plain HTTP"));
}

TEST(Addresses, OtherSchemesAndLoginsAreRefusedWithoutBeingRepeated) {
  for (const char* url : {"file:///network.csv", "ftp://nms.example/", "nms.example/links", ""}) {
    EXPECT_THAT(Refusal(url), HasSubstr("no HTTP or HTTPS address")) << url;
  }
  EXPECT_THAT(Refusal("https://ada:sesame@nms.example/"),
              AllOf(HasSubstr("--netrc-file"), Not(HasSubstr("sesame"))));
}

TEST(Netrc, GivesTheEntryOfTheHostOrTheDefault) {
  const std::string text =
      "\xEF\xBB\xBF# machine a login no\r\nmachine A login ada password #1\r\n"
      "machine b\n\tlogin bo\n\taccount machine\n\tpassword \"x \\\"y\"\nmachine a login late\n";
  EXPECT_EQ(FindAccount(text, "a"), (Account{"ada", "#1"}));
  EXPECT_EQ(FindAccount(text, "b"), (Account{"bo", "x \"y"}));
  EXPECT_EQ(FindAccount(text, "c"), std::nullopt);
  EXPECT_EQ(FindAccount(text + "default login any password \"", "c"), (Account{"any", ""}));
  EXPECT_EQ(FindAccount("machine ::1 login ada", "[::1]"), (Account{"ada", ""}));
}

TEST(Token, IsABearerTokenUnlessItNamesItsScheme) {
  EXPECT_EQ(TokenAuthorization("\xEF\xBB\xBFnbt_a.b\r\n"), "Bearer nbt_a.b");
  EXPECT_EQ(TokenAuthorization("Token 12\n"), "Token 12");
  for (const char* text : {"", " \n", "a\nX-Other: b", "the token is 12", "\xFF\xFE"}) {
    EXPECT_EQ(TokenAuthorization(text), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace ringsmith::http
