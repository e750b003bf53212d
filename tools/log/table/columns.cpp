#include "log/table/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr int noDoubt = -1000;

std::string_view nameIn(std::string_view entry) { return trimmed(entry.substr(0, entry.find('='))); }
std::string_view titleIn(std::string_view pair) { return trimmed(pair.substr(pair.find('=') + 1)); }
bool isPair(std::string_view entry) { return entry.find('=') != std::string_view::npos; }

/// The unit in brackets may be left out of a pair.
bool isCalled(const std::string& title, std::string_view name) {
  const std::string lowerCase = folded(title);
  const std::string wanted = folded(name);
  return lowerCase == wanted ||
         trimmed(std::string_view(lowerCase).substr(0, lowerCase.find_last_of("(["))) == wanted;
}

/// What the user says a column is. Its title may still give the unit.
std::optional<Meaning> namedAs(std::string_view name, const std::string& title) {
  std::optional<Meaning> meaning = meaningOf(name);
  if (meaning) {
    if (meaning->unit.empty()) {
      const std::optional<Meaning> own = meaningOf(title);
      meaning->unit = own && own->quantity == meaning->quantity ? own->unit : bracketedUnit(title);
    }
    meaning->stem = {};
    meaning->doubt = noDoubt;
    meaning->isLoose = false;
  }
  return meaning;
}

/// The columns with the least doubt for one axis of a quantity.
std::vector<std::size_t> likeliest(const Meanings& meanings, Quantity quantity, std::size_t axis) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < meanings.size(); ++i) {
    if (!meanings[i] || meanings[i]->quantity != quantity || meanings[i]->axis != axis) {
      continue;
    }
    if (!columns.empty() && meanings[i]->doubt < meanings[columns[0]]->doubt) {
      columns.clear();
    }
    if (columns.empty() || meanings[i]->doubt == meanings[columns[0]]->doubt) {
      columns.push_back(i);
    }
  }
  return columns;
}

/// A gyro's axes may be called roll, pitch and yaw: "GyroR", "gyro_pitch", "yaw_rate".
void findGyroByItsTurns(const Titles& titles, Meanings& meanings) {
  constexpr std::string_view turns[] = {"roll", "pitch", "yaw"};
  Meanings found = meanings;
  std::array<bool, 3> hasAxis = {};
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const std::string key = keyOf(titles[i].substr(0, titles[i].find_first_of("([")));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      std::string_view rest = key;
      const bool isNamed = consume(rest, turns[axis])
                               ? rest == "rate" || rest == "speed" || rest == "gyro"
                               : (consume(rest, "gyro") || consume(rest, "gyr") || consume(rest, "rate")) &&
                                     (rest == turns[axis] || rest == turns[axis].substr(0, 1));
      if (isNamed) {
        found[i] = Meaning{Quantity::gyro, axis, "gyro", bracketedUnit(titles[i])};
        hasAxis[axis] = true;
      }
    }
  }
  meanings = hasAxis[0] && hasAxis[1] && hasAxis[2] ? found : meanings;
}

/// The words that a device's title does not share with the others', or else the cells above its columns.
std::vector<std::string> namesOfDevices(const Meanings& meanings, const Titles& titles, const Titles& above) {
  const std::vector<std::size_t> gyros = likeliest(meanings, Quantity::gyro, 0);
  const std::vector<std::size_t> forces = likeliest(meanings, Quantity::accelerometer, 0);
  const auto startOf = [&](std::size_t device) {
    return device == gyros.size()
               ? above.size()
               : std::min({gyros[device], (forces.empty() ? gyros : forces)[device], above.size()});
  };
  std::map<std::string, std::size_t> uses;
  for (const std::size_t column : gyros) {
    for (const std::string& word : wordsOfName(titles[column])) {
      ++uses[word];
    }
  }
  std::vector<std::string> names;
  for (std::size_t device = 0; device < gyros.size(); ++device) {
    std::vector<std::string> words = wordsOfName(titles[gyros[device]]);
    words.erase(std::remove_if(words.begin(), words.end(),
                               [&](const std::string& word) { return uses[word] >= gyros.size(); }),
                words.end());
    if (words.empty()) {
      for (std::size_t column = startOf(device); column < startOf(device + 1); ++column) {
        words.insert(words.end(), above[column].empty() ? 0 : 1, above[column]);
      }
    }
    names.push_back(words.empty() ? std::to_string(device) : fmt::format("{}", fmt::join(words, " ")));
  }
  return names;
}

