// dcm._native: the code of the command, on files, on arrays and on single rows. The package checks its users'
// input, and `_native.pyi` has the types.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <stdexcept>

#include "calibrate/calibration_file.hpp"
#include "calibrate/summary.hpp"
#include "cells.hpp"
#include "intake.hpp"
#include "log/log_error.hpp"
#include "log/text.hpp"
#include "setup/arguments.hpp"
#include "setup/resolved_log.hpp"

namespace dcm::python {
namespace {

namespace nb = nanobind;
using namespace nb::literals;
using namespace tools;

using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>;
using Vectors = nb::ndarray<const double, nb::shape<-1, 3>, nb::device::cpu>;
using NumberTable = nb::ndarray<double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using StatusColumn = nb::ndarray<std::uint32_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Lines = std::vector<std::string>;

std::string textOf(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
std::vector<std::uint8_t> stateOf(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.c_str() + bytes.size()};
}
nb::bytes bytesOf(const std::vector<std::uint8_t>& state) { return nb::bytes(state.data(), state.size()); }

Lines allColumns() {
  const LearnedValues::Entry<Vector3<double>> vector = {Vector3<double>(), Vector3<double>()};
  Estimate estimate;
  estimate.learned = LearnedValues{vector, vector, {0, 0}, {0, 0}, {0, 0}};
  return columnsOf(estimate);
}

Lines flagNames() {
  Lines names;
  while (*name(static_cast<Flag>(names.size())) != 0) {
    names.emplace_back(name(static_cast<Flag>(names.size())));
  }
  return names;
}

std::string statusOf(std::uint32_t bits) {
  Status status;
  for (unsigned bit = 0; std::uint64_t{bits} >> bit != 0; ++bit) {
    status.set(static_cast<Flag>(bit), (bits >> bit & 1U) != 0);
  }
  return statusWords(status);
}

/// Gives a request an option of the command, by its name without the dashes.
void setOption(Request& request, const std::string& option, const std::string& value) {
  Arguments arguments;
  addReplayOptions(arguments, request);
  addReadingOptions(arguments, request);
  addHemisphere(arguments, request);
  for (const Arguments::Entry& entry : arguments.entries()) {
    if (entry.argument.name == "--" + option) {
      return entry.argument.store(value);
    }
  }
  throw std::invalid_argument("is not an option");
}

/// One call's work, during which other threads run, notes are kept and Ctrl-C is heeded.
class Job {
 public:
  explicit Job(Request given) : request(std::move(given)) {
    request.reading.note = [this](const std::string& note) { notes.push_back(printableLines(note)); };
    request.replay.poll = [this] { poll(); };
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  RowSource polled(RowSource rows) {
    constexpr unsigned rowsBetweenPolls = 8192;
    return [this, rows = std::move(rows), count = 0U](Row& row) mutable {
      if (++count % rowsBetweenPolls == 0) {
        poll();
      }
      return rows(row);
    };
  }

  Request request;
  Lines notes;

 private:
  using Clock = std::chrono::steady_clock;

  /// Getting the interpreter back can take milliseconds.
  void poll() {
    if (Clock::now() - lastPoll_ > std::chrono::milliseconds(200)) {
      const nb::gil_scoped_acquire interpreter;
      if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
      }
      lastPoll_ = Clock::now();
    }
  }

  Clock::time_point lastPoll_ = Clock::now();
};

/// A recording as arrays of one length.
struct Samples {
  Numbers time;
  std::optional<Vectors> gyro, acc, mag, gpsVelocity;
  std::optional<Numbers> airspeed, wheelSpeed, heading;

  std::size_t size() const { return time.shape(0); }

  void checkLengths() const {
    const auto fit = [this](const auto&... column) {
      return ((!column || column->shape(0) == size()) && ...);
    };
    if (!fit(gyro, acc, mag, gpsVelocity, airspeed, wheelSpeed, heading)) {
      throw std::invalid_argument("the arrays do not have the same length");
    }
  }

