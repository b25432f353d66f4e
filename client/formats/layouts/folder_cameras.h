#pragma once

#include "client/formats/recording.h"
#include "client/formats/text/files.h"

// The calibration that lies beside a folder's images.
namespace revisit::formats {

// By the options, or the folder's file. Failing both, `usual` serves for images of its size.
Result<Lens> FindDepthLens(const Folder& folder, const EncodedImage& depth,
                           const PinholeCamera& usual, const ReadOptions& options,
                           Recording& notes);

// Gives the rig a second lens if the folder says that colour is another view than depth. Fails if
// it cannot be the same view, and nothing says which it is.
Status AddColourLens(const Folder& folder, const EncodedImage& colour, CameraRig& rig);

}  // namespace revisit::formats
