#include "proto/change_sets.h"

#include "algorithms/model/text.h"
#include "proto/geometry.h"
#include "proto/names.h"
#include "proto/packed.h"

namespace revisit::proto {
namespace {

constexpr size_t kPiecePoints = 32768;  // 27 bytes each with colour, so under 1 MiB.
constexpr size_t kPieceBytes = 1'000'000;
static_assert(static_cast<int>(ChangeKind::kRecolored) + 1 == v1::CHANGE_KIND_RECOLORED);

v1::Change ChangeToProto(const Change& change) {
  v1::Change message;
  message.set_id(change.id);
  message.set_kind(static_cast<v1::ChangeKind>(static_cast<int>(change.kind) + 1));
  message.set_confidence(change.confidence);
  *message.mutable_center_m() = ToProto(change.center_m);
  *message.mutable_size_m() = ToProto(change.size_m);
  if (change.from_m) *message.mutable_from_m() = ToProto(*change.from_m);
  if (change.T_after_before) *message.mutable_after_from_before() = ToProto(*change.T_after_before);
  message.set_before_point_count(std::ssize(change.before_points_m));
  message.set_after_point_count(std::ssize(change.after_points_m));
  message.mutable_details()->insert(change.details.begin(), change.details.end());
  if (change.volume) {
    message.mutable_volume()->set_value_m3(change.volume->value_m3);
    message.mutable_volume()->set_uncertainty_m3(change.volume->uncertainty_m3);
  }
  if (change.between) {
    message.mutable_between()->set_before(change.between->before);
    message.mutable_between()->set_after(change.between->after);
  }
  return message;
}

void AddPieces(v1::PointRole role, int change, std::span<const Eigen::Vector3d> points_m,
               std::span<const Rgb> colours, std::vector<v1::PointPiece>& pieces) {
  for (size_t first = 0; first < points_m.size(); first += kPiecePoints) {
    const size_t count = std::min(kPiecePoints, points_m.size() - first);
    v1::PointPiece& piece = pieces.emplace_back();
    piece.set_role(role);
    piece.set_change(change);
    *piece.mutable_points_m() = PackedBytes(points_m.subspan(first, count));
    if (!colours.empty()) *piece.mutable_colours() = PackedBytes(colours.subspan(first, count));
  }
}

Status JoinPiece(const v1::PointPiece& piece, ChangeSet& change_set) {
  if (piece.role() == v1::POINT_ROLE_BEFORE || piece.role() == v1::POINT_ROLE_AFTER) {
    if (piece.change() < 0 || piece.change() >= std::ssize(change_set.changes)) {
      return DataLoss("some points belong to no change");
    }
    Change& change = change_set.changes[piece.change()];
    const bool is_before = piece.role() == v1::POINT_ROLE_BEFORE;
    AppendPacked(piece.points_m(), is_before ? change.before_points_m : change.after_points_m);
  } else if (piece.role() == v1::POINT_ROLE_BACKDROP || piece.role() == v1::POINT_ROLE_UNJUDGED) {
    SiteCloud& cloud =
        piece.role() == v1::POINT_ROLE_BACKDROP ? change_set.backdrop : change_set.unjudged;
    AppendPacked(piece.points_m(), cloud.points_m);
    AppendPacked(piece.colours(), cloud.colours);
    if (!cloud.colours.empty() && cloud.colours.size() != cloud.points_m.size()) {
      return DataLoss("some points lack their colours");
    }
  }
  return {};  // A later server may send roles that this version has no use for.
}

void AddAttachment(const std::string& name, const std::string& bytes, ChangeSetParts& parts) {
  v1::Attachment& listed = *parts.summary.add_attachments();
  listed.set_name(name);
  listed.set_size_bytes(std::ssize(bytes));
  for (size_t first = 0; first < bytes.size(); first += kPieceBytes) {
    v1::AttachmentPiece& piece = parts.attachments.emplace_back();
    piece.set_name(name);
    piece.set_data(bytes.substr(first, kPieceBytes));
  }
}

Status JoinAttachments(const ChangeSetParts& parts, ChangeSet& change_set) {
  std::map<std::string, std::string> joined;
  for (const v1::AttachmentPiece& piece : parts.attachments) joined[piece.name()] += piece.data();
  for (const v1::Attachment& listed : parts.summary.attachments()) {
    std::string& bytes = joined[listed.name()];
    if (std::ssize(bytes) != listed.size_bytes()) {
      return DataLoss("attachment " + Quoted(listed.name()) + " is not whole");
    }
    change_set.attachments[listed.name()] = std::move(bytes);
  }
  return {};
}

}  // namespace

ChangeSetParts ToProto(const ChangeSet& change_set) {
  ChangeSetParts parts;
  v1::ChangeSet& summary = parts.summary;
  summary.mutable_comparison()->set_detector(change_set.detector);
  summary.mutable_comparison()->mutable_options()->insert(change_set.options.begin(),
                                                          change_set.options.end());
  summary.set_coverage(change_set.coverage);
  summary.set_smallest_change_m(change_set.smallest_change_m);
  for (const std::string& warning : change_set.warnings) summary.add_warnings(Printable(warning));
  summary.set_change_count(static_cast<int>(change_set.changes.size()));
  *summary.mutable_up() = ToProto(change_set.up);

  for (const Change& change : change_set.changes) {
    parts.changes.push_back(ChangeToProto(change));
    AddPieces(v1::POINT_ROLE_BEFORE, change.id, change.before_points_m, {}, parts.points);
    AddPieces(v1::POINT_ROLE_AFTER, change.id, change.after_points_m, {}, parts.points);
  }
  const SiteCloud& backdrop = change_set.backdrop;
  const SiteCloud& unjudged = change_set.unjudged;
  AddPieces(v1::POINT_ROLE_BACKDROP, 0, backdrop.points_m, backdrop.colours, parts.points);
  AddPieces(v1::POINT_ROLE_UNJUDGED, 0, unjudged.points_m, unjudged.colours, parts.points);
  for (const auto& [name, bytes] : change_set.attachments) AddAttachment(name, bytes, parts);
  return parts;
}

Result<ChangeSet> FromProto(const ChangeSetParts& parts) {
  const v1::ChangeSet& summary = parts.summary;
  const auto& options = summary.comparison().options();
  ChangeSet change_set{.detector = summary.comparison().detector(),
                       .options = Settings(options.begin(), options.end()),
                       .coverage = summary.coverage(),
                       .warnings = {summary.warnings().begin(), summary.warnings().end()},
                       .up = FromProto(summary.up()),
                       .smallest_change_m = summary.smallest_change_m()};
  if (std::ssize(parts.changes) != summary.change_count()) return DataLoss("changes are missing");
  for (const v1::Change& message : parts.changes) {
    REVISIT_ASSIGN(change_set.changes.emplace_back(), FromProto(message));
  }
  for (const v1::PointPiece& piece : parts.points) REVISIT_TRY(JoinPiece(piece, change_set));
  for (size_t index = 0; index < parts.changes.size(); ++index) {
    const Change& change = change_set.changes[index];
    if (std::ssize(change.before_points_m) != parts.changes[index].before_point_count() ||
        std::ssize(change.after_points_m) != parts.changes[index].after_point_count()) {
      return DataLoss("points of change " + std::to_string(index) + " are missing");
    }
  }
  REVISIT_TRY(JoinAttachments(parts, change_set));
  return change_set;
}

Result<Change> FromProto(const v1::Change& change) {
  if (change.kind() == v1::CHANGE_KIND_UNSPECIFIED || !v1::ChangeKind_IsValid(change.kind())) {
    return DataLoss("a change is of a kind that this version does not know");
  }
  Change read{.id = change.id(),
              .kind = static_cast<ChangeKind>(change.kind() - 1),
              .confidence = change.confidence(),
              .center_m = FromProto(change.center_m()),
              .size_m = FromProto(change.size_m()),
              .details = {change.details().begin(), change.details().end()}};
  if (change.has_volume())
    read.volume = {change.volume().value_m3(), change.volume().uncertainty_m3()};
  if (change.has_between()) read.between = {change.between().before(), change.between().after()};
  if (change.has_from_m()) read.from_m = FromProto(change.from_m());
  if (change.has_after_from_before()) {
    REVISIT_ASSIGN(read.T_after_before, FromProto(change.after_from_before()));
  }
  return read;
}

}  // namespace revisit::proto