  RowSource rows(const Intake& intake) const {
    checkLengths();
    return [this, &intake, i = std::size_t()](Row& row) mutable {
      if (i == size()) {
        return false;
      }
      const auto number = [i](const std::optional<Numbers>& column) {
        return column ? sampleOf((*column)(i)) : std::nullopt;
      };
      const auto vector = [i](const std::optional<Vectors>& column) {
        return column ? sampleOf(Triple{(*column)(i, 0), (*column)(i, 1), (*column)(i, 2)}) : std::nullopt;
      };
      row = {time(i++),        vector(gyro),       vector(acc),     vector(mag), vector(gpsVelocity),
             number(airspeed), number(wheelSpeed), number(heading), {}};
      intake.convert(row);
      return true;
    };
  }
};

/// Fills `numbers`, which has room for a row for each column but the status, `status` and the six rows of
/// `accelerations`. Returns the columns, which rows of `numbers` it wrote (the others stand for NaN), and
/// notes.
nb::tuple replayArrays(const Request& request, const Samples& samples, const NumberTable& numbers,
                       const StatusColumn& status, const NumberTable& accelerations) {
  const std::size_t rows = samples.size();
  if (numbers.shape(0) != allColumns().size() - 1 || numbers.shape(1) != rows || status.shape(0) != rows ||
      accelerations.shape(0) != 6 || accelerations.shape(1) != rows) {
    throw std::invalid_argument("the arrays do not have the same length");
  }
  Job job(request);
  Lines columns = columnsOf(Estimate());
  ColumnWriter writer(numbers.data(), numbers.shape(0), rows);
  {
    const nb::gil_scoped_release otherThreadsRun;
    const Intake intake(job.request);
    job.notes.clear();
    Glance glance(intake.setup().layout(), [&job](const Finding& finding) {
      if (finding.severity == Severity::fault) {
        throw std::invalid_argument(Intake::complaintOf(finding));
      }
      job.notes.push_back(Intake::complaintOf(finding));
    });
    const auto watched = [&glance, source = samples.rows(intake)](Row& row) {
      const bool hasRow = source(row);
      if (hasRow) {
        glance.add(row);
      }
      return hasRow;
    };
    std::size_t i = 0;
    const ReplayOptions used = replay(intake.setup().replay(), job.polled(watched),
                                      [&](const Row& /*row*/, const Estimate& estimate) {
                                        if (i == 0) {
                                          columns = columnsOf(estimate);
                                        }
                                        writer.write(i, estimate);
                                        status(i++) = estimate.status.bits();
                                      });

    if (rows > 0) {
      glance.finish();
    }

    // The smoother does not keep its rows, so they are gone through again.
    const RowPreparer preparer(used);
    const RowSource again = samples.rows(intake);
    const bool isZDown = used.frame == "ned";
    i = 0;
    for (Row row; again(row); ++i) {
      preparer.prepare(row);
      const auto values =
          accelerationsOf(row, {numbers(1, i), numbers(2, i), numbers(3, i), numbers(4, i)}, isZDown);
      for (std::size_t k = 0; k < values.size(); ++k) {
        accelerations(k, i) = values[k];
      }
    }
  }
  return nb::make_tuple(columns, writer.written(), job.notes);
}

/// Returns the rows, as `appendRow` lays them out, the setup, `Setup::turned` and the notes.
nb::tuple readLog(const Request& request, const nb::bytes& path) {
  const std::string file = textOf(path);
  Job job(request);
  auto numbers = std::make_unique<std::vector<double>>();
  std::optional<ResolvedLog> log;
  {
    const nb::gil_scoped_release otherThreadsRun;
    ResolvedLog& opened = log.emplace(file, job.request);
    const RowSource rows = job.polled([&opened](Row& row) { return opened.next(row); });
    for (Row row; rows(row);) {
      appendRow(row, *numbers);
    }
  }
  constexpr const char* origins[] = {"user", "file", "data"};
  nb::dict settings;
  for (const auto& [option, setting] : log->setup().settings()) {
    settings[option.c_str()] = nb::make_tuple(setting.value, origins[static_cast<int>(setting.origin)]);
  }
  const nb::capsule owner(numbers.get(),
                          [](void* held) noexcept { delete static_cast<std::vector<double>*>(held); });
  std::vector<double>* const held = numbers.release();
  const nb::ndarray<nb::numpy, double> table(held->data(), {held->size() / numbersInRow, numbersInRow},
                                             owner);
  return nb::make_tuple(table, settings, log->setup().turned(), job.notes);
}

/// Calls `use(setup, rows, forCheck)` for a path or for Samples.
template <class Use>
void withRows(const Request& request, const nb::object& source, Use use) {
  Job job(request);
  const Samples* const samples = nb::isinstance<Samples>(source) ? nb::cast<const Samples*>(source) : nullptr;
  const std::string path = samples != nullptr ? "" : textOf(nb::cast<nb::bytes>(source));
  const nb::gil_scoped_release otherThreadsRun;
  if (samples != nullptr) {
    const Intake intake(job.request);
    use(intake.setup(), job.polled(samples->rows(intake)), [&intake] { return intake.setup().forCheck(); });
  } else {
    ResolvedLog log(path, job.request);
    use(log.setup(), job.polled([&log](Row& row) { return log.next(row); }),
        [&log] { return log.forCheck(); });
  }
}

nb::tuple checkLog(Request request, const nb::object& source) {
  request.isDiagnosing = true;
  Diagnosis diagnosis;
  withRows(request, source, [&](const Setup& setup, const RowSource& rows, const auto& forCheck) {
    diagnosis = diagnose(setup, rows, forCheck);
  });
  nb::list findings;
  for (const Finding& finding : diagnosis.findings) {
    findings.append(nb::make_tuple(folded(name(finding.severity)), finding.title,
                                   printableLines(finding.detail), finding.options));
  }
  return nb::make_tuple(findings, diagnosis.confirmed, diagnosis.options, diagnosis.code,
                        printableLines(toText(diagnosis)));
}

/// Returns the text of the file, which is empty if nothing was fitted, the summary and the C++.
Lines calibrateLog(Request request, const nb::object& source) {
  request.reading.needsGyro = false;
  Lines result;
  withRows(request, source, [&](const Setup& setup, const RowSource& rows, const auto& /*forCheck*/) {
    const CalibrationFits fits = fit(rows);
    result = {fits.any() ? toText(setup.stamped(fits.calibration())) : "", toText(fits),
              calibrationCode(fits.calibration(), setup.layout(), request.reading.gyroScale)};
  });
  return result;
}

/// A replay that is given its rows one at a time.
class Stream {
 public:
  explicit Stream(const Request& request)
      : intake_(request),
        runner_(makeRunner(intake_.setup().replay())),
        preparer_(intake_.setup().replay()),
        glance_(intake_.setup().layout(), [this](const Finding& finding) {
          complaint_ = finding.severity == Severity::fault ? Intake::complaintOf(finding) : complaint_;
        }) {}
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  Lines columns() const { return columnsOf(makeRunner(intake_.setup().replay())->update(Row())); }

