#include "cli/command.hpp"

int main(int argc, char** argv) {
  dcm::tools::holdStandardStreams();
  return dcm::tools::runCommandLine(argc, argv);
}
