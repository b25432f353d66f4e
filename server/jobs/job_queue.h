#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace revisit::server {

struct Ticket {
  std::string site;
  std::string id;
  bool has_crashed = false;  // It was running when a server died.
  bool takes_turn = false;   // It is upkeep or a mapping, of which a site runs one at a time.

  bool operator==(const Ticket& other) const { return site == other.site && id == other.id; }
};

// Which job runs next. Sites take turns, and each site's jobs start oldest first. Jobs that have
// seen a crash run one at a time, so that a second crash is not blamed on an innocent one. A job
// that would only wait for its site's turn is passed over.
// Not safe to call from many threads.
class JobQueue {
 public:
  void Add(Ticket ticket);

  // Counts the next job as running, and returns it.
  std::optional<Ticket> Start();

  // Counts this job as running. False unless it waits and could start.
  bool Start(const Ticket& ticket);

  // Each site's oldest job that could start.
  std::vector<Ticket> Heads() const;

  // Forgets a job, whether it waits or runs.
  void Remove(const Ticket& ticket);

  // Makes a running job wait again, ahead of its site's others.
  void PutBack(const Ticket& ticket);

  // The job that should give up its worker, so that a site with none can have one: the newest of
  // the site that holds the most, if that is more than one.
  std::optional<Ticket> InTheWay() const;

  bool IsRunning(const Ticket& ticket) const;
  size_t Waiting(const std::string& site) const;
  size_t waiting() const;
  size_t running() const { return running_.size(); }

 private:
  struct Line {
    std::deque<Ticket> tickets;  // Never empty.
    uint64_t turn = 0;           // When it formed or was last served.
  };

  size_t Running(const std::string& site) const;
  bool MustWait(const Ticket& ticket) const;
  std::optional<Ticket> HeadOf(const Line& line) const;
  std::optional<Ticket> Next() const;

  std::map<std::string, Line> lines_;  // By site.
  std::vector<Ticket> running_;        // Oldest first.
  uint64_t turns_ = 0;
};

}  // namespace revisit::server
