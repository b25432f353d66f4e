#include "server/worker/borrowed_job.h"

#include "proto/channel.h"
#include "server/jobs/site_messages.h"
#include "server/telemetry/log.h"

namespace revisit::server {
namespace {

constexpr auto kReportPeriod = std::chrono::milliseconds(200);
constexpr auto kTransferTimeout = std::chrono::minutes(10);  // Enough for 2 GiB on a slow link.

bool MayPass(const grpc::Status& status) {
  return status.error_code() == grpc::UNAVAILABLE || status.error_code() == grpc::CANCELLED ||
         status.error_code() == grpc::DEADLINE_EXCEEDED || status.error_code() == grpc::UNKNOWN ||
         status.error_code() == grpc::RESOURCE_EXHAUSTED;  // The server is out of threads.
}

Status FailureIn(const work::Answer& answer) {
  return answer.has_failure() ? StatusOf(answer.failure()) : Status();
}

}  // namespace

BorrowedJob::BorrowedJob(work::Work::Stub& stub, std::string token, work::Assignment assignment,
                         WorkerMetrics& metrics)
    : stub_(stub),
      token_(std::move(token)),
      assignment_(std::move(assignment)),
      limits_{.job_voxels = assignment_.job_voxels(),
              .job_seconds = assignment_.job_seconds(),
              .worker_silent_seconds = assignment_.lease_seconds()},
      metrics_(metrics),
      live_(job().site(), job().id(), limits_, metrics),
      reporter_(kReportPeriod, [this] { Report(); }) {}

Result<work::Answer> BorrowedJob::Ask(work::Question question) {
  question.set_site(job().site());
  question.set_lease(assignment_.lease());
  work::Answer answer;
  REVISIT_TRY(Retry([&](auto& context) { return stub_.Ask(&context, question, &answer); },
                    kTransferTimeout));
  REVISIT_TRY(FailureIn(answer));
  metrics_.CountReceived(answer.data().size());
  return answer;
}

Status BorrowedJob::Deliver(const work::Delivery& delivery) {
  constexpr size_t kParcelBytes = 1 << 20;
  if (delivery.ByteSizeLong() > INT32_MAX)
    return ResourceExhausted("a worker cannot send a layer or a result of over 2 GiB");
  const std::string bytes = delivery.SerializeAsString();
  work::Answer answer;
  const auto send = [&](grpc::ClientContext& context) {
    const auto writer = stub_.Deliver(&context, &answer);
    work::Parcel parcel;
    parcel.set_site(job().site());
    parcel.set_lease(assignment_.lease());
    for (size_t first = 0; !parcel.last(); first += kParcelBytes) {
      parcel.set_data(bytes.data() + first, std::min(kParcelBytes, bytes.size() - first));
      parcel.set_last(first + kParcelBytes >= bytes.size());
      if (!writer->Write(parcel)) break;
    }
    writer->WritesDone();
    return writer->Finish();
  };
  REVISIT_TRY(Retry(send, kTransferTimeout));
  metrics_.CountSent(bytes.size());
  return FailureIn(answer);
}

void BorrowedJob::Report() {
  v1::Job shown;
  live_.Describe(shown);
  work::ReportRequest request;
  request.set_site(job().site());
  request.set_lease(assignment_.lease());
  request.set_stage(shown.stage());
  request.set_stage_progress(shown.stage_progress());
  google::protobuf::Empty nothing;
  static_cast<void>(Retry([&](auto& context) { return stub_.Report(&context, request, &nothing); },
                          std::chrono::seconds(5)));
}

Status BorrowedJob::Retry(const Try& attempt, std::chrono::seconds timeout) {
  const auto lease = std::chrono::seconds(limits_.worker_silent_seconds);
  while (!lost_) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + timeout);
    proto::AddHeaders(context, job().site(), token_);
    const grpc::Status status = attempt(context);
    if (status.ok()) {
      renewed_ = Clock::now();
      return {};
    }
    if (MayPass(status) && Clock::now() < renewed_.load() + lease) {
      std::this_thread::sleep_for(kReportPeriod);
    } else if (!lost_.exchange(true)) {
      Log(LogLevel::kInfo, "lease ended",
          {{"site", job().site()}, {"job", job().id()}, {"error", status.error_message()}});
    }
  }
  live_.Stop();
  return Cancelled("the job is no longer this worker's");
}

}  // namespace revisit::server