/// The column with the least doubt for one axis of a quantity.
std::optional<std::size_t> bestColumn(const Titles& titles, const Meanings& meanings,
                                      const QuantityFacts& facts, std::size_t axis) {
  const std::vector<std::size_t> best = likeliest(meanings, facts.quantity, axis);
  const bool isLoose = !best.empty() && meanings[best[0]]->isLoose;
  if (best.empty() || (best.size() > 1 && isLoose && facts.quantity >= Quantity::magnetometer)) {
    return std::nullopt;  // The log can do without it.
  }
  // Any clock that advances will do, where none is plainly named.
  if (best.size() > 1 &&
      !(facts.quantity == Quantity::time && (isLoose || meanings[best[0]]->stem.size() == 1))) {
    throw std::invalid_argument(
        fmt::format("columns {} and {}, {} and {}, could both be {}: choose with --columns", best[0] + 1,
                    best[1] + 1, inQuotes(titles[best[0]]), inQuotes(titles[best[1]]), facts.titles[axis]));
  }
  return best[0];
}

void addColumn(Channel& channel, const QuantityFacts& facts, std::size_t column, const Meaning& meaning) {
  if (!channel.statedUnit.empty() && !meaning.unit.empty() &&
      findUnit(facts.dimension, channel.statedUnit) != findUnit(facts.dimension, meaning.unit)) {
    throw std::invalid_argument(fmt::format("the columns of the {} have different units, {} and {}",
                                            facts.name, inQuotes(channel.statedUnit),
                                            inQuotes(meaning.unit)));
  }
  channel.columns.push_back(column);
  channel.stem = meaning.stem;
  channel.isLoose = meaning.isLoose && (channel.isLoose || channel.columns.size() == 1);
  channel.statedUnit = meaning.unit.empty() ? channel.statedUnit : meaning.unit;
}

Channel chooseChannel(const Titles& titles, const Meanings& meanings, const QuantityFacts& facts) {
  Channel channel;
  const char* missing = nullptr;
  for (std::size_t axis = 0; axis < facts.width; ++axis) {
    if (const std::optional<std::size_t> column = bestColumn(titles, meanings, facts, axis)) {
      addColumn(channel, facts, *column, *meanings[*column]);
    } else if (missing == nullptr) {
      missing = facts.titles[axis];
    }
  }
  if (missing == nullptr || !channel.isPresent()) {
    return channel;
  }
  if (channel.isLoose || (channel.columns.size() == 1 && !channel.stem.empty() && channel.stem.size() <= 2)) {
    return {};  // A lone "by" or "my" is a word.
  }
  throw std::invalid_argument(
      fmt::format("the {0} has {1} but no column for {2}: name it with --columns {2}=TITLE", facts.name,
                  inQuotes(titles[channel.columns.front()]), missing));
}

}  // namespace

std::vector<std::string> parseColumns(std::string_view list) {
  std::vector<std::string> entries;
  for (const std::string_view entry : pieces(list, ',')) {
    if (!meaningOf(nameIn(entry)) && entry != "-" && !entry.empty()) {
      throw std::invalid_argument(
          inQuotes(nameIn(entry)) +
          " is not the name of a column, such as time, gyr_x, acc_y or mag_z, nor - for none");
    }
    if (!entries.empty() && isPair(entry) != isPair(entries.front())) {
      throw std::invalid_argument("give either a name for each column in turn, or NAME=TITLE pairs");
    }
    entries.emplace_back(entry);
  }
  return entries;
}

bool namesEveryColumn(const ReadOptions& options) {
  return !options.columns.empty() && !isPair(options.columns.front());
}

