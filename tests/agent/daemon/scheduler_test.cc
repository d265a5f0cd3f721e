#include "agent/daemon/planning/scheduler.h"

#include <gtest/gtest.h>

#include <atomic>
#include <future>
#include <thread>

#include "absl/synchronization/notification.h"
#include "tests/agent/daemon/fake_clock.h"

namespace ringsmith {
namespace {

using absl::Milliseconds;

class SchedulerTest : public ::testing::Test {
 protected:
  void SetUp() override {
    thread_ = std::thread([this] {
      scheduler_.Run([this] {
        ++turns_;
        return Scheduler::Outcome{.ok = !failing_};
      });
    });
    ASSERT_TRUE(clock_.AwaitSleep(absl::Hours(1)));
  }
  void TearDown() override {
    scheduler_.Stop();
    thread_.join();
  }

  FakeClock clock_;
  Scheduler scheduler_{AgentOptions(), clock_};
  std::atomic<int> turns_ = 0;
  std::atomic<bool> failing_ = false;
  std::thread thread_;
};

TEST_F(SchedulerTest, CatchesUpOnceUpdatesPause) {
  scheduler_.NoteUpdate();
  ASSERT_TRUE(clock_.AwaitSleep(Milliseconds(10)));
  EXPECT_EQ(turns_, 1);
  clock_.Advance(Milliseconds(10));
  ASSERT_TRUE(clock_.AwaitSleep(absl::Hours(1)));
  EXPECT_EQ(turns_, 2);
}

TEST_F(SchedulerTest, BoundsTheWaitForAPauseInUpdates) {
  for (int update = 0; update < 99; ++update) {
    scheduler_.NoteUpdate();
    clock_.Advance(Milliseconds(5));
    ASSERT_TRUE(clock_.AwaitSleep(Milliseconds(5)));
  }
  scheduler_.NoteUpdate();
  EXPECT_EQ(turns_, 1);
  clock_.Advance(Milliseconds(5));
  ASSERT_TRUE(clock_.AwaitSleep(absl::Hours(1)));
  EXPECT_EQ(turns_, 2);
}

TEST_F(SchedulerTest, DoublesThePauseAfterEachFailureUpToAMinute) {
  failing_ = true;
  clock_.Advance(absl::Hours(1));
  for (const int seconds : {1, 2, 4, 8, 16, 32, 60, 60}) {
    ASSERT_TRUE(clock_.AwaitSleep(absl::Seconds(seconds))) << seconds;
    clock_.Advance(absl::Seconds(seconds));
  }
}

TEST_F(SchedulerTest, CatchesUpBetweenCommandsAndRunsThoseLeftAtTheStop) {
  absl::Notification all_posted;
  std::promise<int> turns_at_second;
  scheduler_.Post([&] { all_posted.WaitForNotification(); });
  scheduler_.Post([&] {
    scheduler_.Stop();
    turns_at_second.set_value(turns_);
  });
  absl::Notification last_ran;
  scheduler_.Post([&] { last_ran.Notify(); });
  all_posted.Notify();
  last_ran.WaitForNotification();
  EXPECT_EQ(turns_at_second.get_future().get(), 2);
  EXPECT_FALSE(scheduler_.Post([] {}));
}

}  // namespace
}  // namespace ringsmith
