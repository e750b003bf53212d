#include "setup/resolved_log.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

#include "check/checker.hpp"
#include "log/open/log_reader.hpp"

namespace dcm::tools {

/// What a thread that reads ahead in a pipe shares with the log. It may be blocked there for ever.
struct ResolvedLog::Source {
  Source(const std::string& path, const ReadOptions& options)
      : note(options.note), beforeWaiting(options.beforeWaiting), reader(path, guarded(options)) {}

  ReadOptions guarded(ReadOptions options) {
    options.note = [this](const std::string& text) {
      if (const std::lock_guard lock(mutex); note) {
        note(text);
      }
    };
    options.beforeWaiting = [this] {
      if (!isOnThread && beforeWaiting) {
        beforeWaiting();
      }
    };
    return options;
  }

  void fill(double seconds) {
    constexpr std::size_t mostRows = 100'000;
    constexpr double longestStep = 1;  // s; a wild stamp counts as no more
    for (Row row; !isLate && !hasEnded && span < seconds && rows.size() < mostRows;) {
      hasEnded = !reader.next(row);
      if (const std::lock_guard lock(mutex); !hasEnded) {
        span += !rows.empty() && row.time > rows.back().time
                    ? std::min(row.time - rows.back().time, longestStep)
                    : 0;
        rows.push_back(row);
      }
    }
  }

  std::mutex mutex;
  std::function<void(const std::string&)> note;
  std::function<void()> beforeWaiting;
  std::atomic<bool> isOnThread = false;
  std::atomic<bool> isLate = false;
  std::atomic<bool> hasEnded = false;
  std::chrono::steady_clock::time_point deadline;
  std::deque<Row> rows;
  double span = 0;  ///< s
  LogReader reader;
};

ResolvedLog::ResolvedLog(const std::string& path, const Request& request)
    : source_(std::make_shared<Source>(path, request.reading)),
      silencer_(source_.get(),
                [](Source* source) {
                  const std::lock_guard lock(source->mutex);
                  source->note = nullptr;
                }),
      name_(source_->reader.name()),
      isPipe_(!source_->reader.fractionRead()),
      setup_(request, source_->reader.layout(), name_, path),
      glance_(resolve(), [this](const Finding& finding) { tell(finding); }) {}

void ResolvedLog::tell(const Finding& finding) const {
  const std::string text = finding.title + ": " + finding.detail;
  const bool wasMeasured = finding.topic == Topic::gyroUnit && setup_.isMeasured(gyroIndex);
  if (wasMeasured && !setup_.request().isDiagnosing) {
    throw LogError(name_, 0, "the start of the log was misleading, since " + text);
  }
  if (const auto& note = setup_.replay().note) {
    note(text);
  }
}

const LogLayout& ResolvedLog::resolve() {
  constexpr auto longestWait = std::chrono::seconds(4);
  constexpr double firstLook = 60;  // s of the log, as are the next two
  constexpr double lastLook = 300;
  constexpr double lookAtField = 2;
  source_->deadline = std::chrono::steady_clock::now() + longestWait;
  const bool isLive = isPipe_ && source_->beforeWaiting;

  // Someone may be waiting for the rows of a pipe, so there only a unit is worth a look ahead.
  if (setup_.lacksUnit(gyroIndex) || setup_.lacksUnit(accelerometerIndex) ||
      (setup_.isPlainTable() && !isLive && !setup_.request().isDiagnosing)) {
    const auto look = [&](double seconds) {
      std::vector<Row> rows = readAhead(seconds);
      std::for_each(rows.begin(), rows.end(), [this](Row& row) { setup_.convert(row); });
      return measure(rows, setup_.forCheck(), source_->hasEnded);
    };
    const Measured first = look(firstLook);
    const bool needsMore = setup_.lacksUnit(gyroIndex) && !first.units[gyroIndex] && !source_->hasEnded;
    setup_.take(needsMore ? look(lastLook) : first);
  }
  if (setup_.lacksUnit(magnetometerIndex) && (!isLive || setup_.layout().magnetometer.isUnitAssumed)) {
    setup_.takeFieldUnit(readAhead(lookAtField));
  }
  return setup_.layout();
}

std::vector<Row> ResolvedLog::readAhead(double seconds) {
  Source& source = *source_;
  isAhead_ = true;
  if (!isPipe_ || !source.beforeWaiting) {
    source.fill(seconds);
  } else if (!pending_.valid()) {
    std::packaged_task<void()> task([shared = source_, seconds] { shared->fill(seconds); });
    pending_ = task.get_future();
    source.isOnThread = true;
    std::thread(std::move(task)).detach();
    source.isLate = pending_.wait_until(source.deadline) != std::future_status::ready;
    if (!source.isLate) {
      pending_.get();
      source.isOnThread = false;
    }
  }
  const std::lock_guard lock(source.mutex);
  return {source.rows.begin(), source.rows.end()};
}

bool ResolvedLog::nextAsLogged(Row& row) {
  Source& source = *source_;
  while (isAhead_) {
    if (const std::lock_guard lock(source.mutex); !source.rows.empty()) {
      row = source.rows.front();
      source.rows.pop_front();
      return true;
    }
    isAhead_ = pending_.valid();
    if (isAhead_) {
      source.beforeWaiting();
      pending_.get();
      source.isOnThread = false;
    }
  }
  return !source.hasEnded && source.reader.next(row);
}

bool ResolvedLog::next(Row& row) {
  if (!nextAsLogged(row)) {
    source_->hasEnded = true;
    glance_.finish();
    return false;
  }
  setup_.convert(row);
  glance_.add(row);
  return true;
}

std::optional<double> ResolvedLog::fractionRead() const {
  return isPipe_ ? std::nullopt : source_->reader.fractionRead();
}

std::vector<std::string> ResolvedLog::files() const {
  std::vector<std::string> all = setup_.layout().files;
  all.push_back(setup_.request().calibrationFile);
  all.push_back(setup_.request().stateFile);
  return all;
}

CheckSetup ResolvedLog::forCheck() const {
  CheckSetup setup = setup_.forCheck();
  setup.layout.leftOut = source_->reader.layout().leftOut;
  return setup;
}

Diagnosis diagnose(const Setup& setup, const RowSource& rows, const std::function<CheckSetup()>& atEnd) {
  const Calibration calibration = calibrationOf(setup.replay());
  Checker checker(setup.layout().isTimeUnitStated);
  for (Row row; rows(row);) {
    calibration.apply(row);
    checker.add(row);
  }
  return checker.finish(atEnd());
}

CalibrationFits fit(const RowSource& rows) {
  Calibrator calibrator;
  for (Row row; rows(row);) {
    calibrator.add(row);
  }
  return calibrator.finish();
}

}  // namespace dcm::tools