Meanings meaningsOf(const Titles& titles, const ReadOptions& options, std::optional<Quantity> soleSensor) {
  Meanings meanings(titles.size());
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (namesEveryColumn(options)) {
      meanings[i] = i < options.columns.size() ? namedAs(options.columns[i], titles[i]) : std::nullopt;
      continue;
    }
    const auto pair =
        std::find_if(options.columns.begin(), options.columns.end(),
                     [&](const std::string& entry) { return isCalled(titles[i], titleIn(entry)); });
    meanings[i] = pair != options.columns.end() ? namedAs(nameIn(*pair), titles[i]) : meaningOf(titles[i]);
    if (soleSensor && (!meanings[i] || (meanings[i]->isLoose && meanings[i]->stem.empty()))) {
      meanings[i] = meaningOf(std::string(factsOf(*soleSensor).name) + " " + titles[i]);
    }
  }
  if (!namesEveryColumn(options) && likeliest(meanings, Quantity::gyro, 0).empty()) {
    findGyroByItsTurns(titles, meanings);
  }
  return meanings;
}

std::string keepOneDevice(Meanings& meanings, const Titles& titles, const Titles& above,
                          const ReadOptions& options) {
  const std::size_t devices = likeliest(meanings, Quantity::gyro, 0).size();
  if (const std::size_t forces = likeliest(meanings, Quantity::accelerometer, 0).size();
      devices < 2 || (forces != 0 && forces != devices)) {
    return "";
  }
  std::vector<std::string> names = namesOfDevices(meanings, titles, above);
  const auto spaced = [](const std::string& name) {
    return fmt::format(" {} ", fmt::join(wordsOfName(name), " "));
  };
  const std::string wanted = options.topics.empty() ? "" : options.topics.front();
  const auto isWanted = [&](const std::string& name) {
    return keyOf(name) == keyOf(wanted) || spaced(name).find(spaced(wanted)) != std::string::npos;
  };
  const bool isNamed = std::count_if(names.begin(), names.end(), isWanted) == 1;
  std::size_t device = 0;
  while (device < devices && !(isNamed ? isWanted(names[device]) : wanted == std::to_string(device))) {
    ++device;
  }
  std::transform(names.begin(), names.end(), names.begin(), inQuotes);
  if (device == devices) {
    constexpr std::size_t mostListed = 24;
    throw std::invalid_argument(fmt::format(
        "it has the columns of {} devices, {}: pick one with --imu, by its name or its number from 0",
        devices, listed(names, mostListed)));
  }
  const Meanings all = std::exchange(meanings, Meanings(meanings.size()));
  for (const QuantityFacts& facts : quantities) {
    for (std::size_t axis = 0; axis < facts.width; ++axis) {
      // A sensor that only some devices have may be another's, and only a clock serves them all.
      const std::vector<std::size_t> columns = likeliest(all, facts.quantity, axis);
      for (std::size_t i = 0; i < columns.size(); ++i) {
        if (columns.size() == devices ? i == device : facts.quantity != Quantity::magnetometer) {
          meanings[columns[i]] = all[columns[i]];
        }
      }
    }
  }
  return names[device];
}

Channels chooseColumns(const Titles& titles, const Meanings& meanings, const ReadOptions& options) {
  for (const std::string& entry : options.columns) {
    const auto isWanted = [&](const std::string& title) { return isCalled(title, titleIn(entry)); };
    if (isPair(entry) && std::none_of(titles.begin(), titles.end(), isWanted)) {
      throw std::invalid_argument(
          fmt::format("--columns names {}, which is not in the header", inQuotes(titleIn(entry))));
    }
  }
  Channels channels;
  for (const QuantityFacts& facts : quantities) {
    const bool isReplacedByRate = options.rate && facts.quantity <= Quantity::nanoseconds;
    if (!isReplacedByRate) {
      channels[facts.quantity] = chooseChannel(titles, meanings, facts);
    }
  }
  // Nanoseconds go with whole seconds only.
  const std::string_view time = channels[Quantity::time].stem;
  if (!channels[Quantity::time].isPresent() ||
      !(time.empty() || time == "sec" || startsWith(time, "headerstampsec"))) {
    channels[Quantity::nanoseconds] = {};
  }
  return channels;
}

}  // namespace dcm::tools
