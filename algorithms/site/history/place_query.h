#pragma once

#include "algorithms/site/history/observations.h"

namespace revisit::history {

// How a session saw the place of an observation.
enum class Seen : uint8_t {
  kNone,  // It did not look, or could not tell.
  kAsBefore,
  kChanged,
};

// Asks any member about one observation. It reads seen spaces and surfaces, never scans.
class PlaceQuery {
 public:
  PlaceQuery(SessionSeries& series, const Observation& observation)
      : series_(series), observation_(observation) {}

  // The two members between which it was found get the detector's answer.
  Result<Seen> Ask(size_t member);

  // By what the member itself stored, even if it is one of those two.
  Result<Seen> AskStoredLayers(size_t member);

 private:
  Result<Seen> AskAboutShape(size_t member);
  Result<Seen> AskAboutColour(size_t member);

  SessionSeries& series_;
  const Observation& observation_;
  std::optional<std::vector<Eigen::Vector3d>> telling_m_;
};

}  // namespace revisit::history
