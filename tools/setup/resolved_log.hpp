#pragma once

#include <future>
#include <memory>

#include "calibrate/calibrator.hpp"
#include "check/glance.hpp"
#include "replay/replay.hpp"
#include "setup/setup.hpp"

namespace dcm::tools {

/// The way into every command: it opens a log, measures what nobody has stated, and gives the rows as the
/// setup then has them. Every member may throw LogError.
class ResolvedLog {
 public:
  ResolvedLog(const std::string& path, const Request& request);

  /// Fills in the next row, or returns false at the end.
  bool next(Row& row);

  const Setup& setup() const { return setup_; }
  const std::string& name() const { return name_; }

  /// From 0 to 1; nothing for a pipe.
  std::optional<double> fractionRead() const;

  /// Those that no output may replace.
  std::vector<std::string> files() const;

  /// As `Setup::forCheck`, with what the reader has found by the last row.
  CheckSetup forCheck() const;

 private:
  struct Source;

  const LogLayout& resolve();
  void tell(const Finding& finding) const;
  std::vector<Row> readAhead(double seconds);
  bool nextAsLogged(Row& row);

  std::shared_ptr<Source> source_;
  std::unique_ptr<Source, void (*)(Source*)> silencer_;  ///< A reader that outlives this tells nobody.
  std::string name_;
  bool isPipe_;
  Setup setup_;
  std::future<void> pending_;  ///< A look ahead that ran out of time, and still waits for a row
  bool isAhead_ = false;
  Glance glance_;
};

/// Each reads rows as `setup` has them, to their end.
Diagnosis diagnose(const Setup& setup, const RowSource& rows, const std::function<CheckSetup()>& atEnd);
CalibrationFits fit(const RowSource& rows);

}  // namespace dcm::tools
