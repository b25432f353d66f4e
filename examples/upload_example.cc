// A robot drives along a wall and uploads what its lidar sees. usage: upload_example HOST:PORT
#include <iostream>

#include "client/sdk/session_writer.h"

revisit::Status UploadSession(const revisit::sdk::Client& client) {
  const revisit::sdk::SessionSpec spec{
      .site = "depot", .name = "monday", .robot = "cart-7", .sensors = {{.name = "top lidar"}}};
  REVISIT_ASSIGN(auto writer, revisit::sdk::SessionWriter::Open(client, spec));

  // After a crash, scan_count() says how far the earlier run got.
  for (int64_t step = writer.scan_count(); step < 20; ++step) {
    const Eigen::Isometry3d pose(Eigen::Translation3d(0.5 * static_cast<double>(step), 0, 0));
    revisit::PointCloud cloud;  // In the sensor's frame.
    for (float x_m = -2; x_m <= 2; x_m += 0.125f) cloud.points_m.emplace_back(x_m, 3, 0);
    REVISIT_TRY(writer.Add({{.time_ns = step * 100'000'000, .T_session_body = pose}, cloud}));
  }
  return writer.Seal().status();
}

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: upload_example HOST:PORT\n";
    return 2;
  }
  const revisit::Status status = UploadSession(revisit::sdk::Client({.server = argv[1]}));
  if (!status.ok()) std::cerr << status.message() << "\n";
  return status.ok() ? 0 : 1;
}
