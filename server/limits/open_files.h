#pragma once

#include "algorithms/model/status.h"

// The process's file descriptors. Connections may take most of them, but never those that the store
// and the HTTP server need.
namespace revisit::server {

// Raises the soft limit to the hard one. A terabyte of scans is some 16000 files.
void AllowManyOpenFiles();

// Whether a connection that was given this descriptor may keep it.
bool IsSpareDescriptor(int fd);

// Fails while a new connection would be turned away.
Status CheckSpareDescriptors();

}  // namespace revisit::server
