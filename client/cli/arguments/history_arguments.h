#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/cli/command.h"
#include "revisit/v1/history.pb.h"

namespace revisit::cli {

// The flags that choose which entries of a history are shown. Failures name the flag.
struct FilterArguments {
  void Declare(std::vector<Argument>& arguments);
  Result<v1::HistoryFilter> Parse() const;

  std::optional<std::string> since;
  std::optional<std::string> until;
  std::optional<std::string> box;
  std::string zone;
  std::vector<std::string> kinds;
  std::optional<double> min_size_m;
  std::optional<double> max_size_m;
  std::optional<double> min_confidence;
  std::vector<std::string> states;
  std::optional<int> track;
  bool all = false;
};

// Two opposite corners, as X0,Y0,Z0,X1,Y1,Z1 in any order. A bound may be "inf" or "-inf".
Result<v1::Box> ParseBox(const std::string& text);

// A whole number with the unit s, m, h, d or w, as in "30d".
Result<int64_t> ParseAgeS(const std::string& text);

// A date, an RFC 3339 time, or an age, which counts back from now.
Result<google::protobuf::Timestamp> ParseTime(const std::string& text);

}  // namespace revisit::cli
