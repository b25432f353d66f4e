#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// Every key of format 1; docs/server.md has them as a table. A plural is the prefix of its
// singulars. All that belongs to a site starts with OfSite(), so a site is one range of keys.
namespace revisit::storage::keys {

using Text = std::string_view;

// Text as a part of a key. It sorts as the text does, and is never the prefix of another text's.
std::string Part(Text text);

// A number as a part of a key: eight bytes, big-endian.
std::string Part(uint64_t number);

inline std::string Store() { return "z"; }
inline std::string Sites() { return "s"; }
inline std::string Site(Text site) { return Sites() + Part(site); }
inline std::string UnfinishedJobs() { return "q"; }
inline std::string UnfinishedJob(Text site, Text job) {
  return UnfinishedJobs() + Part(job) + Part(site);
}

inline std::string OfSite(Text site) { return "d" + Part(site); }
inline std::string Sessions(Text site) { return OfSite(site) + "n"; }
inline std::string Session(Text site, Text name) { return Sessions(site) + Part(name); }
inline std::string Unplaceables(Text site) { return OfSite(site) + "f"; }
inline std::string Unplaceable(Text site, Text uid) { return Unplaceables(site) + Part(uid); }
inline std::string Jobs(Text site) { return OfSite(site) + "j"; }
inline std::string Job(Text site, Text job) { return Jobs(site) + Part(job); }
inline std::string Request(Text site, Text id) { return OfSite(site) + "r" + Part(id); }
inline std::string ChangeSets(Text site) { return OfSite(site) + "c"; }
inline std::string ChangeSet(Text site, Text id) { return ChangeSets(site) + Part(id); }

// Followed by an index: a change in kRecords, a piece of points in kDerived.
inline std::string OfChangeSet(Text site, Text id) { return OfSite(site) + "x" + Part(id); }
// Followed by an index: a piece of an attachment, in kDerived.
inline std::string Attachments(Text site, Text id) { return OfSite(site) + "t" + Part(id); }

// A map's description is in kRecords. Its pieces are in kDerived, each followed by an index.
inline std::string Maps(Text site) { return OfSite(site) + "m"; }
inline std::string Map(Text site, uint64_t kind) { return Maps(site) + Part(kind); }
inline std::string MapPieces(Text site, uint64_t kind) { return Map(site, kind) + "p"; }
inline std::string Objects(Text site, uint64_t kind) { return Map(site, kind) + "o"; }
// In kDerived it is followed by an index: a piece of its model.
inline std::string Object(Text site, uint64_t kind, uint64_t id) {
  return Objects(site, kind) + Part(id);
}

inline std::string History(Text site) { return OfSite(site) + "h"; }
inline std::string Entries(Text site) { return OfSite(site) + "e"; }
// The entry in kRecords, its points in kDerived.
inline std::string Entry(Text site, uint64_t id) { return Entries(site) + Part(id); }
inline std::string Revisions(Text site) { return OfSite(site) + "w"; }
inline std::string Revision(Text site, uint64_t revision) {
  return Revisions(site) + Part(revision);
}
// storage/history/entry_index.h has the rest of these two.
inline std::string EntriesByTime(Text site) { return OfSite(site) + "i"; }
inline std::string EntriesByPlace(Text site) { return OfSite(site) + "g"; }

// In place of a session's uid, for the layers that belong to the whole site.
inline constexpr Text kSiteItself = "";

inline std::string OfSession(Text site, Text uid) { return OfSite(site) + "u" + Part(uid); }
inline std::string Alignment(Text site, Text uid) { return OfSession(site, uid) + "a"; }
inline std::string Layers(Text site, Text uid) { return OfSession(site, uid) + "l"; }
inline std::string Scans(Text site, Text uid) { return OfSession(site, uid) + "s"; }

// The description in kRecords, the data in kScans.
inline std::string Scan(Text site, Text uid, uint64_t index) {
  return Scans(site, uid) + Part(index);
}

// The description in kRecords. In kDerived it leads the next two.
std::string Layer(Text site, Text uid, Text method, int version, Text options);
inline std::string LayerIndex(const std::string& layer) { return layer + "i"; }
inline std::string LayerRecord(const std::string& layer, Text name) {
  return layer + "r" + Part(name);
}

}  // namespace revisit::storage::keys
