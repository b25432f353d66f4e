#pragma once

#include "client/formats/points/point_file.h"
#include "client/formats/recording.h"

namespace revisit::formats {

// Says that the file's units are converted to metres, or warns that they are unknown.
void NoteUnits(const PointFile& file, Recording& notes);

}  // namespace revisit::formats
