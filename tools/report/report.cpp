#include "report/report.hpp"

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "report/page.hpp"

namespace dcm::tools {
namespace {

using Json = nlohmann::ordered_json;

constexpr double ticksPerSecond = 10000;
constexpr double quaternionScale = 2000;  // A twentieth of a degree.

struct SeriesFormat {
  const char* name;
  int decimals;
};

// In the order of Series.
constexpr SeriesFormat seriesFormats[seriesCount] = {{"roll", 2},
                                                     {"pitch", 2},
                                                     {"yaw", 2},
                                                     {"referenceRoll", 2},
                                                     {"referencePitch", 2},
                                                     {"referenceYaw", 2},
                                                     {"tiltUncertainty", 2},
                                                     {"headingUncertainty", 2},
                                                     {"tiltError", 2},
                                                     {"headingError", 2},
                                                     {"acceleration", 2},
                                                     {"biasX", 3},
                                                     {"biasY", 3},
                                                     {"biasZ", 3},
                                                     {"windNorth", 2},
                                                     {"windEast", 2},
                                                     {"hardIronX", 2},
                                                     {"hardIronY", 2},
                                                     {"hardIronZ", 2},
                                                     {"hardIronUncertaintyX", 2},
                                                     {"hardIronUncertaintyY", 2},
                                                     {"hardIronUncertaintyZ", 2},
                                                     {"gyroGainX", 3},
                                                     {"gyroGainY", 3},
                                                     {"gyroGainZ", 3},
                                                     {"gyroGainUncertaintyX", 3},
                                                     {"gyroGainUncertaintyY", 3},
                                                     {"gyroGainUncertaintyZ", 3},
                                                     {"accelerometerLatency", 2},
                                                     {"accelerometerLatencyUncertainty", 2},
                                                     {"magnetometerLatency", 2},
                                                     {"magnetometerLatencyUncertainty", 2},
                                                     {"compassOffset", 2},
                                                     {"compassOffsetUncertainty", 2}};

double rounded(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale;
}

/// Rows of whole numbers as one flat list. Each is the change since the row before, which keeps them short.
template <std::size_t Columns>
class Changes {
 public:
  void add(const std::array<double, Columns>& row) {
    constexpr double largest = 1e15;  // JavaScript adds such whole numbers exactly
    for (std::size_t i = 0; i < Columns; ++i) {
      const std::int64_t value = std::llround(std::clamp(row[i], -largest, largest));
      list_.push_back(value - before_[i]);
      before_[i] = value;
    }
  }

  const std::vector<std::int64_t>& list() const { return list_; }

