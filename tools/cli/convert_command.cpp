#include <memory>
#include <utility>

#include "cli/reading_options.hpp"
#include "log/open/log_reader.hpp"
#include "log/output_file.hpp"
#include "log/own_format.hpp"
#include "log/progress.hpp"

namespace dcm::tools {
namespace {

struct Options {
  std::string log;
  std::string output;
  ReadOptions reading;
};

int run(const Options& options) {
  OutputFile output(options.output);
  LogReader reader(options.log, options.reading);
  OwnFormatWriter writer(reader.layout());
  std::string header = writer.header();  // It waits for the first row, so that a refusal prints nothing.
  Progress progress("Converting");
  for (Row row; reader.next(row); progress.step(reader)) {
    output.write(std::exchange(header, {}));
    output.write(writer.line(row));
  }
  output.commit();
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The log, or - for standard input"});
  arguments.add({"--output", "FILE", &options->output, "Where to write (default: standard output)"});
  addReadingOptions(arguments, options->reading);
  return [options] { return run(*options); };
}

const Command command("convert", "Write any log that dcm reads in the project's own CSV format", define);

}  // namespace
}  // namespace dcm::tools