  /// Returns the numbers of the columns followed by the accelerations, and the status.
  nb::tuple update(double time, const std::optional<Triple>& gyro, const std::optional<Triple>& acc,
                   const std::optional<Triple>& mag, const std::optional<Triple>& gpsVelocity,
                   std::optional<double> airspeed, std::optional<double> wheelSpeed,
                   std::optional<double> heading) {
    const auto sample = [](const auto& given) { return given ? sampleOf(*given) : std::nullopt; };
    Row row = {time,
               sample(gyro),
               sample(acc),
               sample(mag),
               sample(gpsVelocity),
               sample(airspeed),
               sample(wheelSpeed),
               sample(heading),
               {}};
    intake_.convert(row);
    if (row.gyro || row.accelerometer) {
      glance_.add(row);
      if (!complaint_.empty()) {
        throw std::invalid_argument(complaint_);
      }
    }
    preparer_.prepare(row);
    Estimate estimate = runner_->update(row);
    keepSign(estimate.attitude, attitude_);
    std::vector<double> numbers;
    visitNumbers(estimate, [&numbers](double number) { numbers.push_back(number); });
    const auto accelerations = accelerationsOf(row, attitude_, intake_.setup().replay().frame == "ned");
    numbers.insert(numbers.end(), accelerations.begin(), accelerations.end());
    return nb::make_tuple(numbers, estimate.status.bits());
  }

