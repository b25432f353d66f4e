#pragma once

// The RPCs that take one request, each as X(Method, Reply), for every transport to bind.

#define REVISIT_UNARY_METHODS(X)            \
  X(CreateSite, Site)                       \
  X(GetSite, Site)                          \
  X(ListSites, ListSitesResponse)           \
  X(CreateSession, Session)                 \
  X(GetSession, Session)                    \
  X(ListSessions, ListSessionsResponse)     \
  X(ListScans, ListScansResponse)           \
  X(SealSession, Session)                   \
  X(SetInitialPose, Session)                \
  X(SetVisitTime, Session)                  \
  X(DeleteSession, DeleteSessionResponse)   \
  X(ListDetectors, ListDetectorsResponse)   \
  X(StartJob, Job)                          \
  X(GetJob, Job)                            \
  X(CancelJob, Job)                         \
  X(ListJobs, ListJobsResponse)             \
  X(GetChangeSet, ChangeSet)                \
  X(ListChangeSets, ListChangeSetsResponse) \
  X(ListChanges, ListChangesResponse)       \
  X(ListLayers, ListLayersResponse)         \
  X(GetMap, SiteMap)                        \
  X(ListObjects, ListObjectsResponse)       \
  X(UpdateSite, Site)                       \
  X(PutZone, Site)                          \
  X(DeleteSite, DeleteSiteResponse)         \
  X(DeleteZone, Site)                       \
  X(ListPoses, ListPosesResponse)           \
  X(ListHistory, ListHistoryResponse)       \
  X(GetEntry, Entry)                        \
  X(ReviewEntry, Entry)                     \
  X(GetEntryPhoto, Photo)

// Streams that end once all is sent.
#define REVISIT_READING_METHODS(X)      \
  X(StreamPoints, PointPiece)           \
  X(StreamAttachments, AttachmentPiece) \
  X(StreamEntryPoints, PointPiece)      \
  X(StreamMap, MapPiece)                \
  X(StreamObjectModel, GeometryPiece)

// Streams that wait for things to happen.
#define REVISIT_WATCHING_METHODS(X) \
  X(WatchJob, Job)                  \
  X(WatchHistory, HistoryUpdate)
