#pragma once

#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit {

// The scans of one session, wherever they are: in files, in the store or in the simulator.
// The headers are in memory, and the data is fetched one scan at a time.
class ScanSource {
 public:
  virtual ~ScanSource() = default;

  virtual const std::vector<Sensor>& sensors() const = 0;

  // In the order of recording. Each names a sensor that exists.
  virtual const std::vector<ScanHeader>& headers() const = 0;

  // The data that belongs to headers()[index]. Safe to call from many threads.
  virtual Result<ScanData> Read(size_t index) const = 0;
};

// A session that is held whole in memory.
class MemoryScanSource : public ScanSource {
 public:
  MemoryScanSource(std::vector<Sensor> sensors, std::vector<Scan> scans);

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }
  Result<ScanData> Read(size_t index) const override { return data_.at(index); }

 private:
  std::vector<Sensor> sensors_;
  std::vector<ScanHeader> headers_;
  std::vector<ScanData> data_;
};

}  // namespace revisit
