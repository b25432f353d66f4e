#include "server/commands/flags.h"
#include "server/jobs/job_queue.h"
#include "server/limits/quotas.h"
#include "tests/support/matchers.h"

namespace revisit::server {
namespace {

// Nothing listens: only the flags are judged.
Status Judge(std::vector<std::string> words) {
  words.insert(words.begin(), {"revisit-server", "--data=d"});
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  return ParseFlags(static_cast<int>(argv.size()), argv.data()).status();
}

TEST(FlagsTest, AllowsAnAddressBeyondLoopbackOnlyWithTokensAndTlsOrInsecure) {
  const auto refused = FailsWith(StatusCode::kInvalidArgument, "beyond loopback");
  for (const std::string flag : {"--listen=", "--http="}) {
    for (const char* local : {"127.0.0.1:1", "127.9.9.9:1", "[::1]:1", "localhost:1"}) {
      EXPECT_OK(Judge({flag + local}));
    }
    for (const char* open : {"0.0.0.0:1", "[::]:1", "0:1", "192.0.2.1:1", "127.0.0.1.example:1"}) {
      EXPECT_THAT(Judge({flag + open}), refused);
      EXPECT_THAT(Judge({flag + open, "--tokens=t"}), refused);
      EXPECT_THAT(Judge({flag + open, "--tls-cert=c", "--tls-key=k"}), refused);
      EXPECT_OK(Judge({flag + open, "--tokens=t", "--tls-cert=c", "--tls-key=k"}));
      EXPECT_OK(Judge({flag + open, "--insecure"}));
    }
  }
}

TEST(FlagsTest, RefusesWhatWouldSilentlyLeaveAGuardOff) {
  for (const char* flag : {"--tokens=", "--tls-cert=c", "--tls-key=k", "--tls-client-ca=c",
                           "--limit=job_second=1", "--limit=job_seconds", "--limit=job_seconds=0",
                           "--limit=job_seconds=1h", "--limit=scan_bytes=9999999999"}) {
    EXPECT_EQ(Judge({flag}).code(), StatusCode::kInvalidArgument) << flag;
  }
}

TEST(QuotasTest, GivesEachTokenItsRateAndSavesUpOnlyOneSecond) {
  Quotas quotas({.token_calls_per_second = 10});
  const auto calls_at = [&](int time_ms, const std::string& name) {
    const Quotas::Clock::time_point now(std::chrono::milliseconds{time_ms});
    int calls = 0;
    while (quotas.OpenCall(name, now).ok()) ++calls;
    return calls;
  };
  EXPECT_EQ(calls_at(0, "a"), 10);
  EXPECT_EQ(calls_at(0, "b"), 10);
  EXPECT_EQ(calls_at(350, "a"), 3);
  EXPECT_EQ(calls_at(60'000, "a"), 10);
}

TEST(JobQueueTest, LetsSitesTakeTurns) {
  JobQueue queue;
  for (const char* id : {"a1", "a2", "a3", "b1", "b2", "c1"}) queue.Add({{id, 1}, id});
  std::string order;
  while (const std::optional<Ticket> ticket = queue.Start()) {
    order += ticket->id;
    queue.Remove(*ticket);
  }
  EXPECT_EQ(order, "a1b1c1a2b2a3");
}

TEST(JobQueueTest, TakesAWorkerOnlyFromASiteWithSeveral) {
  JobQueue queue;
  for (const char* id : {"1", "2", "3"}) queue.Add({"a", id});
  queue.Start();
  queue.Start();
  EXPECT_FALSE(queue.InTheWay());

  queue.Add({"b", "1"});
  EXPECT_EQ(queue.InTheWay(), (Ticket{"a", "2"}));
  queue.PutBack({"a", "2"});
  EXPECT_EQ(queue.Start(), (Ticket{"b", "1"}));
  queue.Add({"c", "1"});
  EXPECT_FALSE(queue.InTheWay());
}

TEST(JobQueueTest, PassesOverAJobThatWouldWaitForItsSitesTurn) {
  JobQueue queue;
  for (const char* id : {"1", "2"}) queue.Add({.site = "a", .id = id, .takes_turn = true});
  queue.Add({"a", "3"});
  queue.Start();
  EXPECT_THAT(queue.Heads(), testing::ElementsAre(Ticket{"a", "3"}));
  EXPECT_FALSE(queue.Start({"a", "2"}));

  queue.PutBack({"a", "1"});
  EXPECT_EQ(queue.Start(), (Ticket{"a", "1"}));
  EXPECT_EQ(queue.Start(), (Ticket{"a", "3"}));
  EXPECT_FALSE(queue.Start());
  queue.Remove({"a", "1"});
  EXPECT_EQ(queue.Start(), (Ticket{"a", "2"}));
}

TEST(JobQueueTest, RunsJobsThatHaveSeenACrashOneAtATime) {
  JobQueue queue;
  queue.Add({"a", "1", /*has_crashed=*/true});
  queue.Add({"b", "1", /*has_crashed=*/true});
  const Ticket first = queue.Start().value();
  EXPECT_FALSE(queue.Start());
  queue.Remove(first);
  EXPECT_TRUE(queue.Start());
}

}  // namespace
}  // namespace revisit::server
