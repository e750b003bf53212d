#include "log/native/decoder.hpp"

#include <fmt/format.h>

#include <cmath>

#include "log/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {

Stream& Catalog::stream(std::string_view name, Part part, int rank, int instance) {
  const std::string shown = printable(name.substr(0, limits::nameBytes));
  for (Stream& known : streams_) {
    if (known.name == shown) {
      return known;
    }
  }
  if (streams_.size() == limits::streams) {
    throw std::runtime_error(fmt::format("it has more than the limit of {} sensor topics", limits::streams));
  }
  return streams_.emplace_back(Stream{shown, part, rank, instance, "", !isSurveyed, false, false, {}});
}

void Catalog::setParameter(std::string_view name, double value) {
  if (!isSurveyed && std::isfinite(value) && name.size() <= limits::nameBytes &&
      parameters_.size() < limits::parameters) {
    parameters_[std::string(name)] = value;
  }
}

std::optional<double> Catalog::parameter(std::string_view name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? std::nullopt : std::optional(found->second);
}

void Catalog::remark(const char* kind, const std::string& text) {
  auto& [first, count] = remarks_[kind];
  if (count++ == 0) {
    first = file.empty() ? text : file + ": " + text;
  }
}

void Catalog::cutShort(std::uint64_t position) {
  remark("cut", fmt::format("it is cut short at byte {}; all that comes before is read", position));
}

void Catalog::gaveUp(std::uint64_t position) {
  remark("cut",
         fmt::format("it is cut short or damaged at byte {}: no message follows within the limit of {} MiB",
                     position, limits::damagedBytes / limits::mebibyte));
}

void Catalog::damaged(std::uint64_t position) {
  remark("damage", fmt::format("a damaged stretch at byte {} is skipped", position));
}

std::vector<std::string> Catalog::remarks() const {
  std::vector<std::string> lines;
  for (const auto& [kind, remark] : remarks_) {
    const auto& [first, count] = remark;
    lines.push_back(count == 1 ? first : fmt::format("{} (and {} more like it)", first, count - 1));
  }
  return lines;
}

void Catalog::restartSurvey() {
  remarks_.clear();
  for (Stream& stream : streams_) {
    stream.census = {};
  }
}

}  // namespace dcm::tools::native