  bool setAttitude(const std::array<double, 4>& attitude) {
    const bool isSet = runner_->setAttitude(quaternionOf(attitude));
    attitude_ = isSet ? quaternionOf(attitude) : attitude_;
    return isSet;
  }

  /// The bias is what a gyro sample would be at rest.
  bool setGyroBias(const Triple& bias) {
    Row row;
    row.gyro = bias;
    intake_.convert(row);
    preparer_.prepare(row);
    return runner_->setGyroBias(row.gyro.value_or(bias));
  }

  nb::tuple save() const {
    const RunnerState state = runner_->save();
    return nb::make_tuple(bytesOf(state.filter), bytesOf(state.beforeLastStep), state.stamps,
                          std::array{attitude_.w, attitude_.x, attitude_.y, attitude_.z});
  }

  void restore(const nb::bytes& filter, const nb::bytes& beforeLastStep, const Stepper::Stamps& stamps,
               const std::array<double, 4>& attitude) {
    if (!runner_->restore({stateOf(filter), stateOf(beforeLastStep), stamps})) {
      throw std::invalid_argument("the pickled filter is damaged");
    }
    attitude_ = quaternionOf(attitude);
  }

 private:
  Intake intake_;
  std::unique_ptr<Runner> runner_;
  RowPreparer preparer_;
  Glance glance_;
  std::string complaint_;
  Quaternion<double> attitude_;
};

void define(nb::module_& module) {
  // A message may quote bytes from a file, which need not be UTF-8.
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*unused*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const LogError& error) {
      PyErr_SetString(PyExc_ValueError, printableLines(error.what()).c_str());
    }
  });
  module.attr("COLUMNS") = nb::tuple(nb::cast(allColumns()));
  module.attr("FLAGS") = nb::tuple(nb::cast(flagNames()));
  module.def("status_words", statusOf);
  nb::class_<Request>(module, "Request")
      .def(nb::init<>())
      .def("set", setOption)
      .def("set_calibration",
           [](Request& request, const std::string& file, const nb::bytes& text) {
             request.replay.calibration = parseCalibration(file, textOf(text));
             request.calibrationFile = file;
           })
      .def("set_state",
           [](Request& request, const nb::bytes& state) { request.replay.state = stateOf(state); })
      .def("check", [](const Request& request) { checkOptions(request.replay); });

  using MaybeVectors = std::optional<Vectors>;
  using MaybeNumbers = std::optional<Numbers>;
  const auto orNone = [](const char* keyword) { return nb::arg(keyword) = nb::none(); };
  nb::class_<Samples>(module, "Samples")
      .def(nb::init<Numbers, MaybeVectors, MaybeVectors, MaybeVectors, MaybeVectors, MaybeNumbers,
                    MaybeNumbers, MaybeNumbers>(),
           "time"_a, orNone("gyro"), orNone("acc"), orNone("mag"), orNone("gps_velocity"), orNone("airspeed"),
           orNone("wheel_speed"), orNone("heading"));
  module.def("replay", replayArrays, "request"_a, "samples"_a, "numbers"_a.noconvert(),
             "status"_a.noconvert(), "accelerations"_a.noconvert());
  module.def("read", readLog);
  module.def("check", checkLog);
  module.def("calibrate", calibrateLog);
  module.def("added_to_file", [](const std::string& text, const nb::bytes& path) {
    std::string note;
    const std::string whole = addedToFile(parseCalibration("the calibration", text), textOf(path),
                                          [&note](const std::string& told) { note = printableLines(told); });
    return std::vector{whole, note};
  });
  nb::class_<Stream>(module, "Stream")
      .def(nb::init<const Request&>())
      .def("columns", &Stream::columns)
      .def("update", &Stream::update, "time"_a, orNone("gyro"), orNone("acc"), orNone("mag"),
           orNone("gps_velocity"), orNone("airspeed"), orNone("wheel_speed"), orNone("heading"))
      .def("set_attitude", &Stream::setAttitude)
      .def("set_gyro_bias", &Stream::setGyroBias)
      .def("save", &Stream::save)
      .def("restore", &Stream::restore);
}

}  // namespace
}  // namespace dcm::python

NB_MODULE(_native, module) { dcm::python::define(module); }
