#include "report/report.hpp"

#include <algorithm>
#include <cmath>

#include "report/page.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

using namespace dcm::tools;

namespace {

Row rowAt(double time) {
  Row row;
  row.time = time;
  return row;
}

const Extremes& of(const Slice& slice, Series series) {
  return slice.series[static_cast<std::size_t>(series)];
}

double durationOf(const std::vector<double>& stamps) {
  Overview overview;
  for (const double stamp : stamps) {
    overview.add(rowAt(stamp), {});
  }
  CHECK(std::is_sorted(overview.slices().begin(), overview.slices().end(),
                       [](const Slice& a, const Slice& b) { return a.start < b.start; }));
  return overview.duration();
}

}  // namespace

TEST_CASE("a long run is summed up in bounded space, and keeps a peak and a flag of one row") {
  constexpr int rows = 200000;
  constexpr int odd = 123457;
  Report report;
  for (int i = 0; i < rows; ++i) {
    Row row = rowAt(i * 0.01);
    if (i % 10 == 3) {
      row.reference = {2, 0, 0, 0};
    }
    Estimate estimate;
    estimate.euler.roll = i == odd ? 1 : 0;
    estimate.status.set(dcm::Flag::badGyro, i == odd);
    estimate.wind = dcm::Vector2<double>(0, 0);
    if (i % 500 == 0) {
      estimate.reset = dcm::Vector3<double>(0, 0, -1);
    }
    report.add(row, estimate);
  }
  const std::vector<Slice>& slices = report.overview.slices();
  CHECK((slices.size() > Overview::mostSlices / 2 && slices.size() <= Overview::mostSlices));
  const Slice& peak = slices[odd / report.overview.rowsPerSlice()];
  CHECK((peak.start <= odd * 0.01 && odd * 0.01 <= peak.end));
  CHECK(of(peak, Series::roll).later().value == Approx(57.29578));
  CHECK(of(peak, Series::roll).later().time == Approx(odd * 0.01));
  CHECK(report.scoredSpan[1] == Approx((rows - 7) * 0.01));
  CHECK(std::count_if(slices.begin(), slices.end(), [](const Slice& slice) { return slice.flags != 0; }) ==
        1);

  const std::vector<Snapshot>& poses = report.overview.poses();
  CHECK((poses.size() <= Overview::mostPoses && poses.back().time > 1999));
  CHECK(std::count_if(poses.begin(), poses.end(), [](const Snapshot& pose) { return pose.reference; }) >
        15000);

  const std::string data = toJson(report);
  CHECK((data.find(",5730,") != std::string::npos && data.find("\"badGyro\":[[1234.") != std::string::npos));
  CHECK((data.find(R"("count":400,)") != std::string::npos &&
         data.find(R"("heading":-57.3})") != std::string::npos));
  CHECK(report.overview.resets().size() == Overview::mostResets);
  CHECK(data.find("hardIron") == std::string::npos);
  CHECK(data.find("windNorth") == std::string::npos);
}

TEST_CASE("the page has words for every flag") {
  for (std::uint8_t bit = 0; *name(static_cast<dcm::Flag>(bit)) != '\0'; ++bit) {
    const std::string flag = name(static_cast<dcm::Flag>(bit));
    CAPTURE(flag);
    CHECK(page::html.find(flag + ": [") != std::string_view::npos);
  }
}

TEST_CASE("extremes keep their order") {
  Extremes falling;
  Extremes later;
  double time = 0;
  for (const double value : {1.0, 3.0, std::nan(""), 2.0}) {
    falling.add({++time, value});
    later.add({time + 10, -value});
  }
  CHECK((falling.earlier().value == 1 && falling.later().value == 3));
  falling.append(later);
  falling.append(Extremes());
  CHECK((falling.earlier().value == 3 && falling.later().value == -3));
  CHECK((falling.earlier().time == 2 && falling.later().time == 12));
}

TEST_CASE("the page's time goes forward whatever the stamps do") {
  CHECK(durationOf({100, 100.5, 100.5, 100.25, 101}) == 1);
  CHECK(durationOf({std::nan(""), 0, 0.5, 1e9, 1, -1e9, HUGE_VAL, 1.5}) == 1.5);
  CHECK(durationOf({0, 0.5, 10, 10.5}) == 10.5);
  CHECK(durationOf({0, 5, 10, 15, 20}) == 20);
  CHECK(durationOf({50, 50.5, 0, 0.5, 1}) == 1.5);
  CHECK(durationOf({1e300, 0, 0.5, 1}) == 1);
}

TEST_CASE("text cannot leave its string or its script element") {
  Report report;
  report.logName = "</script><!--\"\\\n\xFF\x01µ";
  CHECK_THAT(toJson(report), containsText(R"("\u003c/script>\u003c!--\"\\\n�\u0001µ")"));
}

TEST_CASE("dcm report writes one page, or leaves the old one") {
  const dcm::test::Scratch scratch;
  const auto result = scratch.run(
      "mkdir private && dcm simulate flight --duration 20 --output private/log.csv && dcm report "
      "private/log.csv");
  if (!page::hasChartLibrary) {
    CHECK(result.status == 2);
    CHECK_THAT(result.errors, containsText("libjs-dygraphs"));
    return;
  }
  REQUIRE(result.status == 0);
  const std::string html = scratch.read("report.html");
  const auto has = [&html](const char* text) { return html.find(text) != std::string::npos; };
  CHECK((has("\"name\":\"log.csv\"") && has("\"rows\":4000") && has("Permission is hereby granted")));
  CHECK(!(has("private/") || has("{{data}}") || has(".js}}") || has("sourceMappingURL")));

  CHECK(scratch.run("echo nonsense | dcm report -").status == 2);
  CHECK((scratch.read("report.html") == html));
  CHECK(scratch.run("dcm report private/log.csv --output private/log.csv").status == 2);
  CHECK(scratch.run("dcm report private/log.csv --smooth --output - | grep -c '\"smoother\"'").output ==
        "1\n");
}