 private:
  std::vector<std::int64_t> list_;
  std::array<std::int64_t, Columns> before_ = {};
};

/// For each series that has values, the extremes of each slice: their time in ticks, and value times `scale`.
Json plotsOf(const std::vector<Slice>& slices) {
  Json plots = Json::object();
  for (std::size_t i = 0; i < seriesCount; ++i) {
    const double scale = std::pow(10.0, seriesFormats[i].decimals);
    Changes<2> points;
    for (const Slice& slice : slices) {
      const Extremes& extremes = slice.series[i];
      if (extremes.isEmpty()) {
        continue;
      }
      points.add({extremes.earlier().time * ticksPerSecond, extremes.earlier().value * scale});
      if (std::round(extremes.later().value * scale) != std::round(extremes.earlier().value * scale)) {
        points.add({extremes.later().time * ticksPerSecond, extremes.later().value * scale});
      }
    }
    if (!points.list().empty()) {
      plots[seriesFormats[i].name] = {{"scale", scale}, {"changes", points.list()}};
    }
  }
  return plots;
}

/// For each flag that was ever raised, the times from which and to which it was.
Json spansOf(const std::vector<Slice>& slices) {
  Json flags = Json::object();
  for (std::uint8_t bit = 0; *name(static_cast<Flag>(bit)) != '\0'; ++bit) {
    const auto isRaised = [bit](const Slice& slice) { return (slice.flags >> bit & 1U) != 0; };
    for (auto first = slices.begin();
         (first = std::find_if(first, slices.end(), isRaised)) != slices.end();) {
      const auto after = std::find_if_not(first, slices.end(), isRaised);
      // A row speaks of the step that led to it, and of a gap once the step has counted. A reset
      // takes no time.
      const double from = static_cast<Flag>(bit) == Flag::attitudeReset ? first->end
                          : first == slices.begin()                     ? first->start
                                                                        : (first - 1)->end;
      const double to =
          after != slices.end() && static_cast<Flag>(bit) == Flag::gap ? after->start : (after - 1)->end;
      flags[name(static_cast<Flag>(bit))].push_back({rounded(from, 6), rounded(to, 6)});
      first = after;
    }
  }
  return flags;
}

/// The time in ticks, then w, x, y and z.
template <class AttitudeOf>
Json trackOf(const std::vector<Snapshot>& poses, AttitudeOf attitudeOf) {
  Changes<5> track;
  for (const Snapshot& pose : poses) {
    const std::optional<Quaternion<double>> q = attitudeOf(pose);
    if (q && std::isfinite(q->w + q->x + q->y + q->z)) {
      track.add({pose.time * ticksPerSecond, q->w * quaternionScale, q->x * quaternionScale,
                 q->y * quaternionScale, q->z * quaternionScale});
    }
  }
  return track.list();
}

Json resetsOf(const Overview& overview) {
  Json first = Json::array();
  for (const Reset& reset : overview.resets()) {
    first.push_back({{"time", rounded(reset.time, 6)},
                     {"tilt", rounded(std::hypot(reset.turn.x, reset.turn.y) / units::degree, 2)},
                     {"heading", rounded(reset.turn.z / units::degree, 2)}});
  }
  return {{"count", overview.resetCount()}, {"first", first}};
}

Json checkOf(const Diagnosis& diagnosis) {
  Json findings = Json::array();
  for (const Finding& finding : diagnosis.findings) {
    const char* kind = finding.severity == Severity::fault    ? "fault"
                       : finding.severity == Severity::remark ? "remark"
                                                              : "undecided";
    findings.push_back({{"kind", kind},
                        {"severity", name(finding.severity)},
                        {"isAboutIron", finding.topic == Topic::magnetometerCalibration},
                        {"title", finding.title},
                        {"detail", finding.detail},
                        {"options", finding.options}});
  }
  return {{"verdict", verdict(diagnosis)},
          {"findings", findings},
          {"confirmed", diagnosis.confirmed},
          {"options", diagnosis.options},
          {"code", diagnosis.code}};
}

Json errorOf(const Report& report) {
  if (report.score.rows() == 0) {
    return nullptr;
  }
  const AttitudeError rms = report.score.rms();
  return {{"rms", {{"total", rms.total}, {"tilt", rms.tilt}, {"heading", rms.heading}}},
          {"rows", report.score.rows()},
          {"span", report.scoredSpan}};
}

}  // namespace

void Report::add(const Row& row, const Estimate& estimate) {
  const std::uint64_t scoredBefore = score.rows();
  overview.add(row, estimate);
  score.add(row, estimate);
  if (score.rows() != scoredBefore) {  // it starts again once the heading is known
    scoredSpan = {score.rows() <= 1 ? overview.duration() : scoredSpan[0], overview.duration()};
  }
}

void requireChartLibrary() {
  if (!page::hasChartLibrary) {
    throw std::runtime_error(
        "this dcm was built without dygraphs, which draws the report's plots. Install the Debian package "
        "libjs-dygraphs, or run `npm install dygraphs` in the checkout, then run CMake and build again");
  }
}

std::string toJson(const Report& report) {
  const Overview& overview = report.overview;
  const ReplayOptions& options = report.options;
  const Json data = {
      {"name", report.logName},
      {"notes", report.notes},
      {"arguments", report.arguments},
      {"filter", options.smooth ? "smoother" : options.filter + " filter in " + options.scalar},
      {"vehicle", options.vehicle.empty() ? "free" : options.vehicle},
      {"rows", overview.rows()},
      {"rowsPerSlice", overview.rowsPerSlice()},
      {"hasNorth", overview.hasNorth()},
      {"origin", rounded(overview.origin(), 6)},
      {"duration", rounded(overview.duration(), 6)},
      {"ticksPerSecond", ticksPerSecond},
      {"referenceName", report.referenceName},
      {"error", errorOf(report)},
      {"check", checkOf(report.diagnosis)},
      {"spans", spansOf(overview.slices())},
      {"plots", plotsOf(overview.slices())},
      {"last", plotsOf({overview.last()})},
      {"resets", resetsOf(overview)},
      {"track", trackOf(overview.poses(), [](const Snapshot& pose) { return pose.attitude; })},
      {"referenceTrack", trackOf(overview.poses(), [](const Snapshot& pose) { return pose.reference; })},
  };
  std::string text;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    text += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return text;
}

std::string toHtml(const Report& report) {
  requireChartLibrary();
  constexpr std::string_view place = "{{data}}";
  std::string html(page::html);
  return html.replace(html.find(place), place.size(), toJson(report));
}

}  // namespace dcm::tools
