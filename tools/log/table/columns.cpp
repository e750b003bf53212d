#include "log/table/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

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

/// The column with the least doubt for one axis of a quantity.
std::optional<std::size_t> bestColumn(const Titles& titles, const Meanings& meanings,
                                      const QuantityFacts& facts, std::size_t axis) {
  std::optional<std::size_t> best;
  std::size_t rival = 0;  // Never the first column.
  for (std::size_t i = 0; i < meanings.size(); ++i) {
    if (!meanings[i] || meanings[i]->quantity != facts.quantity || meanings[i]->axis != axis) {
      continue;
    }
    if (!best || meanings[i]->doubt < meanings[*best]->doubt) {
      best = i;
      rival = 0;
    } else if (meanings[i]->doubt == meanings[*best]->doubt) {
      rival = i;
    }
  }
  if (best && rival > 0 && meanings[*best]->isLoose && facts.quantity >= Quantity::magnetometer) {
    return std::nullopt;  // The log can do without it.
  }
  // Any clock that advances will do, where none is plainly named.
  if (best && rival > 0 && !(meanings[*best]->isLoose && facts.quantity == Quantity::time)) {
    throw std::invalid_argument(
        fmt::format("columns {} and {}, {} and {}, could both be {}: choose with --columns", *best + 1,
                    rival + 1, inQuotes(titles[*best]), inQuotes(titles[rival]), facts.titles[axis]));
  }
  return best;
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
  return meanings;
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
