#include <CLI/CLI.hpp>
#include <iostream>
#include <map>
#include <new>

#include "cli/command.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

struct Definition {
  const char* summary;
  Action (*define)(Arguments&);
};

std::map<std::string, Definition>& commands() {
  static std::map<std::string, Definition> byName;
  return byName;
}

void declare(CLI::App& command, const Argument& argument, const std::string& heading) {
  if (const auto* flag = std::get_if<bool*>(&argument.target)) {
    command.add_flag(argument.name, **flag, argument.help)->group(heading);
    return;
  }
  const auto storeAll = [argument](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        argument.store(value);
      } catch (const std::exception& error) {
        throw CLI::ValidationError(argument.name, error.what());
      }
    }
    return true;
  };
  CLI::Option* option = command.add_option(argument.name, storeAll, argument.help);
  option->group(heading)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  option->type_name(argument.choices.empty() ? argument.valueName : CLI::detail::join(argument.choices, "|"));
  if (option->get_positional()) {
    option->required();
    if (std::holds_alternative<std::vector<std::string>*>(argument.target)) {
      option->expected(1, -1)->allow_extra_args();
    }
  }
}

std::string typedOptions(const CLI::App& command) {
  std::string text;
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_positional() || option->get_name() == "--output") {
      continue;
    }
    for (const std::string& value : option->results()) {
      const std::size_t folders = option->get_type_name() == "FILE" ? value.rfind('/') + 1 : 0;
      text += (text.empty() ? "" : " ") + option->get_name();
      text += option->get_expected_max() > 0 ? " " + value.substr(folders) : "";
    }
  }
  return text;
}

}  // namespace

Command::Command(const char* name, const char* summary, Action (*define)(Arguments&)) {
  commands()[name] = {summary, define};
}

void tell(const std::string& text) { std::fprintf(stderr, "dcm: %s\n", printableLines(text).c_str()); }

int runCommandLine(int argc, const char* const* argv) {
  CLI::App app("Attitude from the logs of a gyro, an accelerometer, a magnetometer and GPS.", "dcm");
  app.set_version_flag("--version", "dcm " DCM_VERSION);
  app.require_subcommand(0, 1);
  std::map<std::string, Action> actions;
  for (const auto& [name, definition] : commands()) {
    Arguments arguments;
    actions[name] = definition.define(arguments);
    CLI::App* command = app.add_subcommand(name, definition.summary);
    if (arguments.typed != nullptr) {
      command->callback([command, typed = arguments.typed] { *typed = typedOptions(*command); });
    }
    for (const Arguments::Entry& entry : arguments.entries()) {
      declare(*command, entry.argument, entry.heading);
    }
  }

  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      std::cerr << app.help();
      return failureStatus;
    }
    return actions.at(app.get_subcommands().front()->get_name())();
  } catch (const CLI::Success& helpOrVersion) {
    return app.exit(helpOrVersion);
  } catch (const CLI::ParseError& error) {
    tell(error.what() + std::string("\nRun with --help for the options."));
  } catch (const std::bad_alloc&) {
    tell("there is not enough memory for this log. dcm replay without --smooth needs the least");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return failureStatus;
}

}  // namespace dcm::tools
