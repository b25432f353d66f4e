#pragma once

#include <filesystem>

#include "tests/support/bags/ros_messages.h"

// Bags for tests, with a few messages in each chunk and no index.
namespace revisit::bags {

// "zstd", "lz4" or "bz2". Any other name leaves the bytes as they are.
std::string Compress(const std::string& compression, const std::string& bytes);

std::string Ros1BagBytes(const std::vector<Message>& messages, const std::string& compression);
std::string McapBytes(const std::vector<Message>& messages, const std::string& compression);
// Compresses message by message.
void WriteSqliteBag(const std::vector<Message>& messages, const std::string& compression,
                    const std::filesystem::path& path);

}  // namespace revisit::bags
