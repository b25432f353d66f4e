#include <algorithm>

#include "server/rpc/handlers.h"
#include "storage/results/change_sets.h"

namespace revisit::server {

Result<v1::ChangeSet> Handle(const Backend& backend, const v1::GetChangeSetRequest& request) {
  return storage::GetChangeSet(backend.store, request.site(), request.change_set());
}

Result<v1::ListChangeSetsResponse> Handle(const Backend& backend,
                                          const v1::ListChangeSetsRequest& request) {
  REVISIT_ASSIGN(const auto page, storage::ListChangeSets(backend.store, request.site(),
                                                          request.newer_than(), PageOf(request)));
  v1::ListChangeSetsResponse response;
  response.mutable_change_sets()->Add(page.records.begin(), page.records.end());
  response.set_next_page_token(page.next_token);
  return response;
}

Result<v1::ListChangesResponse> Handle(const Backend& backend,
                                       const v1::ListChangesRequest& request) {
  REVISIT_ASSIGN(const auto page, storage::ListChanges(backend.store, request.site(),
                                                       request.change_set(), PageOf(request)));
  v1::ListChangesResponse response;
  response.mutable_changes()->Add(page.records.begin(), page.records.end());
  response.set_next_page_token(page.next_token);
  return response;
}

Status Handle(const Backend& backend, const v1::StreamPointsRequest& request,
              const Replies<v1::PointPiece>& replies) {
  const auto& roles = request.roles();
  const auto is_role = [](int role) { return role > 0 && v1::PointRole_IsValid(role); };
  if (!std::ranges::all_of(roles, is_role)) return InvalidArgument("roles: has an unknown value");
  const auto send_if_wanted = [&](const v1::PointPiece& piece) {
    const bool wanted = roles.empty() || std::ranges::find(roles, piece.role()) != roles.end();
    return wanted ? replies.send(piece) : Status();
  };
  return storage::WalkPoints(backend.store, request.site(), request.change_set(), send_if_wanted);
}

Status Handle(const Backend& backend, const v1::StreamAttachmentsRequest& request,
              const Replies<v1::AttachmentPiece>& replies) {
  REVISIT_ASSIGN(const v1::ChangeSet summary,
                 storage::GetChangeSet(backend.store, request.site(), request.change_set()));
  const auto& names = request.names();
  const auto& listed = summary.attachments();
  for (const std::string& name : names) {
    if (std::ranges::find(listed, name, &v1::Attachment::name) == listed.end()) {
      return storage::NoSuch("names", "attachment", name);
    }
  }
  const auto send_if_wanted = [&](const v1::AttachmentPiece& piece) {
    const bool wanted = names.empty() || std::ranges::find(names, piece.name()) != names.end();
    return wanted ? replies.send(piece) : Status();
  };
  return storage::WalkAttachments(backend.store, request.site(), request.change_set(),
                                  send_if_wanted);
}

}  // namespace revisit::server
