#include "server/jobs/job_queue.h"

#include <algorithm>

namespace revisit::server {

void JobQueue::Add(Ticket ticket) {
  Line& line = lines_[ticket.site];
  if (line.tickets.empty()) line.turn = ++turns_;
  line.tickets.push_back(std::move(ticket));
}

std::optional<Ticket> JobQueue::Start() {
  std::optional<Ticket> next = Next();
  if (next) Start(*next);
  return next;
}

bool JobQueue::Start(const Ticket& ticket) {
  const auto line = lines_.find(ticket.site);
  if (line == lines_.end()) return false;
  const auto waiting = std::ranges::find(line->second.tickets, ticket);
  if (waiting == line->second.tickets.end() || MustWait(*waiting)) return false;
  const Ticket started = *waiting;
  line->second.turn = ++turns_;
  Remove(started);
  running_.push_back(started);
  return true;
}

std::vector<Ticket> JobQueue::Heads() const {
  std::vector<Ticket> heads;
  for (const auto& [site, line] : lines_) {
    if (const std::optional<Ticket> head = HeadOf(line)) heads.push_back(*head);
  }
  return heads;
}

void JobQueue::Remove(const Ticket& ticket) {
  std::erase(running_, ticket);
  const auto line = lines_.find(ticket.site);
  if (line == lines_.end()) return;
  std::erase(line->second.tickets, ticket);
  if (line->second.tickets.empty()) lines_.erase(line);
}

void JobQueue::PutBack(const Ticket& ticket) {
  const auto found = std::ranges::find(running_, ticket);
  if (found == running_.end()) return;
  Line& line = lines_[ticket.site];
  line.turn = ++turns_;
  line.tickets.push_front(*found);
  running_.erase(found);
}

std::optional<Ticket> JobQueue::InTheWay() const {
  const std::optional<Ticket> next = Next();
  if (!next || Running(next->site) > 0) return std::nullopt;
  std::optional<Ticket> newest;
  size_t most = 2;
  for (const Ticket& ticket : running_) {
    if (Running(ticket.site) < most) continue;
    most = Running(ticket.site);
    newest = ticket;
  }
  return newest;
}

bool JobQueue::IsRunning(const Ticket& ticket) const {
  return std::ranges::count(running_, ticket) > 0;
}

size_t JobQueue::Waiting(const std::string& site) const {
  const auto line = lines_.find(site);
  return line == lines_.end() ? 0 : line->second.tickets.size();
}

size_t JobQueue::waiting() const {
  size_t count = 0;
  for (const auto& [site, line] : lines_) count += line.tickets.size();
  return count;
}

size_t JobQueue::Running(const std::string& site) const {
  return std::ranges::count(running_, site, &Ticket::site);
}

bool JobQueue::MustWait(const Ticket& ticket) const {
  return ticket.takes_turn && std::ranges::any_of(running_, [&](const Ticket& other) {
           return other.takes_turn && other.site == ticket.site;
         });
}

std::optional<Ticket> JobQueue::HeadOf(const Line& line) const {
  const auto head =
      std::ranges::find_if(line.tickets, [this](const Ticket& one) { return !MustWait(one); });
  return head == line.tickets.end() ? std::nullopt : std::optional(*head);
}

std::optional<Ticket> JobQueue::Next() const {
  const bool suspect_runs = std::ranges::any_of(running_, &Ticket::has_crashed);
  std::optional<Ticket> next;
  std::pair<size_t, uint64_t> best_rank;
  for (const auto& [site, line] : lines_) {
    const std::optional<Ticket> first = HeadOf(line);
    const std::pair rank(Running(site), line.turn);
    if (!first || (first->has_crashed && suspect_runs) || (next && rank >= best_rank)) continue;
    next = first;
    best_rank = rank;
  }
  return next;
}

}  // namespace revisit::server
